//! The terms in order, at a few operations of a long number with a short one each.
//!
//! Only the latest r terms share a denominator. Every prime in it came from a value of p₀, so the product of
//! those primes finds what cancels, and no gcd of two long numbers is taken.

use std::collections::VecDeque;

use itertools::Either;
use num_rational::BigRational;

use super::Holonomic;
use crate::{
    algebra::decimal::{BASE, Decimal},
    flint::{Integer, Rational},
};

/// A long integer, in a base that suits its use.
trait Long: Clone + Send {
    fn of(value: &Integer) -> Self;
    fn is_zero(&self) -> bool;
    fn small(&self) -> Option<i64>;
    fn combination<'a>(terms: impl Iterator<Item = (&'a Integer, &'a Self)> + Clone) -> Self
    where
        Self: 'a;
    /// The quotient by a positive number, which is right only if the remainder is 0; and ± that remainder.
    fn div_rem(&self, divisor: &Integer) -> (Self, Integer);

    fn times(&self, factor: &Integer) -> Self {
        Self::combination([(factor, self)].into_iter())
    }

    fn gcd(&self, short: &Integer) -> Integer {
        match self.small() {
            _ if short.is_one() => Integer::ONE,
            Some(value) => short.gcd(&value.into()),
            None => short.gcd(&self.div_rem(short).1),
        }
    }
}

impl Long for Integer {
    fn of(value: &Integer) -> Self {
        value.clone()
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn small(&self) -> Option<i64> {
        self.small()
    }

    fn combination<'a>(terms: impl Iterator<Item = (&'a Integer, &'a Self)> + Clone) -> Self {
        let mut sum = Self::ZERO;
        terms.for_each(|(weight, term)| sum.add_product(weight, term));
        sum
    }

    fn div_rem(&self, divisor: &Integer) -> (Self, Integer) {
        self.div_mod_floor(divisor)
    }
}

/// Weights up to this in all cannot overflow a decimal limb's sum. Longer ones go through binary.
const LARGEST_WEIGHT: i64 = 9 * BASE;

impl Long for Decimal {
    fn of(value: &Integer) -> Self {
        Self::of(value)
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn small(&self) -> Option<i64> {
        self.small()
    }

    fn combination<'a>(terms: impl Iterator<Item = (&'a Integer, &'a Self)> + Clone) -> Self {
        let terms = terms.filter(|(weight, _)| !weight.is_zero());
        let total =
            terms.clone().try_fold(0i64, |total, (weight, _)| total.checked_add(weight.small()?.abs()));
        if total.is_none_or(|total| total > LARGEST_WEIGHT) {
            return Self::of(
                &terms.fold(Integer::ZERO, |sum, (weight, term)| &sum + &(weight * &term.to_integer())),
            );
        }
        let mut sums = Vec::new();
        terms.for_each(|(weight, term)| term.add_to(&mut sums, weight.small().unwrap_or(0)));
        Self::take(&mut sums)
    }

    fn div_rem(&self, divisor: &Integer) -> (Self, Integer) {
        if let Some(word) = divisor.small().filter(|&word| word <= LARGEST_WEIGHT) {
            let (quotient, remainder) = self.div_rem(word as u64);
            return (quotient, remainder.into());
        }
        let (quotient, remainder) = self.to_integer().div_mod_floor(divisor);
        (Self::of(&if remainder.is_zero() { quotient } else { Integer::ZERO }), remainder)
    }
}

struct Stream<L> {
    sequence: Holonomic,
    index: i64,
    /// The latest numerators, newest first.
    window: VecDeque<L>,
    denominator: L,
    /// A number that each prime of the denominator divides.
    primes: Integer,
}

impl<L: Long> Stream<L> {
    fn new(sequence: &Holonomic) -> Self {
        let window = sequence.window();
        let common = window.iter().fold(Integer::ONE, |common, term| common.lcm(term.bottom()));
        Self {
            sequence: sequence.clone(),
            index: sequence.start(),
            window: window
                .iter()
                .map(|term| L::of(&(term.top() * &common.div_mod_floor(term.bottom()).0)))
                .collect(),
            denominator: L::of(&common),
            primes: common,
        }
    }

