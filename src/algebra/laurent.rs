//! Series that may start at any power of x, so that a pole can appear and cancel again.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::{
    Error, Result,
    algebra::{RationalFunction, Series, fractional_power, scaled_exponent},
    flint::Poly,
};

/// x^shift · unit. The unit's constant term is not zero; with no known term, this is O(x^shift).
#[derive(Clone)]
pub(crate) struct Laurent {
    shift: i64,
    unit: Series,
}

fn in_range(shift: Option<i64>) -> Result<i64> {
    shift
        .filter(|shift| shift.unsigned_abs() < 1 << 62)
        .ok_or_else(|| Error::domain("an exponent is past the limit of 2^62"))
}

impl From<Series> for Laurent {
    fn from(series: Series) -> Self {
        Self::new(0, &series)
    }
}

impl Laurent {
    fn new(shift: i64, series: &Series) -> Self {
        let zeros = series.valuation().unwrap_or(series.precision());
        Self { shift: shift + zeros as i64, unit: series.window(zeros, usize::MAX) }
    }

    /// O(x^exponent).
    pub(crate) fn unknown_from(exponent: i64) -> Self {
        Self { shift: exponent, unit: Series::from_poly(&Poly::zero(), 0) }
    }

    /// The first `terms` terms of `function`, from its first that is not zero.
    pub(crate) fn of(function: &RationalFunction, terms: usize) -> Result<Self> {
        let [(top_shift, top), (bottom_shift, bottom)] =
            [function.numerator(), function.denominator()].map(|poly| {
                (poly.valuation() as i64, Series::from_poly(&poly.window(poly.valuation(), terms), terms))
            });
        Ok(Self::new(top_shift - bottom_shift, &top.try_div(&bottom)?))
    }

    /// The exponent of the first term that is not known to be zero.
    pub(crate) fn shift(&self) -> i64 {
        self.shift
    }

    /// The series after the power of x.
    pub(crate) fn unit(&self) -> &Series {
        &self.unit
    }

    /// The exponent of the first unknown term.
    fn precision(&self) -> i64 {
        self.shift + self.unit.precision() as i64
    }

    /// The terms from x^`start`, which is at most the shift, to just below x^`end`, as far as they are known.
    fn between(&self, start: i64, end: i64) -> Result<Series> {
        let end = end.min(self.precision());
        if end <= self.shift {
            return Ok(Series::from_poly(&Poly::zero(), (end - start).max(0) as usize));
        }
        self.unit.truncated((end - self.shift) as usize).shifted((self.shift - start) as usize)
    }

    /// At most `terms` terms, as a power series.
    pub(crate) fn to_series(&self, terms: usize) -> Result<Series> {
        match (self.shift, self.unit.precision()) {
            (0.., _) => self.between(0, terms as i64),
            (_, 0) => Err(Error::unknown("too few terms are known to tell whether there is a pole")),
            (shift, _) => Err(Error::domain(format!(
                "there is a pole of order {} at 0, so this is not a power series",
                -shift
            ))),
        }
    }

    pub(crate) fn add(&self, other: &Self) -> Result<Self> {
        let (start, end) = (self.shift.min(other.shift), self.precision().min(other.precision()));
        Ok(Self::new(start, &self.between(start, end)?.try_add(&other.between(start, end)?)?))
    }

    pub(crate) fn neg(&self) -> Self {
        Self { shift: self.shift, unit: -&self.unit }
    }

    pub(crate) fn mul(&self, other: &Self) -> Result<Self> {
        Ok(Self {
            shift: in_range(self.shift.checked_add(other.shift))?,
            unit: self.unit.try_mul(&other.unit)?,
        })
    }

    pub(crate) fn pow(&self, exponent: &BigRational) -> Result<Self> {
        if self.unit.precision() == 0 && (!exponent.is_positive() || !exponent.is_integer()) {
            let part = if exponent.is_negative() { "a divisor" } else { "the base of a power" };
            return Err(Error::unknown(format!("{part} is zero as far as it is known")));
        }
        let shift = scaled_exponent(exponent, self.shift.into())?;
        if !shift.is_integer() {
            return Err(fractional_power(&shift));
        }
        Ok(Self { shift: in_range(shift.to_integer().to_i64())?, unit: self.unit.pow(exponent)? })
    }

    pub(crate) fn derivative(&self) -> Result<Self> {
        // x^(s − 1) · (s·u + x·u′)
        let slope = self
            .unit
            .derivative()
            .shifted(1)?
            .try_add(&self.unit.scaled(&self.shift.into(), &1i64.into())?)?;
        Ok(Self::new(self.shift - 1, &slope))
    }
}
