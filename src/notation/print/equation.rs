//! Equations with their first terms, as people write them and as they are read back.

use itertools::Itertools;

use super::terms::{Syntax, fraction, power, signed_sum, weighted};
use crate::algebra::{Algebraic, Holonomic};

fn equals(syntax: Syntax) -> &'static str {
    if matches!(syntax, Syntax::Text | Syntax::Latex) { "=" } else { "==" }
}

/// The clauses in one line; for a computer algebra system, in a list.
fn clauses(mut clauses: impl Iterator<Item = String>, syntax: Syntax) -> String {
    match syntax {
        Syntax::Text => clauses.join(", "),
        Syntax::Latex => clauses.join(r", \quad "),
        Syntax::Mathematica => format!("{{{}}}", clauses.join(", ")),
        Syntax::Gp | Syntax::Sage => format!("[{}]", clauses.join(", ")),
    }
}

pub(super) fn recurrence(sequence: &Holonomic, syntax: Syntax) -> String {
    let member = |index: String| match syntax {
        Syntax::Latex => format!("a_{{{index}}}"),
        Syntax::Mathematica => format!("a[{index}]"),
        _ => format!("a({index})"),
    };
    let (leading, earlier) = sequence.coefficients().split_first().expect("there is a leading coefficient");
    let left = signed_sum([weighted(leading, "n", &member("n".to_owned()), syntax)]);
    let earlier = (1..).zip(earlier).filter(|(_, weight)| !weight.is_zero());
    let right =
        signed_sum(earlier.map(|(lag, weight)| weighted(&-weight, "n", &member(format!("n-{lag}")), syntax)));
    let given = (sequence.offset()..).zip(sequence.initial());
    let given =
        given.map(|(index, term)| (member(index.to_string()), fraction(term.top(), term.bottom(), syntax)));
    let range = (sequence.initial().is_empty() && sequence.offset() != 0)
        .then(|| format!("n >= {}", sequence.offset()));
    let sides = std::iter::once((left, right)).chain(given);
    clauses(sides.map(|(left, right)| format!("{left} {} {right}", equals(syntax))).chain(range), syntax)
}

/// `start` is the text of the first terms, with their O-term.
pub(super) fn algebraic(series: &Algebraic, start: &str, syntax: Syntax) -> String {
    let at = |point: &str| {
        if syntax == Syntax::Mathematica { format!("A[{point}]") } else { format!("A({point})") }
    };
    let terms = series.polynomial().iter().enumerate().rev().filter(|(_, weight)| !weight.is_zero());
    let term = |(exponent, weight)| {
        weighted(
            weight,
            "x",
            &if exponent == 0 { String::new() } else { power(&at("x"), exponent as u64, syntax) },
            syntax,
        )
    };
    let first = series.first_terms();
    let condition = match first.precision() {
        1 => (at("0"), fraction(first.term(0).top(), first.term(0).bottom(), syntax)),
        _ => (at("x"), start.to_owned()),
    };
    let sides = [(signed_sum(terms.map(term)), "0".to_owned()), condition];
    clauses(sides.into_iter().map(|(left, right)| format!("{left} {} {right}", equals(syntax))), syntax)
}