    /// The next numerator, after the denominator has grown as far as it needs.
    fn step(&mut self) -> L {
        let (divisor, weights) = self.sequence.step(self.index);
        self.index += 1;
        let sum = L::combination(weights.iter().zip(&self.window));
        self.window.pop_back();
        let (quotient, remainder) = sum.div_rem(&divisor);
        if remainder.is_zero() {
            return quotient;
        }
        let cancelled = remainder.gcd(&divisor);
        let mut growth = divisor.div_mod_floor(&cancelled).0;
        self.window.iter_mut().chain([&mut self.denominator]).for_each(|value| *value = value.times(&growth));
        while let Some(known) = Some(growth.gcd(&self.primes)).filter(|known| !known.is_one()) {
            growth = growth.div_mod_floor(&known).0;
        }
        self.primes = self.denominator.small().map_or_else(|| &self.primes * &growth, Integer::from);
        if cancelled.is_one() { sum } else { sum.div_rem(&cancelled).0 }
    }

    /// `numerator` and the denominator in lowest terms, and the factor that cancelled.
    fn reduced(&self, numerator: &L) -> (L, L, Integer) {
        if numerator.is_zero() || self.primes.is_one() {
            return (numerator.clone(), L::of(&Integer::ONE), Integer::ONE);
        }
        let (mut top, mut bottom, mut cancelled) =
            (numerator.clone(), self.denominator.clone(), Integer::ONE);
        let mut probe = self.primes.clone();
        loop {
            let common = bottom.gcd(&top.gcd(&probe));
            if common.is_one() {
                return (top, bottom, cancelled);
            }
            (top, bottom, cancelled) =
                (top.div_rem(&common).0, bottom.div_rem(&common).0, &cancelled * &common);
            probe = &common * &common;
        }
    }
}

impl<L: Long> Iterator for Stream<L> {
    type Item = (L, L);

    fn next(&mut self) -> Option<(L, L)> {
        let numerator = self.step();
        let (top, bottom, cancelled) = self.reduced(&numerator);
        let content = self.window.iter().fold(cancelled, |content, value| value.gcd(&content));
        self.window.push_front(numerator);
        self.window.truncate(self.sequence.order());
        if !content.is_one() {
            self.window
                .iter_mut()
                .chain([&mut self.denominator])
                .for_each(|value| *value = value.div_rem(&content).0);
        }
        Some((top, bottom))
    }
}

impl Holonomic {
    /// All the terms from the offset on. It holds only as many as the order.
    pub fn terms(&self) -> impl Iterator<Item = BigRational> + Send + use<> {
        let later = Stream::<Integer>::new(self)
            .map(|(top, bottom)| BigRational::new_raw(top.to_bigint(), bottom.to_bigint()));
        self.initial.iter().map(Rational::to_big).collect::<Vec<_>>().into_iter().chain(later)
    }

    /// The first `count` terms as text, stepped in decimal where the coefficients are short enough.
    pub(crate) fn decimal_terms(&self, count: usize) -> impl Iterator<Item = String> + Send + use<> {
        let fraction =
            |top: String, bottom: String| if bottom == "1" { top } else { format!("{top}/{bottom}") };
        let last = self.offset.saturating_add_unsigned(count as u64);
        let later = match self.coefficient_bits(last).exp2() * self.order() as f64 <= LARGEST_WEIGHT as f64 {
            true => Either::Left(
                Stream::<Decimal>::new(self).map(move |(top, bottom)| fraction(top.text(), bottom.text())),
            ),
            false => Either::Right(
                Stream::<Integer>::new(self)
                    .map(move |(top, bottom)| fraction(top.to_string(), bottom.to_string())),
            ),
        };
        self.initial.iter().map(Rational::to_string).collect::<Vec<_>>().into_iter().chain(later).take(count)
    }
}
