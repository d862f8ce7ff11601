//! Expansions: 1 − C_S = (1 − C_R)(1 + C_Q).

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::RodSet;
use crate::{Error, Limit, Result, algebra::Recurrence};

/// A true statement "R expands to S via Q" (Theorem 6.3). Any two of the three give the third.
///
/// Each operation fails only past a [limit](crate::Limits), unless it says otherwise.
///
/// ```
/// use rodset::Expansion;
///
/// let expansion = Expansion::by(&"[1, 2]".parse()?, &"[2]".parse()?)?;
/// assert_eq!(expansion.to_string(), "[1, 2] expands to [1, 3, 4] via [2]");
/// assert_eq!(expansion.exchange().to_string(), "[-2] expands to [1, 3, 4] via [-1, -2]");
/// # Ok::<(), rodset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expansion {
    source: RodSet,
    via: RodSet,
    target: RodSet,
}

impl Expansion {
    /// The expansion with all three given.
    ///
    /// # Errors
    /// If it is false.
    pub fn new(source: &RodSet, via: &RodSet, target: &RodSet) -> Result<Self> {
        let expansion = Self::by(source, via)?;
        if expansion.target != *target {
            return Err(Error::domain("the expansion is false: (1 - C_R)(1 + C_Q) is not 1 - C_S"));
        }
        Ok(expansion)
    }

    /// Finds S from R and Q.
    pub fn by(source: &RodSet, via: &RodSet) -> Result<Self> {
        // 1 + C_Q is 2 − (1 − C_Q).
        let target = RodSet::with_factor(source.factor().times_difference(2, via.factor())?);
        Ok(Self { source: source.clone(), via: via.clone(), target })
    }

    /// Finds Q from R and S.
    pub fn between(source: &RodSet, target: &RodSet) -> Result<Self> {
        let via = RodSet::with_factor(target.factor().try_div(source.factor())?).anti();
        Ok(Self { source: source.clone(), via, target: target.clone() })
    }

    /// Finds R from Q and S.
    pub fn onto(via: &RodSet, target: &RodSet) -> Result<Self> {
        Ok(Self::between(&via.anti(), target)?.exchange())
    }

    /// The expansion behind a sequence 1, ℓ₁, ℓ₂, … that starts with `initial` and then follows the
    /// recursion of `target` (the end of section 5). Its Q holds the initial conditions.
    ///
    /// # Errors
    /// If `target` is infinite, or there are fewer than max S initial terms.
    pub fn from_initial_conditions<T: Into<BigInt>>(
        target: &RodSet,
        initial: impl IntoIterator<Item = T>,
    ) -> Result<Self> {
        let signature = target
            .finite_factor("a recursion with initial conditions")?
            .coefficients()
            .skip(1)
            .map(|term| -term);
        Self::between(&RodSet::counted_by_one_then(&Recurrence::from_initial(signature, initial)?)?, target)
    }

    /// The finite-Q expansion to `[p]`, with p least, if the counts are eventually periodic (Theorem 9.2).
    pub fn to_period(source: &RodSet) -> Result<Option<Self>> {
        let periodicity = source.counts().periodicity()?;
        periodicity.cycle().map(|cycle| Self::to_one_rod(source, &cycle.period, 1)).transpose()
    }

    /// The finite-Q expansion to `[-k]`, with k least, if there is one (Theorem 9.3).
    pub fn to_antiperiod(source: &RodSet) -> Result<Option<Self>> {
        let antiperiod = source.counts().periodicity()?.factors().and_then(|factors| factors.antiperiod());
        antiperiod.map(|length| Self::to_one_rod(source, &length, -1)).transpose()
    }

    fn to_one_rod(source: &RodSet, length: &BigUint, sign: i8) -> Result<Self> {
        Limit::Degree.check(length.to_f64().unwrap_or(f64::INFINITY), "the expansion to one rod")?;
        Self::between(source, &RodSet::new([(length.to_usize().unwrap_or(usize::MAX), sign)])?)
    }

    /// R.
    pub fn source(&self) -> &RodSet {
        &self.source
    }

    /// Q.
    pub fn via(&self) -> &RodSet {
        &self.via
    }

    /// S.
    pub fn target(&self) -> &RodSet {
        &self.target
    }

    /// Whether R, Q and S are all finite (Definition 10.1).
    pub fn is_finite(&self) -> bool {
        self.source.is_finite() && self.via.is_finite() && self.target.is_finite()
    }

    /// D(n, R, S): by how much the counts of R miss the recursion of S. It is C(n, Q) (Theorem 3.3).
    pub fn discrepancies(&self) -> Recurrence {
        self.via.multiplicities()
    }

    /// The bar of Q expands to S via the bar of R (Corollary 5.3).
    #[must_use]
    pub fn exchange(&self) -> Self {
        Self { source: self.via.anti(), via: self.source.anti(), target: self.target.clone() }
    }

    /// The odd sign swap of all three (Corollary 5.4).
    #[must_use]
    pub fn swap(&self) -> Self {
        Self { source: self.source.swap(), via: self.via.swap(), target: self.target.swap() }
    }

    /// S expands to R via Q* (Theorem 7.2).
    pub fn dual(&self) -> Result<Self> {
        Ok(Self { source: self.target.clone(), via: self.via.dual()?, target: self.source.clone() })
    }

    /// This expansion followed by `next` (Corollary 5.6).
    ///
    /// # Errors
    /// Unless `next` starts where this one ends.
    pub fn then(&self, next: &Self) -> Result<Self> {
        if self.target != next.source {
            return Err(Error::domain("the second expansion does not start where the first ends"));
        }
        let via = RodSet::with_factor(self.via.via_factor().try_mul(&next.via.via_factor())?).anti();
        Ok(Self { source: self.source.clone(), via, target: next.target.clone() })
    }
}
