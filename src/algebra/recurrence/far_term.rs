//! One far term, without the terms before it.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::{ToPrimitive, Zero};

use super::Recurrence;
use crate::{
    Limit, Result,
    algebra::{CyclotomicProduct, division::positive_modulus},
    flint::{Integer, Poly, WordPoly},
    limits::{check_bits, check_dense},
};

impl Recurrence {
    /// The term a(n), exactly.
    ///
    /// Cost: O(log n) polynomial products, by Bostan and Mori's halving; or by Fiduccia's powering where
    /// the growth is polynomial, so that a(10¹⁸) is then immediate.
    ///
    /// # Errors
    /// If the term is past the memory limit.
    pub fn at(&self, index: impl Into<BigUint>) -> Result<BigInt> {
        let (top, bottom, index) = self.strand(index.into());
        if top.is_zero() || bottom.is_one() {
            return Ok(index.to_usize().map_or(BigInt::ZERO, |index| top.coefficient(index)));
        }
        let start = (top.len() + 1).saturating_sub(bottom.len());
        if index > BigUint::from(start + 4 * bottom.len()) {
            if let Some(factors) = bottom.as_cyclotomic_product()? {
                return Ok(by_powering(&top, &bottom, &factors, start, index - start)?.to_bigint());
            }
            // Dimitrov's theorem: some root has modulus at least 2^(1/4d).
            check_bits(size(&index) / (4 * bottom.len()) as f64, "the term")?;
        }
        Ok(by_halving(&Integers, top, bottom, index)?.coefficient(0))
    }

    /// The term a(n), reduced into `0..modulus`. The modulus need not be prime.
    ///
    /// Cost: O(log n) polynomial products modulo M.
    ///
    /// # Errors
    /// If the modulus is zero, or past a limit.
    pub fn at_mod(&self, index: impl Into<BigUint>, modulus: impl Into<BigUint>) -> Result<BigInt> {
        let modulus = positive_modulus(&modulus.into())?;
        let (top, bottom, index) = self.strand(index.into());
        check_dense(bottom.len() as f64, 2.0 * modulus.bits() as f64, "the recurrence")?;
        let step = (bottom.len() as u64 * modulus.bits().max(64) + index.bits() / 64) as f64;
        Limit::Work.check(index.bits() as f64 * step * 2.0, "the term")?;
        match modulus.to_u64() {
            Some(1) => Ok(BigInt::ZERO),
            Some(word) => {
                let (top, bottom) = (WordPoly::reduce(&top, word), WordPoly::reduce(&bottom, word));
                Ok(by_halving(&Words, top, bottom, index)?.term(0).into())
            }
            None => {
                let (top, bottom) = (top.reduced(&modulus), bottom.reduced(&modulus));
                Ok(by_halving(&Modulo(&modulus), top, bottom, index)?.reduced(&modulus).coefficient(0))
            }
        }
    }

    /// If Q is a polynomial in x^k, only every k-th term of P bears on a(n).
    fn strand(&self, index: BigUint) -> (Poly, Poly, BigUint) {
        let stride = self.denominator().stride();
        let (index, residue) = index.div_rem(&stride.into());
        let residue = residue.to_usize().unwrap_or(0);
        (self.numerator().every(stride, residue), self.denominator().every(stride, 0), index)
    }
}

fn size(index: &BigUint) -> f64 {
    index.to_f64().unwrap_or(f64::INFINITY)
}

/// The term `offset` after `start`, from x^offset modulo the characteristic polynomial.
///
/// Halving would not do here: it makes roots of unity coincide, and the coefficients binomial in size.
fn by_powering(
    top: &Poly,
    bottom: &Poly,
    factors: &CyclotomicProduct,
    start: usize,
    offset: BigUint,
) -> Result<Integer> {
    let offset = if factors.largest_multiplicity() == 1 { offset % factors.order() } else { offset };
    if let Some(near) = offset.to_usize().filter(|&near| near <= 4 * bottom.len()) {
        return Ok(top.series_quotient(bottom, start + near + 1)?.term(start + near).clone());
    }
    let growth = (factors.largest_multiplicity() - 1) as f64 * offset.bits() as f64;
    check_dense(bottom.len() as f64, growth, "the term")?;
    Limit::Work.check(offset.bits() as f64 * bottom.len() as f64 * (growth + 64.0), "the term")?;
    let head = top.series_quotient(bottom, start + bottom.len())?;
    let mut term = Integer::ZERO;
    for (lag, weight) in bottom.reversed().power_of_x(&offset)?.support() {
        term.add_product(weight, head.term(start + lag));
    }
    Ok(term)
}

