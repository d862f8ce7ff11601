//! A parsed expression, and the types that it can be evaluated as.

use std::{fmt, ops::Range, str::FromStr, sync::Arc};

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::{
    Evaluator,
    value::{Precision, Value},
};
use crate::{
    Error, ErrorKind, Limit, Result, RodSet,
    algebra::{Poly, RationalFunction, Series, SparsePoly},
    notation::{
        parser::{Parsed, parse},
        syntax::{Function, Node, Term, deeper},
    },
    rods::AnyRodSet,
    trees::Collection,
};

/// What a polynomial stands for where a rod set is wanted: its factor in Theorem 6.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// R or S, whose factor is 1 − C(x).
    Rods,
    /// Q, whose factor is 1 + C(x).
    Via,
}

/// Text that has been parsed, and can be evaluated as any type that it fits.
///
/// Each evaluation fails with an error that points into the text.
///
/// ```
/// use rodset::notation::Expression;
///
/// let expression: Expression = "(exp(x) - 1 - x) / x^2".parse()?;
/// assert_eq!(expression.series(3)?.to_string(), "1/2 + 1/6*x + 1/24*x^2 + O(x^3)");
/// # Ok::<(), rodset::Error>(())
/// ```
#[derive(Clone)]
pub struct Expression {
    source: Arc<str>,
    part: Range<usize>,
    parsed: Arc<Parsed>,
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::within(text.into(), 0..text.len())
    }
}

impl Expression {
    /// Parses a part of a longer text, into which errors then point.
    pub(crate) fn within(source: Arc<str>, part: Range<usize>) -> Result<Self> {
        Ok(Self { parsed: Arc::new(parse(&source, part.clone())?), source, part })
    }

