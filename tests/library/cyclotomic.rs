use itertools::iproduct;
use proptest::{collection::vec, prelude::*};
use rodset::{
    BigInt, RodSet,
    algebra::{BorweinTrinomial, CyclotomicProduct, Poly, SparsePoly},
};

use crate::support::*;

/// The cyclotomic factors up to an order, by trial division.
fn by_trial_division(poly: &Poly, largest: u64) -> Vec<(u64, usize)> {
    let multiplicity = |order| {
        let divisor = Poly::cyclotomic(order).unwrap();
        std::iter::successors(Some(poly.clone()), |rest| rest.exact_div(&divisor).unwrap()).count() - 1
    };
    (1..=largest).map(|order| (order, multiplicity(order))).filter(|factor| factor.1 > 0).collect()
}

fn product() -> impl Strategy<Value = CyclotomicProduct> {
    vec((1u64..70, 1usize..4), 0..5).prop_map(|factors| CyclotomicProduct::new(factors).unwrap())
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn products_are_built_and_recognised(product in product(), place in any::<prop::sample::Index>()) {
        let plain = product.factors().iter().fold(Poly::one(), |poly, &(order, power)| poly * Poly::cyclotomic(order).unwrap().pow(power as u64).unwrap());
        prop_assert_eq!(&product.to_poly().unwrap(), &plain);
        prop_assert_eq!((-&plain).as_cyclotomic_product().unwrap(), Some(product));
        // This differs from the product only by a multiple of the filtering prime.
        let disguise = Poly::new([0x0003_f000_0000_0001i64]) * Poly::x().pow(place.index(plain.coefficients().len()) as u64).unwrap();
        prop_assert_eq!((plain + disguise).as_cyclotomic_product().unwrap(), None);
    }

    #[test]
    fn splitting_agrees_with_trial_division(product in product(), other in poly(7), mirrored in any::<bool>(), stride in 1u64..3) {
        prop_assume!(!other.is_zero());
        let cofactor = if mirrored { &other * other.reversed() } else { other };
        let poly = (product.to_poly().unwrap() * cofactor).compose(&Poly::x().pow(stride).unwrap()).unwrap();
        let (found, rest) = poly.cyclotomic_factors().unwrap();
        prop_assert_eq!(found.factors(), by_trial_division(&poly, 140));
        prop_assert_eq!(found.to_poly().unwrap() * rest, poly);
    }

    #[test]
    fn sparse_divisibility_agrees_with_dense(terms in vec((0u64..90, -1i64..2), 0..9), factor in 1u64..61, order in 1u64..61, other in poly(4)) {
        let dense = SparsePoly::new(terms).to_poly().unwrap() * Poly::cyclotomic(factor).unwrap();
        for order in [order, factor] {
            let divisor = Poly::cyclotomic(order).unwrap();
            // Raising exponents by multiples of the order changes nothing at its roots.
            let huge = SparsePoly::new(SparsePoly::from(&dense).terms().map(|(k, term)| (k + order * k * (1 << 45), term)));
            prop_assert_eq!(huge.has_cyclotomic_factor(order).unwrap(), dense.exact_div(&divisor).unwrap().is_some());
            for divisor in [&divisor * &divisor, &divisor * &other].iter().filter(|divisor| !divisor.is_zero()) {
                for dividend in [dense.clone(), &dense * divisor] {
                    prop_assert_eq!(SparsePoly::from(&dividend).is_divisible_by(divisor).unwrap(), dividend.exact_div(divisor).unwrap().is_some());
                }
            }
        }
    }
}

#[test]
fn a_palindromic_cofactor_is_left_whole() {
    let lehmer = Poly::new([1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]);
    let product = CyclotomicProduct::new([(1, 2), (2, 1), (16, 1), (30, 3), (105, 1), (420, 1)]).unwrap();
    assert_eq!((product.to_poly().unwrap() * &lehmer).cyclotomic_factors().unwrap(), (product, lehmer));
    refuses(Poly::zero().cyclotomic_factors(), "zero polynomial");
}

