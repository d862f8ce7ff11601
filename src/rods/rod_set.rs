//! Rod sets whose series is rational, held exactly.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use super::{RodList, TruncatedRodSet};
use crate::{
    Error, Result,
    algebra::{CyclotomicProduct, Poly, RationalFunction, Recurrence},
};

/// A rod set up to equivalence (Definition 4.2): finite, or infinite with a rational series C(x).
///
/// Equality, finiteness and periodicity are decided exactly. A clone shares the data. Each operation
/// fails only past a [limit](crate::Limits), unless it says otherwise.
///
/// ```
/// use rodset::{BigInt, RodSet};
///
/// let padovan = RodSet::new([(2, 1), (3, 1)])?;
/// assert_eq!(padovan.counts().at(12u32)?, BigInt::from(12));
/// assert_eq!(padovan.concat(&padovan.anti())?.to_string(), "[-4, -5^2, -6]");
/// assert!(!padovan.trains()?.is_finite());
/// # Ok::<(), rodset::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RodSet {
    /// 1 − C(x). Its numerator and denominator both have constant term 1.
    factor: Arc<RationalFunction>,
}

/// How many multiplicities of an infinite rod set are searched for an antirod.
const POSITIVITY_SEARCH: usize = 2000;

impl Default for RodSet {
    fn default() -> Self {
        Self::empty()
    }
}

impl RodSet {
    pub(super) fn with_factor(factor: RationalFunction) -> Self {
        Self { factor: Arc::new(factor) }
    }

    /// The rod set with no rods.
    pub fn empty() -> Self {
        Self::with_factor(Poly::one().into())
    }

    /// The finite rod set with these lengths and multiplicities. A negative multiplicity counts antirods.
    ///
    /// # Errors
    /// If a length is zero or past the degree limit.
    pub fn new<T: Into<BigInt>>(rods: impl IntoIterator<Item = (usize, T)>) -> Result<Self> {
        RodList::new(rods)?.to_rod_set()
    }

    /// The rod set with the given C(x).
    ///
    /// # Errors
    /// Unless the constant term is 0 and every coefficient is an integer.
    pub fn from_rod_series(series: impl Into<RationalFunction>) -> Result<Self> {
        let series = integer_series(series.into(), 0, "C(x)")?;
        Ok(Self::with_factor(series.subtracted_from(1)))
    }

    /// The rod set with the given 1 − C(x).
    ///
    /// # Errors
    /// Unless the constant term is 1 and every coefficient is an integer.
    pub fn from_factor(factor: impl Into<RationalFunction>) -> Result<Self> {
        Ok(Self::with_factor(integer_series(factor.into(), 1, "1 - C(x)")?))
    }

    /// The rod set whose train counts have the given generating function (Theorem 6.8).
    ///
    /// # Errors
    /// Unless the constant term is 1 and every coefficient is an integer.
    pub fn counted_by(counts: impl Into<RationalFunction>) -> Result<Self> {
        Ok(Self::with_factor(integer_series(counts.into(), 1, "the series of train counts")?.inverse()?))
    }

    /// The rod set whose train counts are 1 and then `sequence` (Theorem 1.7).
    pub fn counted_by_one_then(sequence: &Recurrence) -> Result<Self> {
        let shifted = sequence.generating_function().try_mul(&Poly::new([0, -1]).into())?;
        Self::counted_by(shifted.subtracted_from(1))
    }

    /// The finite rod set whose 1 − C(x) is ± the given product.
    pub fn from_cyclotomic(product: &CyclotomicProduct) -> Result<Self> {
        Self::from_factor(product.to_poly()?.with_positive_start())
    }

    /// 1 − C(x), the rod set's factor in Theorem 6.3.
    pub fn factor(&self) -> &RationalFunction {
        &self.factor
    }

    /// C(x), whose n-th coefficient is the net number of rods of length n.
    pub fn rod_series(&self) -> RationalFunction {
        self.factor.subtracted_from(1)
    }

    /// 1 + C(x), the factor of a rod set that stands for Q.
    pub(crate) fn via_factor(&self) -> RationalFunction {
        self.factor.subtracted_from(2)
    }

    /// The net train counts F(0), F(1), …, whose generating function is 1/(1 − C).
    pub fn counts(&self) -> Recurrence {
        self.factor.inverse().and_then(Recurrence::new).expect("the factor has constant term 1")
    }

    /// The net rod counts C(0) = 0, C(1), C(2), ….
    pub fn multiplicities(&self) -> Recurrence {
        Recurrence::new(self.rod_series()).expect("the denominator has constant term 1")
    }

    /// The rods of length at most `length`.
    pub fn up_to(&self, length: usize) -> Result<RodList> {
        let head =
            self.factor.numerator().series_quotient(self.factor.denominator(), length.saturating_add(1))?;
        Ok(list_of_factor(&head))
    }

    /// The same rod set, known only up to `length`.
    pub fn truncated(&self, length: usize) -> Result<TruncatedRodSet> {
        TruncatedRodSet::from_factor(self.factor.series(length.saturating_add(1))?)
    }

    /// All the rods, if they are finitely many.
    pub fn to_list(&self) -> Option<RodList> {
        self.factor.as_poly().map(list_of_factor)
    }

    /// 1 − C(x) of a rod set that must be finite for the sake of `purpose`.
    pub(crate) fn finite_factor(&self, purpose: &str) -> Result<&Poly> {
        self.factor.as_poly().ok_or_else(|| {
            Error::domain(format!("{purpose} needs a finite rod set, and this one is infinite"))
        })
    }