    pub(super) fn evaluator(&self, precision: Precision) -> Evaluator<'_> {
        Evaluator { source: &self.source, precision }
    }

    pub(crate) fn root(&self) -> &Term {
        &self.parsed.root
    }

    pub(crate) fn root_as_rods(&self) -> &Term {
        self.parsed.as_rods.as_ref().unwrap_or(self.root())
    }

    /// Whether this is written as a rod set, and not as a polynomial or series.
    pub fn is_rod_set(&self) -> bool {
        self.root().is_rods()
    }

    /// Whether a part that is no polynomial stands bare where a rod set is wanted, and so for 1 − C(x).
    /// Its writer may have meant it as the generating function of the counts.
    pub fn has_bare_quotient(&self) -> bool {
        self.evaluator(Precision::Exact).has_bare_quotient(self.root_as_rods())
    }

    /// The value as an integer, such as `10^18` or `2^61 - 1`.
    pub fn integer(&self) -> Result<BigInt> {
        self.evaluator(Precision::Exact).integer(self.root(), "this")
    }

    pub(crate) fn natural(&self, what: &str) -> Result<BigUint> {
        let value = self.evaluator(Precision::Exact).integer(self.root(), what)?.to_biguint();
        value.ok_or_else(|| {
            Error::domain(format!("{what} cannot be negative")).at(&self.source, self.root().at)
        })
    }

    /// The n, if this is just `Phi(n)`.
    pub(crate) fn cyclotomic_order(&self) -> Result<Option<u64>> {
        match &self.root().node {
            Node::Call(Function::Cyclotomic, arguments) if arguments.len() == 1 => {
                self.evaluator(Precision::Exact).natural(&arguments[0], "the order").map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The value as a polynomial. A finite rod set stands for 1 − C(x).
    pub fn poly(&self) -> Result<Poly> {
        self.evaluator(Precision::Exact).poly(self.root())
    }

    /// As [`poly`](Self::poly), but exponents may reach 2⁶⁴ − 1.
    pub fn sparse_poly(&self) -> Result<SparsePoly> {
        self.evaluator(Precision::Exact).sparse(self.root())
    }

    /// The value as a rational function.
    pub fn rational_function(&self) -> Result<RationalFunction> {
        self.evaluator(Precision::Exact).exact(self.root())
    }

    /// The value of one part of the tree.
    pub(crate) fn exact_part(&self, part: &Term) -> Result<RationalFunction> {
        self.evaluator(Precision::Exact).exact(part)
    }

    /// Exactly `terms` right terms. The working precision is raised when a division uses some up.
    pub fn series(&self, terms: usize) -> Result<Series> {
        let series = self.known_series(terms)?;
        if series.precision() < terms {
            return Err(Error::unknown(format!(
                "only {} terms are known, and the rest are unknown",
                series.precision()
            )));
        }
        Ok(series)
    }

    /// Up to `terms` terms: fewer if an `O(x^n)` hides the rest.
    pub(crate) fn known_series(&self, terms: usize) -> Result<Series> {
        self.with_enough_precision(terms, |working| {
            let precision = Precision::Terms(working);
            let series = match self.evaluator(precision).value(self.root())? {
                Value::Exact(function) => function.series(terms)?,
                Value::Approximate(series) => series.to_series(terms)?,
            };
            Ok((series.precision(), series))
        })
    }

    /// The value as an exact rod set.
    pub fn rod_set(&self, role: Role) -> Result<RodSet> {
        self.evaluator(Precision::Exact).rods(self.root_as_rods(), role)?.into_exact()
    }

    /// The value as an exact rod set if it is rational, and else as one known up to `length`, or up to
    /// the length that an `O(x^n)` in the text allows.
    pub fn any_rod_set(&self, role: Role, length: usize) -> Result<AnyRodSet> {
        let terms = length.saturating_add(1).max(self.stated_precision().unwrap_or(0));
        match self.rod_set(role) {
            Err(error) if error.kind() == ErrorKind::Unknown => {
                self.with_enough_precision(terms, |working| {
                    Ok(match self.evaluator(Precision::ExactOr(working)).rods(self.root_as_rods(), role)? {
                        AnyRodSet::Truncated(rods) => {
                            (rods.known_to() + 1, AnyRodSet::Truncated(rods.truncated(terms - 1)))
                        }
                        exact => (terms, exact),
                    })
                })
            }
            exact => exact.map(AnyRodSet::Exact),
        }
    }

    /// The rods as typed, with no pair cancelled; or `None` if they are not known to be finitely many.
    pub fn collection(&self, role: Role) -> Result<Option<Collection>> {
        if let Some(collection) = self.evaluator(Precision::Exact).collection(self.root_as_rods())? {
            return Ok(Some(collection));
        }
        Ok(self
            .any_rod_set(role, 0)?
            .into_exact()
            .ok()
            .and_then(|rods| rods.to_list())
            .map(|list| (&list).into()))
    }

    /// The largest n of an `O(x^n)` in the text.
    pub(super) fn stated_precision(&self) -> Option<usize> {
        fn search(evaluator: Evaluator, term: &Term) -> Option<usize> {
            match &term.node {
                Node::Call(Function::Order, arguments) => {
                    evaluator.order(&arguments[0]).ok().map(|order| order as usize)
                }
                _ => deeper(|| term.children().iter().filter_map(|child| search(evaluator, child)).max()),
            }
        }
        search(self.evaluator(Precision::Exact), self.root())
    }

    /// Repeats `attempt`, which says how many terms it got right, with more working terms until it has `terms`.
    fn with_enough_precision<T>(
        &self,
        terms: usize,
        attempt: impl Fn(usize) -> Result<(usize, T)>,
    ) -> Result<T> {
        Limit::Degree.check(terms as f64 - 1.0, "the series")?;
        let (most, stated) = (Limit::Cancellation.value() as usize, self.stated_precision());
        let room = (Limit::Degree.value() as usize + 1).saturating_sub(terms);
        let (mut extra, mut known_before) = (most.min(room).min(4), None);
        loop {
            let (fault, missing) = match attempt((terms + extra).max(1)) {
                Ok((known, value)) if known >= terms => return Ok(value),
                // More working terms gained nothing, so the text itself hides the rest.
                Ok((known, value))
                    if stated.is_some_and(|stated| terms + extra > stated.min(most))
                        && known_before == Some(known) =>
                {
                    return Ok(value);
                }
                Ok((known, _)) => {
                    known_before = Some(known);
                    (Error::unknown("leading terms still cancel"), terms - known)
                }
                Err(error) if error.kind() == ErrorKind::Unknown => (error, 0),
                Err(error) => return Err(error),
            };
            if extra >= most {
                return Err(match stated {
                    Some(_) => fault,
                    None => fault.replaced_by(Limit::Cancellation.passed(&format!(
                        "{}, even with {extra} extra terms: it is zero, or starts later",
                        fault.message()
                    ))),
                });
            }
            extra = (4 * extra).max(extra + if stated.is_some() { 0 } else { missing }).clamp(1, most);
        }
    }
}

impl fmt::Display for Expression {
    /// The text on one line, without comments.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.source[self.part.clone()]
            .lines()
            .map(|line| line.split('#').next().unwrap_or_default().trim());
        write!(f, "{}", lines.filter(|line| !line.is_empty()).format(" "))
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
