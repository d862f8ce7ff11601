//! Research with polynomials: which quadrinomials 1 + x^a + x^b + x^c have a cyclotomic factor?

use std::collections::BTreeMap;

use itertools::Itertools;
use rodset::algebra::{Poly, Recurrence, SparsePoly};

fn main() -> rodset::Result<()> {
    let mut tally = BTreeMap::<u64, usize>::new();
    for (a, b, c) in (1..=24).tuple_combinations() {
        let (factors, _) =
            SparsePoly::new([0, a, b, c].map(|exponent| (exponent, 1))).to_poly()?.cyclotomic_factors()?;
        factors.factors().iter().for_each(|&(order, _)| *tally.entry(order).or_default() += 1);
    }
    println!("Up to degree 24, Φn divides this many:");
    println!("{}", tally.iter().map(|(order, count)| format!("Φ{order}: {count}")).join(", "));
    assert!(tally.keys().all(|order| order % 2 == 0), "four roots of unity cancel only in opposite pairs");

    // Lehmer's polynomial has no cyclotomic factor, and a root just outside the unit circle.
    let lehmer: Poly = "1 + x - x^3 - x^4 - x^5 - x^6 - x^7 + x^9 + x^10".parse()?;
    let (factors, cofactor) = (&lehmer * Poly::cyclotomic(105)?).cyclotomic_factors()?;
    assert_eq!(cofactor, lehmer);
    let growth =
        Recurrence::new(rodset::algebra::RationalFunction::new(&Poly::one(), &cofactor)?)?.growth()?;
    println!("Split off {factors}; what is left has largest root {:.12}", growth.rate());
    Ok(())
}
