//! The terms as text, stepped in base 10⁹ so that no term is converted from binary.

use std::collections::VecDeque;

use itertools::Either;

use super::Recurrence;
use crate::flint::Integer;

const DIGITS: usize = 9;
const BASE: i64 = 10i64.pow(DIGITS as u32);

/// A sign, and the magnitude's limbs from the lowest to the highest that is not zero.
struct Decimal {
    is_negative: bool,
    limbs: Vec<u32>,
}

/// Brings each limb into `0..BASE`, and says whether that leaves a negative carry.
fn carry(sums: &mut Vec<i64>) -> bool {
    let mut carry = 0;
    for sum in sums.iter_mut() {
        (carry, *sum) = ((*sum + carry).div_euclid(BASE), (*sum + carry).rem_euclid(BASE));
    }
    while !(-1..=0).contains(&carry) {
        sums.push(carry.rem_euclid(BASE));
        carry = carry.div_euclid(BASE);
    }
    carry < 0
}

impl Decimal {
    fn of(number: &Integer) -> Self {
        let digits = if number.is_zero() { String::new() } else { number.abs().to_string() };
        let limb = |chunk: &[u8]| chunk.iter().fold(0, |limb, digit| limb * 10 + u32::from(digit - b'0'));
        Self {
            is_negative: number.is_negative(),
            limbs: digits.as_bytes().rchunks(DIGITS).map(limb).collect(),
        }
    }

    fn add_to(&self, sums: &mut Vec<i64>, weight: i32) {
        let weight = i64::from(if self.is_negative { -weight } else { weight });
        sums.resize(sums.len().max(self.limbs.len()), 0);
        sums.iter_mut().zip(&self.limbs).for_each(|(sum, &limb)| *sum += weight * i64::from(limb));
    }

    /// Takes the number whose limbs, before carrying, are `sums`.
    fn take(sums: &mut Vec<i64>) -> Self {
        let is_negative = carry(sums);
        if is_negative {
            sums.iter_mut().for_each(|sum| *sum = -*sum);
            sums.push(1);
            carry(sums);
        }
        while sums.pop_if(|top| *top == 0).is_some() {}
        Self { is_negative, limbs: sums.drain(..).map(|limb| limb as u32).collect() }
    }

    fn text(&self) -> String {
        let Some((top, rest)) = self.limbs.split_last() else { return "0".to_owned() };
        let mut text = format!("{}{top}", if self.is_negative { "-" } else { "" }).into_bytes();
        let start = text.len();
        text.resize(start + DIGITS * rest.len(), 0);
        for (digits, limb) in text[start..].chunks_exact_mut(DIGITS).zip(rest.iter().rev()) {
            for (digits, triple) in digits.chunks_exact_mut(3).zip([limb / 1_000_000, limb / 1000, *limb]) {
                digits.copy_from_slice(&TRIPLES[triple as usize % 1000]);
            }
        }
        String::from_utf8(text).expect("digits are ASCII")
    }
}

static TRIPLES: [[u8; 3]; 1000] = {
    let (mut table, mut n) = ([[0; 3]; 1000], 0);
    while n < 1000 {
        table[n] = [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8];
        n += 1;
    }
    table
};

impl Recurrence {
    /// All the terms as decimal text, one at a time.
    ///
    /// Cost: linear in the text, where converting each of [`terms`](Self::terms) is not. That holds while
    /// the coefficients' sizes sum to at most 10⁹.
    pub fn decimal_terms(&self) -> impl Iterator<Item = String> + Send + use<> {
        let Some(steps) = self.small_steps() else {
            return Either::Right(self.terms().map(|term| Integer::from(&term).to_string()));
        };
        let (numerator, order) = (self.numerator().clone(), self.order());
        let (mut window, mut sums) = (VecDeque::<Decimal>::new(), Vec::new());
        Either::Left((0..).map(move |index| {
            Decimal::of(numerator.term(index)).add_to(&mut sums, 1);
            for (earlier, weight) in
                steps.iter().map_while(|&(lag, weight)| Some((window.get(lag - 1)?, weight)))
            {
                earlier.add_to(&mut sums, weight);
            }
            let term = Decimal::take(&mut sums);
            let text = term.text();
            window.push_front(term);
            window.truncate(order);
            text
        }))
    }

    /// Each lag with its coefficient, if no sum of their products with limbs can overflow.
    fn small_steps(&self) -> Option<Vec<(usize, i32)>> {
        let steps = self.denominator().support().skip(1);
        let steps: Vec<_> = steps
            .map(|(lag, term)| Some((lag, i32::try_from(-term.small()?).ok()?)))
            .collect::<Option<_>>()?;
        (steps.iter().map(|step| i64::from(step.1).abs()).sum::<i64>() <= BASE).then_some(steps)
    }
}
