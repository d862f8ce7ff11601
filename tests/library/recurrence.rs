use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use proptest::{collection::vec, prelude::*};
use rodset::{
    BigInt, BigUint, Expansion, RodSet,
    algebra::{CyclotomicProduct, NoGuess, Periodicity, Poly, RationalFunction, Recurrence},
};

use crate::{plain, support::*};

fn cyclotomic_rods() -> impl Strategy<Value = RodSet> {
    (vec((1u64..13, 1usize..3), 0..4), vec(-2i64..3, 0..9)).prop_map(|(factors, top)| {
        let bottom = RodSet::from_cyclotomic(&CyclotomicProduct::new(factors).unwrap()).unwrap();
        RodSet::from_factor(bottom.factor() / RationalFunction::from(Poly::new([vec![1], top].concat())))
            .unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn every_way_to_a_count_agrees_with_stepping(rods in prop_oneof![any_rods(), cyclotomic_rods(), small_rods(60, 1)], n in 0usize..160, modulus in coefficient()) {
        let (counts, expected) = (rods.counts(), plain::counts(&rods, n + 1));
        prop_assert_eq!(&counts.first(n + 1).unwrap(), &expected);
        prop_assert_eq!(&counts.terms().take(n + 1).collect::<Vec<_>>(), &expected);
        prop_assert_eq!(&counts.at(n).unwrap(), &expected[n]);
        let modulus = modulus.magnitude() + 1u8;
        let residues: Vec<_> = expected.iter().map(|count| count.mod_floor(&modulus.clone().into())).collect();
        prop_assert_eq!(&counts.at_mod(n, modulus.clone()).unwrap(), &residues[n]);
        prop_assert_eq!(&counts.first_mod(n + 1, modulus.clone()).unwrap(), &residues);
        prop_assert_eq!(counts.terms_mod(modulus).unwrap().take(n + 1).collect::<Vec<_>>(), residues);
    }

    #[test]
    fn far_terms_by_powering_and_by_halving_agree(rods in cyclotomic_rods(), n in any::<u64>()) {
        let prime = 1_000_000_007u32;
        prop_assert_eq!(rods.counts().at(n).unwrap().mod_floor(&prime.into()), rods.counts().at_mod(n, prime).unwrap());
    }

    #[test]
    fn decimal_terms_agree_with_stepping(
        signature in vec(prop_oneof![3 => -2i64..3, 1 => 499_999_998i64..500_000_002, 1 => -1_000_000_001i64..-999_999_997], 0..4),
        initial in vec(prop_oneof![coefficient(), (0u32..4, -1i64..2, -1i64..2).prop_map(|(limbs, sign, offset)| BigInt::from(10).pow(9 * limbs) * sign + offset)], 4..7),
    ) {
        let sequence = Recurrence::from_initial(signature, initial).unwrap();
        let expected: Vec<_> = sequence.terms().take(80).map(|term| term.to_string()).collect();
        prop_assert_eq!(sequence.decimal_terms().take(80).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn periods_agree_with_the_terms(rods in prop_oneof![cyclotomic_rods(), small_rods(4, 1)]) {
        let counts = plain::counts(&rods, 2200);
        let period = (1..=1000).find(|&p| (100..1100).all(|n| counts[n] == counts[n + p]));
        let preperiod = period.map(|p| (0..100).rfind(|&n| counts[n] != counts[n + p]).map_or(0, |last| last + 1));
        let periodicity = rods.counts().periodicity().unwrap();
        prop_assert_eq!(periodicity.cycle().map(|cycle| (cycle.period.to_usize().unwrap(), cycle.preperiod)), period.zip(preperiod));
        let antiperiod = (1..=1000).find(|&k| (100..1100).all(|n| counts[n] == -&counts[n + k]));
        for (expansion, length) in [(Expansion::to_period(&rods), period), (Expansion::to_antiperiod(&rods), antiperiod)] {
            let expansion = expansion.unwrap();
            prop_assert!(expansion.as_ref().is_none_or(|expansion| expansion.via().is_finite()));
            prop_assert_eq!(expansion.and_then(|expansion| expansion.target().max_length()), length);
        }
    }

    #[test]
    fn periods_modulo_m_agree_with_stepping(bottom in small_rods(3, 6), top in vec(-4i64..5, 0..7), stride in 1u64..4, modulus in 1i64..40) {
        let bottom = bottom.factor().compose(&Poly::x().pow(stride).unwrap().into()).unwrap();
        let rods = RodSet::from_factor(bottom / RationalFunction::from(Poly::new([vec![1], top].concat()))).unwrap();
        let cycle = rods.counts().period_mod(modulus as u64).unwrap();
        prop_assert_eq!((cycle.preperiod, cycle.period.to_usize().unwrap()), plain::cycle_mod(&rods, modulus));
    }

    #[test]
    fn a_recurrence_is_guessed_from_just_enough_terms(signature in vec(coefficient(), 0..5), initial in vec(coefficient(), 5..8)) {
        let truth = Recurrence::from_initial(signature, initial).unwrap();
        let terms = truth.first(2 * truth.valid_from() + 2).unwrap();
        let guess = Recurrence::guess(&terms, 2).unwrap().unwrap();
        prop_assert_eq!((guess.recurrence, guess.spare_terms), (truth, 2));
        prop_assert_eq!(Recurrence::guess(&terms, 3).unwrap(), Err(NoGuess::TooFewTerms));
    }

    #[test]
    fn a_guess_fits_every_term(terms in vec(-1i64..2, 0..12), spare in 0usize..3) {
        if let Ok(guess) = Recurrence::guess(&big(&terms), spare).unwrap() {
            prop_assert_eq!(guess.recurrence.first(terms.len()).unwrap(), big(&terms));
            prop_assert_eq!(guess.spare_terms + 2 * guess.recurrence.valid_from(), terms.len());
        }
    }

    #[test]
    fn the_growth_rate_is_the_largest_eigenvalue(rods in small_rods(6, 3)) {
        let (counts, growth) = (plain::counts(&rods, 2012), rods.counts().growth().unwrap());
        let size = |n: usize| counts[n..n + 12].iter().map(|count| count.abs().bits()).max().unwrap() as f64;
        prop_assert!(growth.lower <= growth.upper && ((size(2000) - size(1000)) / 1000.0 - growth.rate().log2()).abs() < 0.012);
    }
}

#[test]
fn cheap_far_terms_are_not_refused_and_huge_ones_are() {
    let far = BigUint::from(10u8).pow(18);
    assert_eq!(rods("[1,1,-2]").counts().at(far.clone()).unwrap(), BigInt::from(&far + 1u8));
    assert_eq!(rods("[1,-2]").counts().at(far.clone()).unwrap(), BigInt::from(-1));
    assert_eq!(rods("[2^3]").counts().at(&far + 1u8).unwrap(), BigInt::ZERO);
    refuses(rods("[1,2]").counts().at(far.clone()), "memory limit");
    refuses(rods("[97,100000]").counts().at(far), "memory limit");
    refuses(rods("[1,2]").counts().at_mod(5u8, 0u8), "modulus");
}

#[test]
fn each_reason_for_no_period_is_told_apart() {
    let periodicity = |text| rods(text).counts().periodicity().unwrap();
    assert!(matches!(periodicity("[1,1,-2]"), Periodicity::RepeatedFactor { .. }));
    assert_eq!(periodicity("[1,2]"), Periodicity::NonCyclotomicFactor);
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59];
    let long =
        RodSet::from_cyclotomic(&CyclotomicProduct::new(primes.map(|prime| (prime, 1))).unwrap()).unwrap();
    assert_eq!(
        long.counts().periodicity().unwrap().cycle().unwrap().period.to_string(),
        "1922760350154212639070"
    );
}

#[test]
fn periods_modulo_large_m_come_from_factorizations() {
    let period = |text, modulus: BigUint| {
        rods(text).counts().period_mod(modulus).map(|cycle| cycle.period.to_string())
    };
    assert_eq!(period("[1,2]", 1_000_000_000u32.into()).unwrap(), "1500000000");
    assert_eq!(period("[1,2]", 1_000_000_007u32.into()).unwrap(), "2000000016");
    assert_eq!(period("[1,127]", 2u8.into()).unwrap(), ((1u128 << 127) - 1).to_string());
    assert_eq!(period("Phi(105)", (BigUint::from(1u8) << 127) - 1u8).unwrap(), "105");
    let quick = rodset::Limits::default().with(rodset::Limit::Work, 1_000_000_000);
    refuses(quick.apply(|| period("[1,41]", 998_244_353u32.into())), "too hard to factor");
}

#[test]
fn growth_has_its_order_even_at_a_tie() {
    let growth = |text| {
        rods(text)
            .counts()
            .growth()
            .map(|growth| ((growth.rate() * 1e6).round() / 1e6, growth.order))
            .unwrap()
    };
    assert_eq!(growth("(1-x-x^2)*(1+x-x^2)^2"), (1.618034, 1));
    assert_eq!(growth("(1-2x)*(1-x-x^2)^3"), (2.0, 0));
    assert_eq!(growth("(1-x)^3*(1+x)"), (1.0, 2));
    assert_eq!(growth("[3^8]"), (2.0, 0));
    assert_eq!(growth("[]"), (0.0, 0));
    // These two rates differ only in the 60th digit.
    assert_eq!(growth("(1-(10^60+1)x)*(1-10^60 x)^2").1, 0);
}

#[test]
fn the_companion_matrix_steps_the_counts() {
    let counts = rods("[1^2,-3]").counts();
    let (terms, matrix) = (counts.first(4).unwrap(), counts.companion_matrix().unwrap());
    let state = |n: usize| nalgebra::DVector::from_iterator(3, terms[n..n + 3].iter().rev().cloned());
    assert_eq!(matrix * state(0), state(1));
}

#[test]
fn unusual_sequences_are_guessed_or_declined() {
    let guess =
        |terms: &[i64]| Recurrence::guess(&big(terms), 2).unwrap().map(|guess| guess.recurrence.to_string());
    assert_eq!(guess(&[0; 4]).unwrap(), "0");
    assert_eq!(guess(&[7, 5, 0, 0, 0, 0]).unwrap(), "7 + 5*x");
    assert_eq!(guess(&[0, 0, 1, 2, 4, 8, 16, 32]).unwrap(), "x^2/(1 - 2*x)");
    assert_eq!(guess(&[0, 0, 0, 0, 0, 1]), Err(NoGuess::TooFewTerms));
    assert_eq!(guess(&[64, 32, 16, 8, 4, 2, 1]), Err(NoGuess::FractionalCoefficients));
}
