//! Composition in O(M(n) log n), after Kinoshita and Li ("Power series composition in near-linear time", 2024).
//!
//! f(g(x)) is the coefficient of y⁰ in f(1/y)/Q, where Q = 1 − y·g(x). Multiplying above and below by Q(−x, y) leaves a
//! denominator in x², so each level halves the terms in x and doubles those in y. A polynomial in both is
//! held as rows, one for each power of y. Nothing is divided, so any modulus will do.

use super::{
    newton::{Terms, product, quotient, weighted},
    ring::Ring,
};
use crate::Result;

/// `length` terms of f(g), where g(0) = 0.
pub(super) fn compose<R: Ring>(ring: &R, f: &[R::Residue], g: &[R::Residue], length: usize) -> Terms<R> {
    let (size, zero) = (length.next_power_of_two(), R::Residue::default());
    let mut support = g.iter().enumerate().filter(|(_, term)| **term != zero);
    if let (Some((step, factor)), None) = (support.next(), support.next()) {
        let (mut composed, mut power) = (vec![zero; length], ring.word(1));
        for (to, from) in composed.iter_mut().step_by(step).zip(f) {
            (*to, power) = (ring.mul(from, &power), ring.mul(&power, factor));
        }
        return composed;
    }
    let padded = |terms: &[R::Residue]| {
        terms
            .iter()
            .take(length)
            .cloned()
            .chain(std::iter::repeat(zero.clone()))
            .take(size)
            .collect::<Vec<_>>()
    };
    let numerator = padded(f).into_iter().rev().collect();
    let mut composed = level(ring, numerator, padded(g).iter().map(|term| ring.neg(term)).collect(), size);
    composed.truncate(length);
    composed
}

/// Every other term from `start` of each row, with each row padded to its old `width`.
fn half_rows<T: Clone + Default>(rows: &[T], width: usize, start: usize) -> Vec<T> {
    let mut halves = vec![T::default(); rows.len()];
    for (to, from) in halves.chunks_exact_mut(width).zip(rows.chunks_exact(width)) {
        to.iter_mut().zip(from.chunks_exact(2)).for_each(|(to, pair)| to.clone_from(&pair[start]));
    }
    halves
}

/// The last k rows, up to y⁰, of `numerator`/(1 + y·q), where q has k rows of `width` terms.
fn level<R: Ring>(ring: &R, numerator: Terms<R>, q: Terms<R>, width: usize) -> Terms<R> {
    if width == 1 {
        return numerator;
    }
    let (size, half) = (q.len(), width / 2);
    // With q = e(x²) + x·o(x²), the next q is 2e + y(e² − x·o²).
    let [even, odd] = [0, 1].map(|start| ring.forward(&half_rows(&q, width, start), 2 * size));
    let mut next = vec![R::Residue::default(); size];
    {
        let [even_square, odd_square] =
            [&even, &odd].map(|part| ring.product(part, part, 0..2 * size - width));
        for (row, (even, odd)) in next[half..]
            .chunks_exact_mut(half)
            .zip(even_square.chunks_exact(width).zip(odd_square.chunks_exact(width)))
        {
            row[0].clone_from(&even[0]);
            itertools::izip!(&mut row[1..], &even[1..], odd)
                .for_each(|(to, even, odd)| *to = ring.sub(even, odd));
        }
        next.iter_mut()
            .zip(q.into_iter().step_by(2))
            .for_each(|(to, term)| *to = ring.add(to, &ring.add(&term, &term)));
    }
    let deeper = level(ring, numerator, next, half);

    // Back up: the deeper rows, in x², times 1 + y(e − x·o).
    let mut spread = vec![R::Residue::default(); 2 * size];
    spread
        .chunks_exact_mut(width)
        .zip(deeper.chunks_exact(half))
        .for_each(|(to, from)| to[..half].clone_from_slice(from));
    let spread = ring.forward(&spread, 2 * size);
    let [even, odd] = [&even, &odd].map(|part| ring.product(part, &spread, size - width..2 * size - width));
    let mut rows = Vec::with_capacity(size);
    for (own, even, odd) in itertools::izip!(
        deeper[size / 2..].chunks_exact(half),
        even.chunks_exact(width),
        odd.chunks_exact(width)
    ) {
        itertools::izip!(own, even, odd)
            .for_each(|(own, even, odd)| rows.extend([ring.add(own, even), ring.neg(odd)]));
    }
    rows
}

/// The inverse under composition of f = f₁x + …, by Newton's iteration. As f′(g) = (f∘g)′/g′, a doubling costs
/// one composition.
pub(super) fn revert<R: Ring>(ring: &R, f: &[R::Residue]) -> Result<Terms<R>> {
    let mut g = vec![R::Residue::default(), ring.invert(&f[1])?];
    let lengths: Vec<_> = std::iter::successors(Some(f.len()), |&length| Some(length.div_ceil(2)))
        .take_while(|&length| length > 2)
        .collect();
    for length in lengths.into_iter().rev() {
        let (known, image) = (g.len(), compose(ring, f, &g, length));
        let gained = length - known;
        g.resize(length, R::Residue::default());
        let slope =
            quotient(ring, &weighted(ring, &g[..=gained])[1..], &weighted(ring, &image[..=gained])[1..])?;
        g.truncate(known);
        g.extend(product(ring, &image[known..], &slope, gained).iter().map(|term| ring.neg(term)));
    }
    Ok(g)
}
