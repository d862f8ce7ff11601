//! From a parsed expression to a value: a series, a rod set, a sparse polynomial or a collection.

mod collection;
mod expression;
mod from_str;
mod rods;
mod series;
mod sparse;
mod value;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

pub use self::expression::{Expression, Role};
use self::value::{Precision, Value};
use crate::{
    Error, Limit, Limits, Result,
    algebra::RationalFunction,
    notation::syntax::{Node, Term, deeper},
};

#[derive(Clone, Copy)]
struct Evaluator<'a> {
    source: &'a str,
    precision: Precision,
}

impl Evaluator<'_> {
    /// Runs `work` for one node, and points its errors there.
    fn at<T>(self, term: &Term, work: impl FnOnce() -> Result<T>) -> Result<T> {
        deeper(work).map_err(|error| error.at(self.source, term.at))
    }

    fn exact(self, term: &Term) -> Result<RationalFunction> {
        match (Self { precision: Precision::Exact, ..self }).value(term)? {
            Value::Exact(function) => Ok(function),
            Value::Approximate(_) => unreachable!("without a working precision no series is made"),
        }
    }

    /// A rational number, which is called `what` if it is not one.
    fn constant(self, term: &Term, what: &str) -> Result<BigRational> {
        if let Node::Number(number) = &term.node {
            return Ok(number.to_bigint().into());
        }
        let value = if term.is_constant() { self.exact(term)?.as_constant() } else { None };
        self.at(term, || value.ok_or_else(|| Error::domain(format!("{what} must be a number"))))
    }

    /// An exponent. A tower of powers is refused here, before its top is worked out.
    fn exponent(self, term: &Term) -> Result<BigRational> {
        let limits = Limits::current();
        let small = limits.with(Limit::Memory, limits.get(Limit::Memory).min(1 << 20));
        small.apply(|| self.constant(term, "an exponent")).map_err(|error| match error.is_limit() {
            true => error.replaced_by(Error::domain("an exponent is past the limit of a million bits")),
            false => error,
        })
    }

    fn integer(self, term: &Term, what: &str) -> Result<BigInt> {
        let value = Some(self.constant(term, what)?).filter(BigRational::is_integer);
        self.at(term, || {
            value
                .map(|value| value.to_integer())
                .ok_or_else(|| Error::domain(format!("{what} must be an integer")))
        })
    }

    fn natural(self, term: &Term, what: &str) -> Result<u64> {
        let value = self.integer(term, what)?.to_u64();
        self.at(term, || {
            value.ok_or_else(|| {
                Error::domain(format!("{what} must be at least 0, and within the limit of 2^64 - 1"))
            })
        })
    }
}