    /// Whether there are finitely many rods.
    pub fn is_finite(&self) -> bool {
        self.factor.as_poly().is_some()
    }

    /// Whether there are no rods.
    pub fn is_empty(&self) -> bool {
        self.factor.as_poly().is_some_and(Poly::is_one)
    }

    /// The lengths of a finite rod set, shortest first (Definition 10.2).
    pub fn shape(&self) -> Option<Vec<usize>> {
        Some(self.factor.as_poly()?.support().skip(1).map(|(length, _)| length).collect())
    }

    /// The number of rods and antirods of a finite rod set.
    pub fn size(&self) -> Option<BigUint> {
        self.to_list().map(|list| list.size())
    }

    /// min R, unless there are no rods.
    pub fn min_length(&self) -> Option<usize> {
        (!self.is_empty()).then(|| self.rod_series().numerator().valuation())
    }

    /// max R, if there is a longest rod.
    pub fn max_length(&self) -> Option<usize> {
        self.factor.as_poly()?.degree().filter(|&degree| degree > 0)
    }

    /// Whether the lengths have greatest common divisor 1.
    pub fn is_primitive(&self) -> bool {
        let parts = [self.factor.numerator(), self.factor.denominator()];
        parts.iter().filter(|part| part.len() > 1).fold(0, |gcd, part| num_integer::gcd(gcd, part.stride()))
            == 1
    }

    /// Whether there is no antirod.
    ///
    /// # Errors
    /// For infinite rod sets this is the positivity problem, which is open in general. The error is
    /// [`Unknown`](crate::ErrorKind::Unknown) when no antirod shows early and the form of C(x) gives no proof.
    pub fn is_positive(&self) -> Result<bool> {
        let series = self.multiplicities();
        let (top, bottom) =
            (series.generating_function().numerator(), series.generating_function().denominator());
        let is_non_negative = |poly: &Poly| poly.terms().iter().all(|term| !term.is_negative());
        if bottom.is_one()
            || (is_non_negative(top) && bottom.support().skip(1).all(|term| term.1.is_negative()))
        {
            return Ok(is_non_negative(top));
        }
        let period = series
            .periodicity()?
            .cycle()
            .and_then(|cycle| cycle.period.to_usize())
            .filter(|&period| period <= 1 << 20);
        let reach = series.valid_from() + period.unwrap_or(POSITIVITY_SEARCH);
        match series.terms().take(reach).any(|multiplicity| multiplicity.is_negative()) {
            false if period.is_none() => Err(Error::unknown(format!(
                "there is no antirod shorter than {reach}, but no proof that there is none"
            ))),
            has_antirod => Ok(!has_antirod),
        }
    }

    /// The union R ∪ S, with series C_R + C_S.
    pub fn union(&self, other: &Self) -> Result<Self> {
        Ok(Self::with_factor(self.factor.try_sub(&other.rod_series())?))
    }

    /// The concatenation RS, with series C_R · C_S.
    pub fn concat(&self, other: &Self) -> Result<Self> {
        Ok(Self::with_factor(self.rod_series().try_mul(&other.rod_series())?.subtracted_from(1)))
    }

    /// The bar of R: each rod becomes an antirod, and each antirod a rod.
    #[must_use]
    pub fn anti(&self) -> Self {
        Self::with_factor(self.via_factor())
    }

    /// The odd sign swap (Corollary 5.4), with series C(−x).
    #[must_use]
    pub fn swap(&self) -> Self {
        Self::with_factor(self.factor.alternated())
    }

    /// The trains glued into rods, with series 1/(1 − C) − 1.
    pub fn trains(&self) -> Result<Self> {
        Ok(Self::with_factor(self.factor.inverse()?.subtracted_from(2)))
    }

    /// The dual Q* (Definition 7.1), with 1 + C* = 1/(1 + C).
    pub fn dual(&self) -> Result<Self> {
        self.anti().trains()
    }

    /// The reflection, whose counts are these run backwards: 1 − C(x) is reversed.
    ///
    /// # Errors
    /// Unless the rod set is finite, with a single longest rod or antirod.
    pub fn reflect(&self) -> Result<Self> {
        let factor = self.finite_factor("reflection, which starts from the longest rod,")?;
        if !factor.leading().is_unit() {
            return Err(Error::domain(format!(
                "reflection needs a single longest rod, and there are {}",
                factor.leading().abs()
            )));
        }
        Ok(Self::with_factor(factor.reversed().with_positive_start().into()))
    }
}

pub(super) fn list_of_factor(factor: &Poly) -> RodList {
    RodList::from_sorted(factor.support().skip(1).map(|(length, term)| (length, -term.to_bigint())))
}

/// Checks that `series`, called `name`, has integer coefficients and the given constant term.
fn integer_series(series: RationalFunction, constant: i64, name: &str) -> Result<RationalFunction> {
    let (top, bottom) = (series.numerator().term(0), series.denominator().term(0));
    if !bottom.is_zero() && *top != bottom * &constant.into() {
        return Err(wrong_constant(name, constant, &top.over(bottom)));
    }
    Ok(Recurrence::new(series)?.into())
}

pub(super) fn wrong_constant(name: &str, wanted: i64, found: &num_rational::BigRational) -> Error {
    Error::domain(format!("{name} must have constant term {wanted}, and has {found}"))
}
