//! Primality and integer factorization.

use flint_sys::{
    fmpz::*, fmpz_factor::*, fmpz_types::fmpz_factor_struct, limb_types::n_factor_t, ulong_extras::*,
};

use super::{Integer, array, runtime::enter};

pub(crate) fn is_word_prime(number: u64) -> bool {
    enter();
    // SAFETY: defined for every word.
    unsafe { n_is_prime(number) != 0 }
}

/// The primes of a positive word with their exponents, smallest first.
pub(crate) fn word_factors(number: u64) -> Vec<(u64, u32)> {
    assert!(number > 0, "zero has no factorization");
    enter();
    let mut found = n_factor_t::default();
    // SAFETY: a zeroed `n_factor_t` is an empty one, and the number is positive.
    unsafe { n_factor(&mut found, number, 1) };
    let mut factors: Vec<_> = (0..found.num as usize).map(|i| (found.p[i], found.exp[i] as u32)).collect();
    factors.sort_unstable();
    factors
}

/// Powers whose product is the positive `number`, from a search for primes of up to about `bits`
/// bits. A base may be composite. FLINT's complete factorization is avoided: it has no bound on its
/// time, and writes scratch files.
pub(crate) fn partial_factors(number: &Integer, bits: u32) -> Vec<(Integer, u64)> {
    assert!(*number > Integer::ZERO && (1..=100).contains(&bits), "no such search");
    enter();
    let mut found = fmpz_factor_struct::default();
    // SAFETY: the effort is within FLINT's table. `found` is initialised, filled with `num` factors
    // and exponents, copied, and cleared.
    unsafe {
        fmpz_factor_init(&mut found);
        fmpz_factor_smooth(&mut found, number.raw(), bits.into(), 0);
        let bases = array(found.p.cast::<Integer>(), found.num).iter().cloned();
        let factors = bases.zip(array(found.exp, found.num).iter().copied()).collect();
        fmpz_factor_clear(&mut found);
        factors
    }
}

impl Integer {
    /// False only for numbers that are certainly not prime.
    pub(crate) fn is_probable_prime(&self) -> bool {
        enter();
        // SAFETY: reads a valid integer above 1.
        *self > Self::ONE && unsafe { fmpz_is_probabprime(self.raw()) } != 0
    }

    /// Whether this is prime, with proof.
    pub(crate) fn is_prime(&self) -> bool {
        // SAFETY: reads a valid integer above 1.
        self.is_probable_prime() && unsafe { fmpz_is_prime(self.raw()) } == 1
    }
}
