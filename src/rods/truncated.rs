//! Rod sets that are known only up to a length.

use num_bigint::BigInt;

use super::{
    RodList, RodSet,
    rod_set::{list_of_factor, wrong_constant},
};
use crate::{
    Error, Result,
    algebra::{Poly, Series},
};

/// A rod set whose rods are known up to some length, and unknown beyond it.
///
/// This holds what is not rational, such as Catalan's rod set. Each operation keeps exactly what its
/// operands determine, and fails only past a [limit](crate::Limits) unless it says otherwise.
///
/// ```
/// use rodset::{BigInt, rods::TruncatedRodSet};
///
/// let catalan = TruncatedRodSet::counted_by_one_then([1, 2, 5, 14, 42])?;
/// assert_eq!(catalan.known_rods().to_string(), "[1, 2, 3^2, 4^5, 5^14]");
/// assert_eq!(catalan.multiplicity(6), None);
/// # Ok::<(), rodset::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TruncatedRodSet {
    /// 1 − C(x), with integer coefficients and a known constant term.
    factor: Series,
}

/// c − f.
fn subtracted_from(constant: i64, series: &Series) -> Result<Series> {
    Series::from_poly(&Poly::new([constant]), series.precision()).try_sub(series)
}

fn integer_series(series: Series, constant: i64, name: &str) -> Result<Series> {
    let start = series.coefficient(0).ok_or_else(|| Error::unknown(format!("no term of {name} is known")))?;
    if start != BigInt::from(constant).into() {
        return Err(wrong_constant(name, constant, &start));
    }
    if !series.denominator().is_one()
        && let Some((n, fraction)) = series.coefficients().enumerate().find(|(_, term)| !term.is_integer())
    {
        return Err(Error::domain(format!(
            "the coefficient of x^{n} in {name} is {fraction}, which is not an integer"
        )));
    }
    Ok(series)
}

impl TruncatedRodSet {
    /// The rod set with the given 1 − C(x).
    ///
    /// # Errors
    /// Unless the constant term is 1 and every coefficient is an integer.
    pub fn from_factor(factor: Series) -> Result<Self> {
        Ok(Self { factor: integer_series(factor, 1, "1 - C(x)")? })
    }

    /// The rod set with the given C(x).
    ///
    /// # Errors
    /// Unless the constant term is 0 and every coefficient is an integer.
    pub fn from_rod_series(series: Series) -> Result<Self> {
        Ok(Self { factor: subtracted_from(1, &integer_series(series, 0, "C(x)")?)? })
    }

    /// The rod set whose train counts have the given generating function.
    ///
    /// # Errors
    /// Unless the constant term is 1 and every coefficient is an integer.
    pub fn counted_by(counts: Series) -> Result<Self> {
        Ok(Self { factor: integer_series(counts, 1, "the series of train counts")?.inverse()? })
    }

    /// The rod set whose train counts are 1 and then `terms` (Theorem 1.7; the inverse INVERT transform).
    pub fn counted_by_one_then<T: Into<BigInt>>(terms: impl IntoIterator<Item = T>) -> Result<Self> {
        let counts: Vec<BigInt> =
            std::iter::once(1.into()).chain(terms.into_iter().map(Into::into)).collect();
        let precision = counts.len();
        Self::counted_by(Series::from_poly(&Poly::new(counts), precision))
    }

    /// 1 − C(x).
    pub fn factor(&self) -> &Series {
        &self.factor
    }

    /// C(x).
    pub fn rod_series(&self) -> Series {
        Series::from_poly(&Poly::one().minus(self.factor.numerator()), self.factor.precision())
    }

    /// The length up to which the rods are known.
    pub fn known_to(&self) -> usize {
        self.factor.precision() - 1
    }

    /// The rods that are known.
    pub fn known_rods(&self) -> RodList {
        list_of_factor(self.factor.numerator())
    }

    /// The net number of rods of one length, if it is known.
    pub fn multiplicity(&self, length: usize) -> Option<BigInt> {
        (1..=self.known_to()).contains(&length).then(|| -self.factor.numerator().coefficient(length))
    }

