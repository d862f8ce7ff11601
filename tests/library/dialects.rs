//! Random trees, printed as people write them in each dialect, against their values built by the algebra.

use proptest::prelude::*;
use rodset::{
    RodSet,
    algebra::{Poly, RationalFunction, Series},
    notation::Expression,
};

use crate::support::*;

#[derive(Clone, Debug)]
enum Tree {
    Number(u8),
    X,
    Cyclotomic(u64),
    CyclotomicAt(u64, Box<Tree>),
    Power(Box<Tree>, i64),
    /// The k-th root of 1 + x·f to the k, which is 1 + x·f again.
    Root(Box<Tree>, u8),
    Binary(char, Box<Tree>, Box<Tree>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Dialect {
    Oeis,
    Python,
    Unicode,
    Latex,
    Mathematica,
}
use Dialect::*;

fn tree() -> impl Strategy<Value = Tree> {
    let leaf =
        prop_oneof![(1u8..13).prop_map(Tree::Number), Just(Tree::X), (2u64..13).prop_map(Tree::Cyclotomic)];
    leaf.prop_recursive(4, 12, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            5 => (prop::sample::select(vec!['+', '-', '*', '*', '/']), inner.clone(), inner.clone()).prop_map(|(sign, a, b)| Tree::Binary(sign, a, b)),
            2 => (inner.clone(), -2i64..4).prop_map(|(base, exponent)| Tree::Power(base, exponent)),
            1 => (inner.clone(), 2u8..5).prop_map(|(base, index)| Tree::Root(base, index)),
            1 => (2u64..7, inner).prop_map(|(order, at)| Tree::CyclotomicAt(order, at)),
        ]
    })
}

impl Tree {
    fn value(&self) -> Option<RationalFunction> {
        let cyclotomic = |order| RationalFunction::from(Poly::cyclotomic(order).unwrap());
        match self {
            Self::Number(number) => Some(Poly::new([*number]).into()),
            Self::X => Some(Poly::x().into()),
            Self::Cyclotomic(order) => Some(cyclotomic(*order)),
            Self::CyclotomicAt(order, at) => cyclotomic(*order).compose(&at.value()?).ok(),
            Self::Power(base, exponent) => base.value()?.pow(*exponent).ok(),
            Self::Root(inner, _) => {
                let inner = inner.value().filter(|inner| inner.series(1).is_ok())?;
                Some(RationalFunction::from(Poly::one()) + RationalFunction::from(Poly::x()) * inner)
            }
            Self::Binary('+', a, b) => Some(a.value()? + b.value()?),
            Self::Binary('-', a, b) => Some(a.value()? - b.value()?),
            Self::Binary('*', a, b) => Some(a.value()? * b.value()?),
            Self::Binary(_, a, b) => a.value()?.try_div(&b.value()?).ok(),
        }
    }

    /// The text, in brackets only if it binds less tightly than `needed`.
    fn text(&self, dialect: Dialect, needed: u8) -> String {
        let power = |base: String, exponent: i64| match dialect {
            Latex => format!("{base}^{{{exponent}}}"),
            Python => format!("{base}**{exponent}"),
            Unicode => format!("{base}{}", ["⁻²", "⁻¹", "⁰", "¹", "²", "³", "⁴"][(exponent + 2) as usize]),
            _ => format!("{base}^{exponent}"),
        };
        let (binding, text) = match (self, dialect) {
            (Self::Number(number), _) => (3, number.to_string()),
            (Self::X, _) => (3, "x".to_owned()),
            (Self::Cyclotomic(n), Latex) => (3, format!(r"\Phi_{{{n}}}")),
            (Self::Cyclotomic(n), Unicode) => (3, format!("Φ{n}")),
            (Self::Cyclotomic(n), Mathematica) => (3, format!("Cyclotomic[{n}, x]")),
            (Self::Cyclotomic(n), _) => (3, format!("Phi({n})")),
            (Self::CyclotomicAt(n, at), Latex) => {
                (3, format!(r"\Phi_{{{n}}}\left({}\right)", at.text(dialect, 0)))
            }
            (Self::CyclotomicAt(n, at), _) => (3, format!("Phi({n}, {})", at.text(dialect, 0))),
            (Self::Power(base, exponent), _) => (2, power(base.text(dialect, 3), *exponent)),
            (Self::Root(inner, k), _) => {
                let base = power(format!("(1+x*{})", inner.text(dialect, 2)), (*k).into());
                match dialect {
                    Latex => (3, format!(r"\sqrt[{k}]{{{base}}}")),
                    Mathematica if *k == 2 => (3, format!("Sqrt[{base}]")),
                    _ => (2, format!("({base})^(1/{k})")),
                }
            }
            (Self::Binary('/', a, b), Latex) => {
                (2, format!(r"\frac{{{}}}{{{}}}", a.text(dialect, 0), b.text(dialect, 0)))
            }
            (Self::Binary(sign @ ('+' | '-'), a, b), _) => {
                (0, format!("{} {sign} {}", a.text(dialect, 0), b.text(dialect, 1)))
            }
            (Self::Binary(sign, a, b), _) => {
                let (left, right) = (a.text(dialect, 1), b.text(dialect, 2));
                let is_juxtaposed =
                    *sign == '*' && dialect != Python && !right.starts_with(|c: char| c.is_ascii_digit());
                (1, format!("{left}{}{right}", if is_juxtaposed { ' ' } else { *sign }))
            }
        };
        match dialect {
            _ if binding >= needed => text,
            Latex => format!(r"\left({text}\right)"),
            _ => format!("({text})"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_dialect_gives_the_trees_value_or_names_two_readings(tree in tree()) {
        let Some(Ok(expected)) = tree.value().map(|value| value.series(6)) else { return Ok(()) };
        for dialect in [Oeis, Python, Unicode, Latex, Mathematica] {
            let text = tree.text(dialect, 0);
            match text.parse::<Expression>().and_then(|expression| expression.series(6)) {
                Ok(series) => prop_assert_eq!(&series, &expected, "{}", text),
                Err(error) => prop_assert!(dialect != Python && error.message().contains("two ways"), "{}: {}", text, error),
            }
        }
    }
}

#[test]
fn text_with_two_readings_is_refused_with_both() {
    for (text, readings) in [
        ("Φ6 (1+x)", "the value Phi(n, f), or the product"),
        (r"\Phi_6^2(x)", "the value Phi(n, f), or the product"),
        ("Phi(6)(x^2)", "the value Phi(n, f), or the product"),
        ("1e-3", "10^-3, or 1*e - 3"),
        ("1+2E+5", "10^-3, or 1*e - 3"),
        (r"2\frac{1}{2}x", "a mixed number, with +, or a product"),
        ("sqrt[4](1+x)", "(f)^(1/n), or the product"),
        (r"2\(x+1\)", "with brackets there or with none"),
        ("$1+x$^2", "with brackets there or with none"),
        ("[1,024]", "thousands, or a separator of rods"),
    ] {
        refuses(text.parse::<Expression>(), readings);
    }
    refuses("1+π".parse::<Poly>(), "irrational");
    assert_eq!("Phi(6) (1+x)".parse(), Ok(Poly::new([1, 0, 0, 1])));
    assert_eq!("$[1]$ + $[2]$".parse::<RodSet>(), Ok(rods("[1,2]")));
    assert_eq!(r"\sqrt[4]{1-4x} + O[x]^3".parse::<Series>(), "1 - x - 3/2*x^2 + O(x^3)".parse());
}
