//! Finite rod sets before reduction (Definition 1.3).

use std::{collections::BTreeMap, fmt};

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive, Zero};

use super::{Rod, Sign};
use crate::{Error, Limit, Result};

/// A finite set of coloured rods, in which a rod and an antirod do not cancel until it is reduced.
///
/// Intersection and difference live here and not on [`RodSet`](crate::RodSet), since they do not respect
/// equivalence: `[1, -1] ∩ [1]` is `[1]`, but `[] ∩ [1]` is `[]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Collection {
    /// How many colours there are of each length and sign; never zero.
    counts: BTreeMap<(usize, Sign), BigUint>,
}

impl FromIterator<Rod> for Collection {
    /// Each rod counts once, as if of a new colour.
    fn from_iter<I: IntoIterator<Item = Rod>>(rods: I) -> Self {
        Self::collect(rods.into_iter().map(|rod| (rod.length(), rod.sign(), BigUint::one())))
    }
}

impl Collection {
    /// The rods with these lengths and counts. A negative count is of antirods, and cancels nothing.
    ///
    /// # Errors
    /// If a length is zero or past the degree limit.
    pub fn new<T: Into<BigInt>>(rods: impl IntoIterator<Item = (usize, T)>) -> Result<Self> {
        let collection = Self::signed(rods.into_iter().map(|(length, count)| (length, count.into())));
        if collection.groups().next().is_some_and(|group| group.0 == 0) {
            return Err(Error::domain("a rod's length must be at least 1"));
        }
        Limit::Degree.check(collection.max_length().unwrap_or(0) as f64, "the longest rod")?;
        Ok(collection)
    }

    pub(super) fn signed(rods: impl IntoIterator<Item = (usize, BigInt)>) -> Self {
        Self::collect(rods.into_iter().map(|(length, count)| match count.into_parts() {
            (num_bigint::Sign::Minus, count) => (length, Sign::Negative, count),
            (_, count) => (length, Sign::Positive, count),
        }))
    }

    fn collect(groups: impl IntoIterator<Item = (usize, Sign, BigUint)>) -> Self {
        let mut counts = BTreeMap::<_, BigUint>::new();
        for (length, sign, count) in groups.into_iter().filter(|group| !group.2.is_zero()) {
            *counts.entry((length, sign)).or_default() += count;
        }
        Self { counts }
    }

    /// Each length and sign with its number of colours: shortest first, and rods before antirods.
    pub fn groups(&self) -> impl Iterator<Item = (usize, Sign, &BigUint)> + Clone {
        self.counts.iter().map(|(&(length, sign), count)| (length, sign, count))
    }

    /// Every rod, in the order of [`groups`](Self::groups).
    pub fn rods(&self) -> impl Iterator<Item = Rod> + '_ {
        self.groups().flat_map(|(length, sign, count)| {
            (0..count.to_usize().unwrap_or(usize::MAX)).map(move |colour| Rod::of(length, sign, colour))
        })
    }

    /// The number of rods with this length and sign.
    pub fn count(&self, length: usize, sign: Sign) -> BigUint {
        self.counts.get(&(length, sign)).cloned().unwrap_or_default()
    }

    /// C(n): rods less antirods of this length.
    pub fn net_count(&self, length: usize) -> BigInt {
        BigInt::from(self.count(length, Sign::Positive)) - BigInt::from(self.count(length, Sign::Negative))
    }

    /// Each length whose net count is not zero, with that count.
    pub(super) fn net_counts(&self) -> BTreeMap<usize, BigInt> {
        self.groups()
            .map(|(length, ..)| (length, self.net_count(length)))
            .filter(|net| !net.1.is_zero())
            .collect()
    }

    /// The number of rods and antirods.
    pub fn size(&self) -> BigUint {
        self.counts.values().sum()
    }

    /// The length of the longest rod or antirod.
    pub fn max_length(&self) -> Option<usize> {
        self.counts.keys().next_back().map(|key| key.0)
    }

    fn rebuilt(&self, change: impl Fn(usize, Sign, &BigUint) -> (Sign, BigUint)) -> Self {
        Self::collect(self.groups().map(|(length, sign, count)| {
            let (sign, count) = change(length, sign, count);
            (length, sign, count)
        }))
    }

    /// The union, in which all colours differ.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::collect(
            self.groups().chain(other.groups()).map(|(length, sign, count)| (length, sign, count.clone())),
        )
    }

    /// The intersection, in which colours match as far as they can.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.rebuilt(|length, sign, count| (sign, other.count(length, sign).min(count.clone())))
    }

    /// The set difference, in which colours match as far as they can.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.rebuilt(|length, sign, count| (sign, count - other.count(length, sign).min(count.clone())))
    }

    /// The bar: every sign reversed.
    #[must_use]
    pub fn anti(&self) -> Self {
        self.rebuilt(|_, sign, count| (-sign, count.clone()))
    }

    /// What is left when each rod/antirod pair is taken away.
    #[must_use]
    pub fn reduced(&self) -> Self {
        self.difference(&self.anti())
    }

    /// The rods of length at most `length`.
    #[must_use]
    pub fn up_to(&self, length: usize) -> Self {
        self.rebuilt(|own, sign, count| (sign, if own <= length { count.clone() } else { BigUint::ZERO }))
    }

    /// Each rod glued to each rod of `other`.
    ///
    /// # Errors
    /// Past the degree or item limit.
    pub fn concat(&self, other: &Self) -> Result<Self> {
        Limit::Degree.check(
            self.max_length().unwrap_or(0) as f64 + other.max_length().unwrap_or(0) as f64,
            "the longest rod",
        )?;
        Limit::Items.check(self.counts.len() as f64 * other.counts.len() as f64, "the concatenation")?;
        let pairs = itertools::iproduct!(self.groups(), other.groups());
        Ok(Self::collect(pairs.map(|(a, b)| (a.0 + b.0, a.1 * b.1, a.2 * b.2))))
    }
}

impl fmt::Display for Collection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (index, (length, sign, count)) in self.groups().enumerate() {
            write!(f, "{}{}", if index > 0 { ", " } else { "" }, Rod::of(length, sign, 0))?;
            if !count.is_one() {
                write!(f, "^{count}")?;
            }
        }
        f.write_str("]")
    }
}