#[test]
fn huge_sparse_divisions_are_decided_or_refused() {
    let divides = |divisor: &str, dividend: &str| {
        dividend.parse::<SparsePoly>().unwrap().is_divisible_by(&divisor.parse().unwrap())
    };
    assert_eq!(divides("1-x-x^2", "(1-x-x^2)*(1+x^(10^18))"), Ok(true));
    assert_eq!(divides("1-x-x^2", "1-x-x^(10^18)"), Ok(false));
    assert_eq!(divides("(1-x)^2", "(1-x^(10^18))^2"), Ok(true));
    assert_eq!(divides("(1-x)^3", "(1-x^(10^18))^2"), Ok(false));
    assert_eq!(
        "1+x^(10^18)".parse::<SparsePoly>().unwrap().has_cyclotomic_factor(2_000_000_000_000_000_000),
        Ok(true)
    );
}

#[test]
fn borwein_trinomials_agree_with_factorization_up_to_degree_60() {
    for (b, a, first, second) in iproduct!(2..=60u64, 1..60u64, [1, -1], [1, -1]).filter(|(b, a, ..)| a < b) {
        let sparse = SparsePoly::new([(0, 1), (a, first), (b, second)]);
        let (trinomial, dense) = (BorweinTrinomial::new(&sparse).unwrap(), sparse.to_poly().unwrap());
        let factors = dense.factor().unwrap().factors;
        let cyclotomic: Vec<_> =
            factors.iter().filter_map(|factor| Some((factor.cyclotomic?, factor.multiplicity))).collect();
        assert_eq!(trinomial.cyclotomic_factors().factors(), cyclotomic, "{sparse}");
        assert_eq!(trinomial.is_irreducible(), factors.len() == 1, "{sparse}");
        assert!(factors.len() <= cyclotomic.len() + 1, "{sparse}");
        let cofactor = trinomial.cofactor().unwrap();
        assert_eq!(cofactor.terms().len() as u64, trinomial.cofactor_terms(), "{sparse}");
        assert_eq!(cofactor.to_poly().unwrap() * trinomial.cyclotomic_part().to_poly().unwrap(), dense);
    }
}

#[test]
fn borwein_orders_at_huge_exponents_divide() {
    let sparse: SparsePoly = "1 - x^(2*10^17) + x^(4*10^17)".parse().unwrap();
    let factors = BorweinTrinomial::new(&sparse).unwrap().cyclotomic_factors();
    assert_eq!(factors.factors().len(), 18);
    assert!(factors.factors().iter().all(|&(order, _)| sparse.has_cyclotomic_factor(order).unwrap()));
    for (text, cause) in [
        ("1+2x+x^3", "coefficient of x^1 is 2"),
        ("1+x", "number of terms is 2"),
        ("x+x^2+x^3", "constant term"),
    ] {
        refuses(BorweinTrinomial::new(&text.parse().unwrap()), cause);
    }
}

#[test]
fn the_lists_of_periodic_rod_sets_agree_with_a_search() {
    let all = iproduct!(-4..=4, -4..=4, -4..=4, -1..=1)
        .map(|counts| RodSet::new((1..).zip(<[i64; 4]>::from(counts).map(BigInt::from))).unwrap());
    let mut periodic: Vec<_> = all
        .filter(|rods| rods.counts().periodicity().unwrap().cycle().is_some_and(|cycle| cycle.preperiod == 0))
        .map(|rods| rods.to_string())
        .collect();
    let short = CyclotomicProduct::all_up_to_degree(4).unwrap();
    let mut listed: Vec<_> =
        short.iter().map(|product| RodSet::from_cyclotomic(product).unwrap().to_string()).collect();
    periodic.sort();
    listed.sort();
    assert_eq!(listed, periodic);
    let twelve: Vec<_> = CyclotomicProduct::all_up_to_degree(12)
        .unwrap()
        .into_iter()
        .filter(|product| product.order() == 12u8.into())
        .collect();
    assert_eq!(CyclotomicProduct::all_with_order(12).unwrap(), twelve);
    refuses(CyclotomicProduct::all_with_order(720_720), "item limit");
    refuses(CyclotomicProduct::all_up_to_degree(usize::MAX), "item limit");
}