/// Polynomials over some ring, as far as halving needs them.
trait Ring {
    type Poly;
    fn halves(&self, poly: &Self::Poly) -> [Self::Poly; 2];
    /// The first `length` terms of a·b − x^shift·c·d, where the shift is 0 or 1.
    fn cross(&self, factors: [&Self::Poly; 4], shift: bool, length: usize) -> Result<Self::Poly>;
    fn check_growth(&self, _bottom: &Self::Poly, _index: &BigUint) -> Result<()> {
        Ok(())
    }
}

/// A polynomial whose constant term is the coefficient of x^index in top/bottom.
///
/// P(x)/Q(x) = P(x)Q(−x)/V(x²), and only the half of the numerator with the index's parity matters.
fn by_halving<R: Ring>(
    ring: &R,
    mut top: R::Poly,
    mut bottom: R::Poly,
    mut index: BigUint,
) -> Result<R::Poly> {
    while !index.is_zero() {
        ring.check_growth(&bottom, &index)?;
        let ([top_even, top_odd], [even, odd]) = (ring.halves(&top), ring.halves(&bottom));
        let is_odd = index.bit(0);
        index >>= 1;
        let length = index.to_usize().map_or(usize::MAX, |index| index.saturating_add(1));
        top = match is_odd {
            true => ring.cross([&top_odd, &even, &top_even, &odd], false, length)?,
            false => ring.cross([&top_even, &even, &top_odd, &odd], true, length)?,
        };
        bottom = ring.cross([&even, &even, &odd, &odd], true, length)?;
    }
    Ok(top)
}

struct Integers;

impl Ring for Integers {
    type Poly = Poly;

    fn halves(&self, poly: &Poly) -> [Poly; 2] {
        [poly.every(2, 0), poly.every(2, 1)]
    }

    fn cross(&self, [a, b, c, d]: [&Poly; 4], shift: bool, length: usize) -> Result<Poly> {
        let shift = usize::from(shift);
        Ok(a.mul_low(b, length)?.minus(&c.mul_low(d, length - shift)?.shifted(shift)?))
    }

    fn check_growth(&self, bottom: &Poly, index: &BigUint) -> Result<()> {
        // The j-th coefficient is at most (dρ)^j, which bounds the growth rate ρ from below.
        let rates = bottom.support().skip(1).map(|(j, term)| (term.bits() - 1) as f64 / j as f64);
        let rate = rates.fold(0.0, f64::max) - (bottom.len() as f64).log2();
        if rate > 0.0 { check_bits(rate * size(index), "the term") } else { Ok(()) }
    }
}

struct Modulo<'a>(&'a Integer);

impl Ring for Modulo<'_> {
    type Poly = Poly;

    fn halves(&self, poly: &Poly) -> [Poly; 2] {
        Integers.halves(poly)
    }

    fn cross(&self, factors: [&Poly; 4], shift: bool, length: usize) -> Result<Poly> {
        Ok(Integers.cross(factors, shift, length)?.reduced(self.0))
    }
}

struct Words;

impl Ring for Words {
    type Poly = WordPoly;

    fn halves(&self, poly: &WordPoly) -> [WordPoly; 2] {
        [poly.every_other(0), poly.every_other(1)]
    }

    fn cross(&self, [a, b, c, d]: [&WordPoly; 4], shift: bool, length: usize) -> Result<WordPoly> {
        let second = c.product(d, length - usize::from(shift));
        Ok(a.product(b, length).minus(&if shift { second.shifted() } else { second }))
    }
}
