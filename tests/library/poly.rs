use proptest::{collection::vec, prelude::*};
use rodset::{
    BigInt, BigRational, ErrorKind, Limit, Limits,
    algebra::{Poly, RationalFunction, Series, SparsePoly},
};

use crate::{plain, support::*};

fn terms(poly: &Poly) -> Vec<BigInt> {
    poly.coefficients().collect()
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn products_agree_with_schoolbook(a in poly(90), b in poly(90)) {
        prop_assert_eq!(&a * &b, Poly::new(plain::product(&terms(&a), &terms(&b))));
    }

    #[test]
    fn sparse_products_agree_with_schoolbook(a in vec((0u64..200, coefficient()), 0..6), b in vec((0u64..200, coefficient()), 0..6)) {
        let [a, b] = [a, b].map(|terms| SparsePoly::new(terms).to_poly().unwrap());
        prop_assert_eq!(&a * &b, Poly::new(plain::product(&terms(&a), &terms(&b))));
    }

    #[test]
    fn exact_division_undoes_a_product_and_nothing_else(a in poly(30), b in poly(30), multiple in any::<bool>()) {
        prop_assume!(b.degree() > Some(0));
        prop_assert_eq!((&a * &b).exact_div(&b).unwrap(), Some(a.clone()));
        // A remainder that vanishes modulo the filtering prime must still be seen.
        let remainder = Poly::new([if multiple { 0x0003_f000_0000_0001i64 } else { 1 }]);
        prop_assert_eq!((&a * &b + remainder).exact_div(&b).unwrap(), None);
    }

    #[test]
    fn euclidean_division_leaves_a_smaller_remainder(a in poly(60), b in poly(45)) {
        prop_assume!(!b.is_zero());
        let (scale, quotient, remainder) = a.pseudo_div_rem(&b).unwrap();
        prop_assert!(remainder.degree() < b.degree() && scale > BigInt::ZERO);
        prop_assert_eq!(a.div_rem(&b).is_ok(), scale == 1.into());
        prop_assert_eq!(&a * Poly::from(scale), quotient * b + remainder);
    }

    #[test]
    fn the_gcd_holds_every_common_factor(a in poly(8), b in poly(8), common in poly(5)) {
        prop_assume!(!common.is_zero() && !a.is_zero());
        let gcd = (&a * &common).gcd(&(&b * &common)).unwrap();
        prop_assert!(gcd.exact_div(&common).unwrap().is_some());
        let [a, b] = [a, b].map(|poly| (poly * &common).exact_div(&gcd).unwrap().unwrap());
        prop_assert!(a.gcd(&b).unwrap().is_one());
    }

    #[test]
    fn powers_composition_and_values_agree(a in poly(6), b in poly(4), exponent in 0u64..5, point in coefficient()) {
        prop_assert_eq!(a.pow(exponent).unwrap(), (0..exponent).fold(Poly::one(), |power, _| power * &a));
        let horner = |poly: &Poly, at: &BigInt| poly.coefficients().rev().fold(BigInt::ZERO, |sum, term| sum * at + term);
        prop_assert_eq!(a.compose(&b).unwrap().evaluate(&point).unwrap(), horner(&a, &horner(&b, &point)));
        let third = BigRational::new(point, 3.into());
        let value = a.coefficients().rev().fold(BigRational::default(), |sum, term| sum * &third + term);
        prop_assert_eq!(a.evaluate_rational(&third).unwrap(), value);
    }

    #[test]
    fn rational_functions_form_a_field_in_lowest_terms(parts in vec(poly(4), 4), common in poly(3)) {
        prop_assume!(parts[1..].iter().chain([&common]).all(|part| !part.is_zero()));
        let f = RationalFunction::new(&parts[0], &(&parts[1] * &common)).unwrap();
        let g = RationalFunction::new(&parts[2], &(&parts[3] * &common)).unwrap();
        for result in [&f + &g, &f - &g, &f * &g, &f / &g, &f - &f] {
            prop_assert!(result.numerator().gcd(result.denominator()).unwrap().is_one());
            prop_assert_eq!(result.to_string().parse::<RationalFunction>().unwrap(), result);
        }
        prop_assert_eq!(&f + &g - &g, f.clone());
        prop_assert_eq!(&f * &g / &g, f);
    }

    #[test]
    fn factors_multiply_back(parts in vec(poly(5), 1..4), prime in prop_oneof![Just(2u128), Just(17), Just((1 << 89) - 1)]) {
        let f = parts.iter().fold(Poly::cyclotomic(6).unwrap(), |product, part| product * part);
        prop_assume!(!f.is_zero());
        let product = |found: rodset::algebra::Factorization| {
            found.factors.iter().fold(Poly::from(found.content.clone()), |product, factor| product * factor.polynomial.pow(factor.multiplicity as u64).unwrap())
        };
        prop_assert_eq!(product(f.factor().unwrap()), f.clone());
        match f.factor_mod(prime) {
            Ok(found) => prop_assert!((product(found) - &f).content() % prime == BigInt::ZERO),
            Err(_) => prop_assert!(f.content() % prime == BigInt::ZERO),
        }
    }
}

#[test]
fn what_would_abort_flint_is_an_error() {
    let (f, zero) = (Poly::new([1, 1]), Poly::zero());
    refuses(f.exact_div(&zero), "division by zero");
    refuses(f.div_rem(&zero), "division by zero");
    refuses(RationalFunction::new(&f, &zero), "division by zero");
    refuses(f.pow(u64::MAX), "degree limit");
    refuses(f.pow(1_000_000), "memory limit");
    refuses(Poly::new([3]).pow(1 << 60), "memory limit");
    refuses(Poly::cyclotomic(0), "zero");
    refuses(Poly::cyclotomic(u64::MAX), "degree limit");
    refuses(zero.factor(), "zero");
    refuses(f.factor_mod(15u8), "not prime");
    refuses(Poly::x().pow(5_000_000).unwrap().div_rem(&Poly::new([-3, 1])), "memory limit");
    assert_eq!(Poly::new([-1]).pow(u64::MAX).unwrap(), Poly::new([-1]));
}

#[test]
fn limits_apply_within_their_scope_alone() {
    let square = || Poly::new([1; 8]).pow(2);
    let error = Limits::default().with(Limit::Degree, 10).apply(square).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Degree));
    assert_eq!(error.to_string(), "the power has degree 14, past the degree limit of 10");
    assert!(square().is_ok());
}

#[test]
fn values_are_shared_and_dropped_across_threads() {
    fn is_send_and_sync<T: Send + Sync>() {}
    is_send_and_sync::<(
        Poly,
        RationalFunction,
        Series,
        SparsePoly,
        rodset::Expansion,
        rodset::claims::Claim,
        rodset::Error,
    )>();
    let base = std::thread::spawn(|| Poly::new([3, 5]).pow(200).unwrap()).join().unwrap();
    let squares: Vec<Poly> = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(|| &base * &base)).map(|thread| thread.join().unwrap()).to_vec()
    });
    let expected = Poly::new([3, 5]).pow(400).unwrap();
    assert!(std::thread::spawn(move || squares.into_iter().all(|square| square == expected)).join().unwrap());
}
