//! Trains (Definition 1.2), and their enumeration by length.

use std::{collections::VecDeque, fmt};

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::{Collection, Rod, Sign};
use crate::{Limit, Result, limits::Meter};

/// A finite sequence of rods. It prints as `1.-2.1`, and the empty train as `Λ`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Train(Vec<Rod>);

impl FromIterator<Rod> for Train {
    fn from_iter<I: IntoIterator<Item = Rod>>(rods: I) -> Self {
        Self(rods.into_iter().collect())
    }
}

impl Train {
    /// The rods, in order.
    pub fn rods(&self) -> &[Rod] {
        &self.0
    }

    /// The sum of the lengths.
    pub fn length(&self) -> usize {
        self.0.iter().fold(0, |sum, rod| sum.saturating_add(rod.length()))
    }

    /// The product of the signs.
    pub fn sign(&self) -> Sign {
        self.0.iter().fold(Sign::Positive, |sign, rod| sign * rod.sign())
    }

    /// The rods glued into one, unless there are none.
    pub fn glued(&self) -> Option<Rod> {
        Rod::new(self.length(), self.sign(), 0)
    }

    /// This train followed by `other`.
    #[must_use]
    pub fn concat(&self, other: &Self) -> Self {
        Self([self.rods(), other.rods()].concat())
    }
}

impl fmt::Display for Train {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rods() {
            [] => f.write_str("Λ"),
            // Without a dot, each digit would read as a rod.
            [rod] if rod.length() > 9 => write!(f, "{rod}."),
            rods => write!(f, "{}", rods.iter().format(".")),
        }
    }
}

/// The numbers of positive and of negative trains of one length.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TrainCount {
    /// Trains with an even number of antirods.
    pub positive: BigUint,
    /// Trains with an odd number of antirods.
    pub negative: BigUint,
}

impl TrainCount {
    /// The net train count F(n).
    pub fn net(&self) -> BigInt {
        BigInt::from(self.positive.clone()) - BigInt::from(self.negative.clone())
    }

    /// The number of trains of either sign.
    pub fn total(&self) -> BigUint {
        &self.positive + &self.negative
    }
}

/// Up to this length a refusal can afford to state the exact number of trains.
const COUNTED_IN_REFUSAL: usize = 2000;

impl Collection {
    /// Counts the trains of one length by their last rod (Theorem 1.6), without listing them.
    ///
    /// # Errors
    /// Past the degree or work limit.
    pub fn count_trains(&self, length: usize) -> Result<TrainCount> {
        Limit::Degree.check(length as f64, "a train of this length")?;
        let mut work = Meter::new(Limit::Work, "the work of counting trains");
        let mut recent = VecDeque::from([TrainCount { positive: 1u8.into(), negative: BigUint::ZERO }]);
        for _ in 0..length {
            let mut next = TrainCount::default();
            for (rod, sign, colours) in self.groups() {
                let Some(TrainCount { positive, negative }) = recent.get(rod - 1) else { break };
                work.spend(
                    20.0 + (positive.bits() + negative.bits()) as f64 * colours.bits().div_ceil(64) as f64
                        / 16.0,
                )?;
                let (same, opposite) =
                    if sign == Sign::Positive { (positive, negative) } else { (negative, positive) };
                next.positive += same * colours;
                next.negative += opposite * colours;
            }
            recent.push_front(next);
            recent.truncate(self.max_length().unwrap_or(1));
        }
        Ok(recent.swap_remove_front(0).unwrap_or_default())
    }

    /// The trains of one length, made one at a time in dictionary order.
    ///
    /// # Errors
    /// If there are more than the item limit; or past the degree or work limit.
    pub fn trains(&self, length: usize) -> Result<Trains> {
        Limit::Degree.check(length as f64, "a train of this length")?;
        let groups: Vec<_> = self
            .groups()
            .filter(|group| group.0 <= length)
            .map(|(rod, sign, n)| (rod, sign, n.to_usize().unwrap_or(usize::MAX)))
            .collect();
        Limit::Work.check(length as f64 * groups.len() as f64 * 10.0, "counting the trains")?;
        let mut totals = vec![1usize];
        for n in 1..=length {
            let ways = groups
                .iter()
                .take_while(|group| group.0 <= n)
                .map(|&(rod, _, colours)| totals[n - rod].saturating_mul(colours));
            totals.push(ways.fold(0, usize::saturating_add));
        }
        if totals[length] as u64 > Limit::Items.value() {
            let exact = (length <= COUNTED_IN_REFUSAL).then(|| self.count_trains(length).ok()).flatten();
            let count = match exact.map(|count| count.total()).filter(|total| total.bits() < 2000) {
                Some(total) => total.to_string(),
                None if totals[length] < usize::MAX => totals[length].to_string(),
                None => "more than 10^19".to_owned(),
            };
            return Err(Limit::Items.passed(&format!("there are {count} trains of length {length}")));
        }
        let can_fill = totals.iter().map(|&total| total > 0).collect();
        Ok(Trains { groups, can_fill, chosen: Vec::new(), gap: length, remaining: totals[length] })
    }
}

/// The trains of one length.
#[derive(Clone, Debug)]
pub struct Trains {
    groups: Vec<(usize, Sign, usize)>,
    /// Whether any train has each length, so that the search meets no dead end.
    can_fill: Vec<bool>,
    /// The group and colour of each rod of the latest train.
    chosen: Vec<(usize, usize)>,
    gap: usize,
    remaining: usize,
}

impl Trains {
    /// Appends the first rod from `group` and `colour` on that leaves a gap which can be filled.
    fn append(&mut self, group: usize, colour: usize) -> bool {
        let start = if colour < self.groups[group].2 { (group, colour) } else { (group + 1, 0) };
        let short_enough = (start.0..self.groups.len()).take_while(|&index| self.groups[index].0 <= self.gap);
        let Some(found) =
            short_enough.into_iter().find(|&index| self.can_fill[self.gap - self.groups[index].0])
        else {
            return false;
        };
        self.chosen.push(if found == start.0 { start } else { (found, 0) });
        self.gap -= self.groups[found].0;
        true
    }
}

impl Iterator for Trains {
    type Item = Train;

    fn next(&mut self) -> Option<Train> {
        self.remaining = self.remaining.checked_sub(1)?;
        while let Some((group, colour)) = self.chosen.pop() {
            self.gap += self.groups[group].0;
            if self.append(group, colour + 1) {
                break;
            }
        }
        while self.gap > 0 && self.append(0, 0) {}
        Some(
            self.chosen
                .iter()
                .map(|&(group, colour)| Rod::of(self.groups[group].0, self.groups[group].1, colour))
                .collect(),
        )
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Trains {}
