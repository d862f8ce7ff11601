//! Arithmetic on values that are exact where they can be, and series otherwise.

use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::{
    Error, Limit, Limits, Result,
    algebra::{Laurent, Poly, RationalFunction, Series, fold_balanced},
    flint::Integer,
};

#[derive(Clone)]
pub(super) enum Value {
    Exact(RationalFunction),
    Approximate(Laurent),
}

impl From<Poly> for Value {
    fn from(poly: Poly) -> Self {
        Self::Exact(poly.into())
    }
}

impl From<Series> for Value {
    fn from(series: Series) -> Self {
        Self::Approximate(series.into())
    }
}

/// What kind of answer is wanted.
#[derive(Clone, Copy)]
pub(super) enum Precision {
    /// A rational function.
    Exact,
    /// A rational function if the expression is one, and else a series worked to this many terms.
    ExactOr(usize),
    /// A series worked to this many terms. What is too large to hold exactly is cut short early.
    Terms(usize),
}

impl Precision {
    /// The working number of terms, for `what`, which has no exact value.
    pub(super) fn terms(self, what: &str) -> Result<usize> {
        match self {
            Self::Exact => Err(Error::unknown(format!(
                "{what} gives a series that is known only term by term, but a polynomial or rational function is needed here"
            ))),
            Self::ExactOr(terms) | Self::Terms(terms) => Ok(terms),
        }
    }

    /// The exact value of an operation, unless only terms are wanted and it is much larger than they are.
    fn exactly(self, operation: impl FnOnce() -> Result<RationalFunction>) -> Result<Option<Value>> {
        let Self::Terms(terms) = self else { return Ok(Some(Value::Exact(operation()?))) };
        let limits = Limits::current();
        match limits
            .with(Limit::Degree, limits.get(Limit::Degree).min(2 * terms as u64 + 4096))
            .apply(operation)
        {
            Err(error) if error.is_limit() => Ok(None),
            outcome => Ok(Some(Value::Exact(outcome?))),
        }
    }

    fn approximate(self, value: &Value) -> Result<Laurent> {
        match value {
            Value::Exact(function) => Laurent::of(function, self.terms("this")?),
            Value::Approximate(series) => Ok(series.clone()),
        }
    }

    /// The value as the argument of `what`, which needs a power series.
    pub(super) fn series(self, value: &Value, what: &str) -> Result<Series> {
        let terms = self.terms(what)?;
        self.approximate(value)?.to_series(terms)
    }

    fn combine(
        self,
        (left, right): (&Value, &Value),
        exact: fn(&RationalFunction, &RationalFunction) -> Result<RationalFunction>,
        approximate: fn(&Laurent, &Laurent) -> Result<Laurent>,
    ) -> Result<Value> {
        if let (Value::Exact(left), Value::Exact(right)) = (left, right)
            && let Some(value) = self.exactly(|| exact(left, right))?
        {
            return Ok(value);
        }
        Ok(Value::Approximate(approximate(&self.approximate(left)?, &self.approximate(right)?)?))
    }

    pub(super) fn add(self, left: &Value, right: &Value) -> Result<Value> {
        match (left, right) {
            (Value::Exact(zero), other) | (other, Value::Exact(zero)) if zero.is_zero() => Ok(other.clone()),
            pair => self.combine(pair, RationalFunction::try_add, Laurent::add),
        }
    }

    pub(super) fn mul(self, left: &Value, right: &Value) -> Result<Value> {
        match (left, right) {
            (Value::Exact(zero), _) | (_, Value::Exact(zero)) if zero.is_zero() => Ok(Poly::zero().into()),
            pair => self.combine(pair, RationalFunction::try_mul, Laurent::mul),
        }
    }

    pub(super) fn pow(self, base: &Value, exponent: &BigRational) -> Result<Value> {
        if exponent.is_zero() {
            return Ok(Poly::one().into());
        }
        if let Value::Exact(base) = base {
            if base.is_zero() {
                return Ok(Value::Exact(if exponent.is_negative() { base.inverse()? } else { base.clone() }));
            }
            if let Some(constant) = base.as_constant().filter(|_| !exponent.is_integer()) {
                let power = Series::new([constant]).pow(exponent)?;
                return Ok(Value::Exact(RationalFunction::new(
                    power.numerator(),
                    &Poly::constant(power.denominator().clone()),
                )?));
            }
            if exponent.is_integer() {
                let exponent = exponent
                    .to_integer()
                    .to_i64()
                    .ok_or_else(|| Error::domain("an exponent is past the limit of 2^63"))?;
                if let Some(value) =
                    self.exactly(|| if exponent == -1 { base.inverse() } else { base.pow(exponent) })?
                {
                    return Ok(value);
                }
            }
        }
        self.terms("a fractional power")?;
        Ok(Value::Approximate(self.approximate(base)?.pow(exponent)?))
    }

    pub(super) fn compose(self, outer: &Value, inner: &Value) -> Result<Value> {
        if let (Value::Exact(outer), Value::Exact(inner)) = (outer, inner)
            && let Some(value) = self.exactly(|| outer.compose(inner))?
        {
            return Ok(value);
        }
        let argument = self.approximate(inner)?;
        if let Value::Exact(outer) = outer
            && argument.shift() <= 0
        {
            // A rational function takes any argument, where a series needs one that vanishes at 0.
            let bottom = self.pow(&self.substitute(outer.denominator(), inner)?, &-BigRational::one())?;
            return self.mul(&self.substitute(outer.numerator(), inner)?, &bottom);
        }
        let outer = self.approximate(outer)?;
        let unit = outer.unit().compose(&argument.to_series(self.terms("compose")?)?)?;
        self.mul(&unit.into(), &self.pow(inner, &BigRational::from_integer(outer.shift().into()))?)
    }

    fn substitute(self, poly: &Poly, argument: &Value) -> Result<Value> {
        let terms = poly.support().map(|(exponent, coefficient)| {
            self.mul(
                &Poly::constant(coefficient.clone()).into(),
                &self.pow(argument, &BigRational::from_integer(exponent.into()))?,
            )
        });
        Ok(fold_balanced(terms, |a, b| self.add(a, b))?.unwrap_or_else(|| Poly::zero().into()))
    }

    pub(super) fn integral(self, value: &Value) -> Result<Value> {
        if let Value::Exact(function) = value
            && function.denominator().len() == 1
        {
            let integral = function.series(function.numerator().len())?.integral()?;
            return Ok(Value::Exact(RationalFunction::new(
                integral.numerator(),
                &Poly::constant(integral.denominator().clone()),
            )?));
        }
        Ok(self.series(value, "integral")?.integral()?.into())
    }

    /// The sum of plain terms, each an exponent and its coefficient; `None` if some are better left out.
    pub(super) fn polynomial(self, terms: &[(u64, Integer)]) -> Result<Option<Value>> {
        self.exactly(|| Ok(Poly::from_sparse(terms)?.into()))
    }
}
