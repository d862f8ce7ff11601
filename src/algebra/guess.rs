//! From terms to the shortest recurrence: Berlekamp–Massey modulo primes, confirmed exactly.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::{
    RationalFunction, Recurrence,
    words::{filter_primes, inverse_mod},
};
use crate::{
    Limit, Result,
    flint::{Integer, Poly, WordPoly},
    limits::Meter,
};

/// The shortest integer recurrence that fits some terms. For the terms after them it is a conjecture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess {
    /// The whole sequence, with the first term given as a(0).
    pub recurrence: Recurrence,
    /// n − 2L for n terms of linear complexity L: how many terms confirm the guess beyond those that fix it.
    pub spare_terms: usize,
}

/// Why no recurrence was guessed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoGuess {
    /// No integer recurrence fits with the required number of terms to spare.
    TooFewTerms,
    /// The shortest recurrence fits with terms to spare, but has a coefficient that is not an integer.
    FractionalCoefficients,
}

impl Recurrence {
    /// The shortest integer recurrence that fits `terms` with at least `spare` of them to spare.
    ///
    /// It is found modulo primes and confirmed exactly on every term. A refusal is exact too: an integer
    /// recurrence would show modulo every prime.
    ///
    /// ```
    /// use rodset::{algebra::Recurrence, BigInt};
    ///
    /// let terms = [2, 1, 3, 4, 7, 11, 18].map(BigInt::from);
    /// let guess = Recurrence::guess(&terms, 2)?.expect("three terms to spare");
    /// assert_eq!(guess.recurrence.signature(), [1, 1].map(BigInt::from));
    /// # Ok::<(), rodset::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past a limit.
    pub fn guess(terms: &[BigInt], spare: usize) -> Result<Result<Guess, NoGuess>> {
        guess(
            &Poly::from_integers(terms.iter().map(Integer::from).collect()),
            terms.len(),
            spare,
            filter_primes(),
        )
    }
}

/// What the primes that agree on one linear complexity say of the denominator.
struct Evidence {
    denominator: Poly,
    modulus: Integer,
    primes: usize,
}

pub(super) fn guess(
    terms: &Poly,
    count: usize,
    spare: usize,
    primes: impl Iterator<Item = u64>,
) -> Result<Result<Guess, NoGuess>> {
    let mut meter = Meter::new(Limit::Work, "the work of guessing");
    let mut by_complexity = BTreeMap::<usize, Evidence>::new();
    for prime in primes {
        meter.spend(count as f64 * (1000.0 + terms.height() as f64 / 64.0))?;
        let residues: Vec<u64> = (0..count).map(|index| terms.term(index).residue(prime)).collect();
        let found = WordPoly::berlekamp_massey(prime, &residues);
        let Some(found) = found.filter(|found| (2 * (found.len() - 1)).saturating_add(spare) <= count) else {
            return Ok(Err(NoGuess::TooFewTerms));
        };
        let complexity = found.len() - 1;
        let image = WordPoly::new(prime, found.terms().iter().rev().copied());
        let image = image.scaled(inverse_mod(image.term(0), prime));
        let Some(evidence) = by_complexity.get_mut(&complexity) else {
            by_complexity
                .insert(complexity, Evidence { denominator: image.lift(), modulus: prime.into(), primes: 1 });
            continue;
        };
        let combined = image.combine(&evidence.denominator, &evidence.modulus);
        let is_stable = combined == evidence.denominator;
        *evidence = Evidence {
            denominator: combined,
            modulus: &evidence.modulus * &prime.into(),
            primes: evidence.primes + 1,
        };
        let candidate = match is_stable {
            true => Some(evidence.denominator.clone()),
            false => evidence.primes.is_power_of_two().then(|| cleared_fractions(evidence)).flatten(),
        };
        let Some(denominator) = candidate else { continue };
        let numerator = terms.mul_low(&denominator, count)?;
        if numerator.len() <= complexity {
            if !denominator.term(0).is_one() {
                return Ok(Err(NoGuess::FractionalCoefficients));
            }
            // A common factor would give a shorter recurrence, modulo the primes too.
            let recurrence = Recurrence::new(RationalFunction::from_coprime(numerator, denominator))?;
            return Ok(Ok(Guess { recurrence, spare_terms: count - 2 * complexity }));
        }
    }
    unreachable!("the primes do not run out")
}

/// The denominator read as small fractions, and multiplied by their common denominator.
fn cleared_fractions(evidence: &Evidence) -> Option<Poly> {
    let Evidence { denominator, modulus, .. } = evidence;
    let mut scale = Integer::ONE;
    for term in denominator.terms() {
        scale = &scale * &(term * &scale).as_fraction_mod(modulus)?.1;
        if 2 * scale.bits() > modulus.bits() {
            return None;
        }
    }
    let cleared = denominator.terms().iter().map(|term| (term * &scale).as_fraction_mod(modulus));
    let cleared: Option<Vec<_>> =
        cleared.map(|fraction| fraction.filter(|f| f.1.is_one()).map(|f| f.0)).collect();
    Some(Poly::from_integers(cleared?).primitive_part())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::words::primes_from;

    #[test]
    fn primes_that_shorten_the_recurrence_do_not_mislead() {
        let truth = Recurrence::from_initial([30, -7, 210], [2310, 4620, 30030]).unwrap();
        let found = guess(&truth.head(9).unwrap(), 9, 2, primes_from(3)).unwrap().unwrap();
        assert_eq!((found.recurrence, found.spare_terms), (truth, 3));
    }
}