    /// The train counts that are known: F(0) to F([`known_to`](Self::known_to)).
    pub fn counts(&self) -> Result<Vec<BigInt>> {
        Ok(self.factor.inverse()?.coefficients().map(|count| count.to_integer()).collect())
    }

    /// The same rod set, known at most up to `length`.
    #[must_use]
    pub fn truncated(&self, length: usize) -> Self {
        Self { factor: self.factor.truncated(length.saturating_add(1)) }
    }

    /// The union.
    pub fn union(&self, other: &Self) -> Result<Self> {
        Ok(Self { factor: self.factor.try_sub(&other.rod_series())? })
    }

    /// The concatenation.
    pub fn concat(&self, other: &Self) -> Result<Self> {
        Self::from_rod_series(self.rod_series().try_mul(&other.rod_series())?)
    }

    /// The bar.
    #[must_use]
    pub fn anti(&self) -> Self {
        Self {
            factor: Series::from_poly(
                &Poly::new([2]).minus(self.factor.numerator()),
                self.factor.precision(),
            ),
        }
    }

    /// The odd sign swap.
    #[must_use]
    pub fn swap(&self) -> Self {
        Self { factor: self.factor.alternated() }
    }

    /// The trains glued into rods.
    pub fn trains(&self) -> Result<Self> {
        Ok(Self { factor: self.factor.inverse()? }.anti())
    }

    /// The dual.
    pub fn dual(&self) -> Result<Self> {
        self.anti().trains()
    }

    /// The S to which this expands via Q. The R that expands via Q to S is S expanded by Q*.
    pub fn expanded_by(&self, via: &Self) -> Result<Self> {
        Ok(Self { factor: self.factor.try_mul(&via.anti().factor)? })
    }

    /// The Q via which this expands to S.
    pub fn via_to(&self, target: &Self) -> Result<Self> {
        Ok(Self { factor: target.factor.try_div(&self.factor)? }.anti())
    }
}

/// The value of an expression: exact where it can be, and truncated otherwise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum AnyRodSet {
    /// Finite, or infinite and rational.
    Exact(RodSet),
    /// Known up to a length.
    Truncated(TruncatedRodSet),
}

impl AnyRodSet {
    /// The rod set, known at most up to `length`.
    ///
    /// # Errors
    /// Past a limit.
    pub fn truncated(&self, length: usize) -> Result<TruncatedRodSet> {
        match self {
            Self::Exact(rods) => rods.truncated(length),
            Self::Truncated(rods) => Ok(rods.truncated(length)),
        }
    }

    /// The exact rod set.
    ///
    /// # Errors
    /// If it is truncated.
    pub fn into_exact(self) -> Result<RodSet> {
        match self {
            Self::Exact(rods) => Ok(rods),
            Self::Truncated(_) => Err(Error::unknown(
                "the answer is unknown: this rod set is not given by a rational function, so only its first rods are known",
            )),
        }
    }

    /// Applies the exact or the truncated form of an operation.
    pub(crate) fn map(
        &self,
        exact: impl FnOnce(&RodSet) -> Result<RodSet>,
        truncated: impl FnOnce(&TruncatedRodSet) -> Result<TruncatedRodSet>,
    ) -> Result<Self> {
        match self {
            Self::Exact(rods) => exact(rods).map(Self::Exact),
            Self::Truncated(rods) => truncated(rods).map(Self::Truncated),
        }
    }

    /// As [`map`](Self::map), with two operands.
    pub(crate) fn zip(
        &self,
        other: &Self,
        exact: impl FnOnce(&RodSet, &RodSet) -> Result<RodSet>,
        truncated: impl FnOnce(&TruncatedRodSet, &TruncatedRodSet) -> Result<TruncatedRodSet>,
    ) -> Result<Self> {
        match (self, other) {
            (Self::Exact(left), Self::Exact(right)) => exact(left, right).map(Self::Exact),
            (Self::Truncated(left), Self::Truncated(right)) => truncated(left, right).map(Self::Truncated),
            (Self::Truncated(known), _) | (_, Self::Truncated(known)) => {
                truncated(&self.truncated(known.known_to())?, &other.truncated(known.known_to())?)
                    .map(Self::Truncated)
            }
        }
    }
}
