//! Schoolbook routines on num-bigint, which share no code with the library.

use std::collections::HashMap;

use num_traits::{Num, Zero};
use rodset::{BigInt, RodSet};

pub fn product<T: Num + Clone>(a: &[T], b: &[T]) -> Vec<T> {
    let mut product = vec![T::zero(); a.len() + b.len()];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] = product[i + j].clone() + x.clone() * y.clone();
        }
    }
    product
}

/// The first `count` terms of top/bottom.
pub fn quotient<T: Num + Clone>(top: &[T], bottom: &[T], count: usize) -> Vec<T> {
    let mut terms: Vec<T> = Vec::new();
    for n in 0..count {
        let known = bottom
            .iter()
            .skip(1)
            .zip(terms.iter().rev())
            .fold(T::zero(), |sum, (b, t)| sum + b.clone() * t.clone());
        terms.push((top.get(n).cloned().unwrap_or(T::zero()) - known) / bottom[0].clone());
    }
    terms
}

pub fn counts(rods: &RodSet, count: usize) -> Vec<BigInt> {
    let [top, bottom] = [rods.factor().denominator(), rods.factor().numerator()]
        .map(|poly| poly.coefficients().collect::<Vec<_>>());
    quotient(&top, &bottom, count)
}

/// The preperiod and period of the counts modulo `modulus`, by stepping until a state returns.
pub fn cycle_mod(rods: &RodSet, modulus: i64) -> (usize, usize) {
    let reduce = |poly: &rodset::algebra::Poly| {
        poly.coefficients().map(|c| i64::try_from(c % modulus).unwrap()).collect::<Vec<_>>()
    };
    let (top, bottom) = (reduce(rods.factor().denominator()), reduce(rods.factor().numerator()));
    let (width, mut terms, mut seen) = (top.len().max(bottom.len()), Vec::<i64>::new(), HashMap::new());
    loop {
        let known: i64 = bottom[1..].iter().zip(terms.iter().rev()).map(|(b, t)| b * t).sum();
        terms.push((top.get(terms.len()).unwrap_or(&0) - known).rem_euclid(modulus));
        if let Some(start) = terms.len().checked_sub(width)
            && let Some(first) = seen.insert(terms[start..].to_vec(), start)
        {
            return (first, start - first);
        }
    }
}

/// The 2-expansions as text, and the families, by comparing every pair of windows (Theorem 10.6).
pub fn all_pairs(rods: &RodSet, up_to: usize) -> (Vec<String>, Vec<Vec<usize>>) {
    let (counts, longest) = (counts(rods, up_to + 1), rods.max_length().unwrap());
    let window = |n: usize| {
        (1..longest).map(|i| n.checked_sub(i).map_or(BigInt::ZERO, |k| counts[k].clone())).collect::<Vec<_>>()
    };
    let (mut expansions, mut families) = (Vec::new(), Vec::new());
    for (a, b) in (1..=up_to).flat_map(|b| (1..b).map(move |a| (a, b))) {
        let (later, earlier) = (window(b), window(b - a));
        let Some(pivot) = earlier.iter().position(|count| !count.is_zero()) else {
            families.extend(later.iter().all(BigInt::is_zero).then(|| vec![a, b]));
            continue;
        };
        let alpha = &later[pivot] / &earlier[pivot];
        let beta = &counts[b] - &alpha * &counts[b - a];
        if !alpha.is_zero() && !beta.is_zero() && later.iter().zip(&earlier).all(|(x, y)| *x == y * &alpha) {
            expansions.extend(
                Some(RodSet::new([(a, alpha), (b, beta)]).unwrap())
                    .filter(|target| target != rods)
                    .map(|target| target.to_string()),
            );
        }
    }
    (expansions, families)
}
