//! The tree that an expression parses to.

use crate::flint::Integer;

#[derive(Clone, Debug)]
pub(crate) struct Term {
    /// The byte at which errors point.
    pub(crate) at: usize,
    pub(crate) node: Node,
}

/// Sums and products are flat, so that depth grows only with brackets.
#[derive(Clone, Debug)]
pub(crate) enum Node {
    Number(Integer),
    Variable,
    List(Box<List>),
    Negative(Box<Term>),
    /// Subtraction is the addition of a `Negative`.
    Sum(Vec<Term>),
    /// Division is multiplication by a `Reciprocal`.
    Product(Vec<Term>),
    Reciprocal(Box<Term>),
    Power(Box<[Term; 2]>),
    Call(Function, Vec<Term>),
}

/// Rods as typed: unreduced, each a length and a signed count.
#[derive(Clone, Debug)]
pub(crate) enum List {
    Finite(Vec<(u64, Integer)>),
    /// `count` rods of each length `start`, `start + step`, …, up to `last` or without end.
    Progression {
        start: u64,
        step: u64,
        count: Integer,
        last: Option<u64>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Anti,
    Dual,
    Trains,
    Swap,
    Reflect,
    Rods,
    CountedBy,
    Signature,
    RodSeries,
    CountSeries,
    Cyclotomic,
    Sqrt,
    Exp,
    Log,
    Revert,
    Compose,
    Derivative,
    Integral,
    Section,
    Hadamard,
    Order,
}

/// Each function with its names, the first of which is preferred, and its least and most arguments.
pub(crate) const FUNCTIONS: &[(Function, &[&str], usize, usize)] = &[
    (Function::Anti, &["anti"], 1, 1),
    (Function::Dual, &["dual"], 1, 1),
    (Function::Trains, &["trains"], 1, 1),
    (Function::Swap, &["swap"], 1, 1),
    (Function::Reflect, &["reflect"], 1, 1),
    (Function::Rods, &["rods"], 1, 1),
    (Function::CountedBy, &["counted_by"], 1, 1),
    (Function::Signature, &["signature"], 0, usize::MAX),
    (Function::RodSeries, &["rod_series"], 1, 1),
    (Function::CountSeries, &["count_series"], 1, 1),
    (Function::Cyclotomic, &["Phi", "Φ", "polcyclo", "cyclotomic", "cyclotomic_polynomial"], 1, 2),
    (Function::Sqrt, &["sqrt"], 1, 1),
    (Function::Exp, &["exp"], 1, 1),
    (Function::Log, &["log", "ln"], 1, 1),
    (Function::Revert, &["revert", "serreverse"], 1, 1),
    (Function::Compose, &["compose"], 2, 2),
    (Function::Derivative, &["derivative"], 1, 1),
    (Function::Integral, &["integral"], 1, 1),
    (Function::Section, &["section"], 2, 3),
    (Function::Hadamard, &["hadamard"], 2, 2),
    (Function::Order, &["O"], 1, 1),
];

impl Function {
    pub(crate) fn gives_rods(self) -> bool {
        use Function::*;
        matches!(self, Anti | Dual | Trains | Swap | Reflect | Rods | CountedBy | Signature)
    }

    pub(crate) fn name(self) -> &'static str {
        FUNCTIONS.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1[0])
    }
}

impl Term {
    pub(crate) fn number(at: usize, number: impl Into<Integer>) -> Self {
        Self { at, node: Node::Number(number.into()) }
    }

    pub(crate) fn raised(self, exponent: Self) -> Self {
        Self { at: self.at, node: Node::Power(Box::new([self, exponent])) }
    }

    pub(crate) fn reciprocal(self) -> Self {
        Self { at: self.at, node: Node::Reciprocal(Box::new(self)) }
    }

    pub(crate) fn children(&self) -> &[Self] {
        match &self.node {
            Node::Number(_) | Node::Variable | Node::List(_) => &[],
            Node::Negative(inner) | Node::Reciprocal(inner) => std::slice::from_ref(inner),
            Node::Sum(terms) | Node::Product(terms) | Node::Call(_, terms) => terms,
            Node::Power(pair) => pair.as_slice(),
        }
    }

    /// Whether this is written as a rod set, and not as a polynomial or series.
    pub(crate) fn is_rods(&self) -> bool {
        match &self.node {
            Node::List(_) => true,
            Node::Call(function, _) => function.gives_rods(),
            _ => deeper(|| self.children().iter().any(Self::is_rods)),
        }
    }

    /// Whether this is made of numbers and operators alone.
    pub(crate) fn is_constant(&self) -> bool {
        !matches!(self.node, Node::Variable | Node::List(_) | Node::Call(..))
            && deeper(|| self.children().iter().all(Self::is_constant))
    }

    /// The exponent and coefficient of a plain term such as `-3*x^7`. Long sums are made of these.
    pub(crate) fn as_monomial(&self) -> Option<(u64, Integer)> {
        let factor = |term: &Self| match &term.node {
            Node::Number(number) => Some((0, number.clone())),
            Node::Variable => Some((1, Integer::ONE)),
            Node::Power(pair) => match (&pair[0].node, &pair[1].node) {
                (Node::Variable, Node::Number(exponent)) => Some((exponent.to_u64()?, Integer::ONE)),
                _ => None,
            },
            _ => None,
        };
        match &self.node {
            Node::Negative(inner) => deeper(|| inner.as_monomial()).map(|(exponent, term)| (exponent, -term)),
            Node::Product(factors) if factors.len() == 2 => {
                let ((i, a), (j, b)) = (factor(&factors[0])?, factor(&factors[1])?);
                Some((i.checked_add(j)?, &a * &b))
            }
            _ => factor(self),
        }
    }
}

/// Runs one level of a recursion over the tree, on a new piece of stack if little is left.
pub(crate) fn deeper<T>(work: impl FnOnce() -> T) -> T {
    // FLINT and GMP put scratch space on the stack too.
    stacker::maybe_grow(512 << 10, 8 << 20, work)
}

impl Drop for Term {
    fn drop(&mut self) {
        if !self.children().is_empty() {
            deeper(|| self.node = Node::Variable);
        }
    }
}
