//! The growth of a sequence, certified by Arb.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Recurrence;
use crate::{
    Limit, Result,
    flint::{Ball, ComplexBall, Poly},
};

/// How fast a sequence grows: |a(n)| / (n^k ρⁿ) is bounded and does not tend to 0.
///
/// ρ is 0 for a sequence that ends, and exactly 1 when every factor of the denominator is cyclotomic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Growth {
    /// A certified lower bound on the rate ρ.
    pub lower: BigRational,
    /// A certified upper bound on ρ, which agrees with the lower to about 30 digits or more.
    pub upper: BigRational,
    /// The polynomial order k: one less than the largest multiplicity of a dominant root.
    pub order: usize,
}

impl Growth {
    /// The rate as a float.
    pub fn rate(&self) -> f64 {
        self.lower.to_f64().unwrap_or(f64::INFINITY)
    }

    fn exactly(rate: u8, order: usize) -> Self {
        let rate = BigRational::from_integer(rate.into());
        Self { lower: rate.clone(), upper: rate, order }
    }
}

impl Recurrence {
    /// The growth rate and polynomial order.
    ///
    /// Cost: Arb isolates every root of the part of the denominator that is not cyclotomic, in time about
    /// cubic in its degree.
    ///
    /// # Errors
    /// Past the work limit.
    pub fn growth(&self) -> Result<Growth> {
        if self.order() == 0 {
            return Ok(Growth::exactly(0, 0));
        }
        let stride = self.denominator().stride();
        let (cyclotomic, rest) = self.denominator().every(stride, 0).cyclotomic_factors()?;
        if rest.len() == 1 {
            return Ok(Growth::exactly(1, cyclotomic.largest_multiplicity() - 1));
        }
        // By Kronecker's theorem the rest has a root outside the unit circle, so it dominates.
        let mut precision = 128;
        Limit::Work.check((rest.len() as f64).powi(2) * 100.0, "the growth rate")?;
        let mut rivals = rest.reversed().squarefree_factors();
        loop {
            let bounds = rivals
                .iter()
                .map(|(poly, _)| largest_root(poly, stride, precision))
                .collect::<Result<Vec<_>>>()?;
            let lower = bounds.iter().map(|bound| &bound.0).max().expect("there is a factor").clone();
            let upper = bounds.iter().map(|bound| &bound.1).max().expect("there is a factor").clone();
            let leaders = rivals.into_iter().zip(&bounds).filter(|(_, bound)| bound.1 >= lower);
            let (leaders, lowest): (Vec<_>, Vec<_>) = leaders.map(|(rival, bound)| (rival, &bound.0)).unzip();
            rivals = leaders;
            let spread = &upper - lowest.into_iter().min().expect("the leader is kept");
            if rivals.len() == 1 || is_tie(&rivals, &spread, &upper, stride) {
                let order = rivals.iter().map(|rival| rival.1 - 1).max().unwrap_or(0);
                return Ok(Growth { lower, upper, order });
            }
            precision *= 4;
        }
    }
}

/// Bounds on ρ^(1/`index`), where ρ is the largest modulus of a root of the squarefree `poly`.
fn largest_root(poly: &Poly, index: usize, precision: usize) -> Result<(BigRational, BigRational)> {
    let stride = poly.stride();
    let roots = poly.every(stride, 0).isolated_roots(precision, "the growth rate")?;
    let largest = roots.iter().map(ComplexBall::abs).reduce(|a, b| a.max(&b));
    let bounds = largest.and_then(|largest: Ball| largest.root((index * stride) as u64).bounds());
    bounds.ok_or_else(|| Limit::Memory.passed("the bounds on the growth rate are too long"))
}

/// Whether rates within `spread` of each other must be equal.
///
/// With R the largest root modulus, the difference of two squared moduli is an algebraic integer of degree
/// D ≤ (d₁d₂)² whose conjugates are at most 2R². If it is not zero, it is at least (2R²)^(1 − D).
fn is_tie(rivals: &[(Poly, usize)], spread: &BigRational, upper: &BigRational, stride: usize) -> bool {
    let log2_above = |value: &BigRational| value.numer().bits() as f64 - value.denom().bits() as f64 + 1.0;
    let mut degrees: Vec<f64> = rivals.iter().map(|rival| rival.0.len() as f64 - 1.0).collect();
    degrees.sort_by(|a, b| b.total_cmp(a));
    // The rates are the stride-th roots of the moduli; Cauchy's bound holds for the moduli themselves.
    let cauchy = rivals.iter().map(|rival| rival.0.height()).max().unwrap_or(0) as f64 + 1.0;
    let conjugate_bits = 1.0 + 2.0 * cauchy.min(log2_above(upper) * stride as f64);
    let difference_bits = log2_above(spread) + (2.0 * stride as f64).log2() + conjugate_bits;
    spread.numer().bits() == 0 || difference_bits < -(degrees[0] * degrees[1]).powi(2) * conjugate_bits
}
