//! Certified root moduli, from Arb.

use flint_sys::{acb::*, arb::*, arb_fmpz_poly::arb_fmpz_poly_complex_roots, arb_types::arb_struct};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Integer, Poly, runtime::enter, slong};

/// Rational bounds on ρ^(1/`index`), where ρ is the largest modulus of a root of `poly`.
///
/// `poly` is squarefree and does not vanish at 0. The bounds agree to about `precision` bits.
pub(crate) fn largest_root(poly: &Poly, index: u64, precision: usize) -> (BigRational, BigRational) {
    assert!(poly.len() > 1 && !poly.terms()[0].is_zero() && index > 0, "no root to bound");
    assert!(poly.flint_gcd(&poly.derivative()).len() == 1, "Arb never isolates a repeated root");
    enter();
    let (degree, precision) = (slong(poly.len() - 1), slong(precision));
    let (mut lower, mut upper, mut exponent) = (Integer::ZERO, Integer::ZERO, Integer::ZERO);
    let (mut largest, mut modulus) = (arb_struct::default(), arb_struct::default());
    // SAFETY: there is room for `degree` roots, and each ball is initialised and cleared. The roots
    // are isolated and not zero, so the last ball is finite, as reading its ends requires.
    unsafe {
        let (largest, modulus) = (&raw mut largest, &raw mut modulus);
        arb_init(largest);
        arb_init(modulus);
        let roots = _acb_vec_init(degree);
        arb_fmpz_poly_complex_roots(roots, poly.raw(), 0, precision);
        for root in 0..degree as usize {
            acb_abs(modulus, roots.add(root), precision);
            arb_max(largest, largest, modulus, precision);
        }
        arb_root_ui(largest, largest, index, precision);
        assert!(arb_is_finite(largest) != 0, "the roots are too coarse");
        arb_get_interval_fmpz_2exp(lower.raw_mut(), upper.raw_mut(), exponent.raw_mut(), largest);
        _acb_vec_clear(roots, degree);
        arb_clear(modulus);
        arb_clear(largest);
    }
    let exponent = exponent.small().expect("the exponent of a ball held in memory fits a word");
    let scaled = |end: Integer| {
        BigRational::new(end.to_bigint() << exponent.max(0), BigInt::from(1) << (-exponent).max(0))
    };
    (scaled(lower), scaled(upper))
}
