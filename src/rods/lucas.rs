//! Lucas rod sets (section 11).

use std::ops::ControlFlow;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{Hit, RodList, RodSet};
use crate::{
    Error, Limit, Result,
    algebra::{Poly, Recurrence},
};

/// A rod set `[[1^s, 2^t]]` with s and t coprime and non-zero, and no zero count (Definition 11.2).
///
/// ```
/// use rodset::rods::LucasRodSet;
///
/// let lucas = LucasRodSet::new(&"[[1^2, 2^-3]]".parse()?)?;
/// assert_eq!(lucas.expansion(8, 12)?.unwrap().to_string(), "[8^115, 12^1134]");
/// # Ok::<(), rodset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LucasRodSet {
    s: BigInt,
    t: BigInt,
    rods: RodSet,
}

/// The classes of shapes in Theorem 11.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LucasClass {
    /// ⟨a, a + 1⟩.
    Adjacent,
    /// ⟨a, a + 2⟩, when a is even or s = ±1. The paper leaves out s = −1.
    GapOfTwo,
    /// ⟨kd, (k + 1)d⟩ with d > 2.
    Multiples,
}

impl LucasRodSet {
    /// Checks that `rods` is a Lucas rod set.
    ///
    /// # Errors
    /// If it is not, with the reason.
    pub fn new(rods: &RodSet) -> Result<Self> {
        let refuse = |fault: String| Err(Error::domain(format!("not a Lucas rod set: {fault}")));
        let list = rods.to_list().unwrap_or_default();
        let [(1, s), (2, t)] = list.rods() else {
            return refuse("its lengths must be exactly 1 and 2".into());
        };
        let common = Poly::new([s.clone(), t.clone()]).content();
        if !common.is_one() {
            return refuse(format!("the multiplicities {s} and {t} are not coprime: their gcd is {common}"));
        }
        // With s and t coprime, only these two have a zero count.
        if s.magnitude().is_one() && (-t).is_one() {
            return refuse("it is periodic, and the count F(2) is zero".into());
        }
        Ok(Self { s: s.clone(), t: t.clone(), rods: rods.clone() })
    }

    /// The rod set of the Lucas sequence U(P, Q), for which Uₙ = F(n − 1).
    ///
    /// # Errors
    /// Unless the sequence is regular and not degenerate.
    pub fn from_parameters(p: impl Into<BigInt>, q: impl Into<BigInt>) -> Result<Self> {
        Self::new(&RodSet::new([(1, p.into()), (2, -q.into())])?)
    }

    /// (P, Q) = (s, −t).
    pub fn parameters(&self) -> (BigInt, BigInt) {
        (self.s.clone(), -&self.t)
    }

    /// The rod set.
    pub fn rod_set(&self) -> &RodSet {
        &self.rods
    }

    /// The first class of Theorem 11.5 that has the shape ⟨a, b⟩.
    pub fn class(&self, a: usize, b: usize) -> Option<LucasClass> {
        match b.checked_sub(a).filter(|_| a > 0)? {
            1 => Some(LucasClass::Adjacent),
            2 => (a.is_multiple_of(2) || self.s.magnitude().is_one()).then_some(LucasClass::GapOfTwo),
            gap => a.is_multiple_of(gap).then_some(LucasClass::Multiples),
        }
    }

    /// The expansion to ⟨a, b⟩ by the formulas of Theorem 11.5, if the shape is in one of its classes.
    ///
    /// # Errors
    /// Past the memory limit.
    pub fn expansion(&self, a: usize, b: usize) -> Result<Option<RodList>> {
        let (Self { s, t, .. }, counts) = (self, self.rods.counts());
        let (alpha, beta) = match self.class(a, b) {
            None => return Ok(None),
            Some(LucasClass::Adjacent) => (counts.at(a)?, t * counts.at(a - 1)?),
            Some(LucasClass::GapOfTwo) => (counts.at(a + 1)? / s, -t * t * counts.at(a - 1)? / s),
            Some(LucasClass::Multiples) => {
                // R expands to [[d^c, (2d)^e]], which is a rod set of the first class in units of d.
                let (d, k) = (b - a, a / (b - a));
                let c = counts.at(d)? + t * counts.at(d - 2)?;
                let e = -Poly::from(-t).pow(d as u64)?.coefficient(0);
                let coarse = Recurrence::from_initial([c.clone(), e.clone()], [BigInt::one(), c])?;
                (coarse.at(k)?, e * coarse.at(k - 1)?)
            }
        };
        Ok(Some(RodList::from_sorted([(a, alpha), (b, beta)])))
    }

    /// Visits the 2-expansions with max S ≤ `up_to` that no class of Theorem 11.5 has, shortest first.
    ///
    /// # Errors
    /// Past a limit.
    pub fn search_outside_classes(
        &self,
        up_to: usize,
        mut visit: impl FnMut(RodList) -> ControlFlow<()>,
    ) -> Result<()> {
        // Every pair of counts is tried, and each is as long as its index.
        Limit::Work
            .check((up_to as f64).powi(2) * (100.0 + up_to as f64 / 8.0), "the search to this bound")?;
        self.rods.search(2, up_to, |hit| match hit {
            Hit::Expansion(target) if self.class(target.rods()[0].0, target.rods()[1].0).is_none() => {
                visit(target)
            }
            _ => ControlFlow::Continue(()),
        })
    }

    /// The exceptions (d, g) to the rule that R expands finitely to the shape ⟨a, a + d⟩ just when d divides a. With
    /// such a pair it also does whenever gcd(a, d) = g. The list is complete.
    ///
    /// With Uₙ = F(n − 1), the shape exists when U_d divides U_(a+d), which by strong divisibility says |U_d| = |U_g|. By
    /// the theorem of Bilu, Hanrot and Voutier, U_d has a prime that no earlier term has once d > 30. That
    /// leaves out only a double root, where |Uₙ| = n.
    ///
    /// # Errors
    /// Past the memory limit.
    pub fn exceptions(&self) -> Result<Vec<(usize, usize)>> {
        const LAST_DEFECTIVE: usize = 30;
        let counts = self.rods.counts().first(LAST_DEFECTIVE)?;
        let pairs =
            (2..=LAST_DEFECTIVE).flat_map(|d| (1..d).filter(move |g| d % g == 0).map(move |g| (d, g)));
        Ok(pairs.filter(|(d, g)| counts[d - 1].magnitude() == counts[g - 1].magnitude()).collect())
    }

    /// The witness of Theorem 11.7 that F(m) divides F(n): the expansion to ⟨n − m, n + 1⟩, whose
    /// shorter rod has multiplicity F(n)/F(m).
    ///
    /// # Errors
    /// Unless m < n and m + 1 divides n + 1; or past the memory limit.
    pub fn divisibility_witness(&self, m: usize, n: usize) -> Result<RodList> {
        let end = n.checked_add(1).filter(|end| m < n && (end % (m + 1)).is_zero());
        let witness = end.map(|end| self.expansion(n - m, end)).transpose()?.flatten();
        witness.ok_or_else(|| {
            Error::domain(format!(
                "Theorem 11.7 needs m < n and m + 1 dividing n + 1, but m = {m} and n = {n}"
            ))
        })
    }
}
