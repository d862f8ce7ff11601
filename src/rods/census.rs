//! Classes of small rod sets, in a fixed order.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::RodList;
use crate::{Error, Limit, Result};

/// The finite rod sets within some bounds.
///
/// ```
/// use rodset::rods::RodSetClass;
///
/// assert_eq!(RodSetClass::new(4..=4).primitive(true).rod_sets()?.count(), 48);
/// # Ok::<(), rodset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RodSetClass {
    longest: RangeInclusive<usize>,
    max_multiplicity: u32,
    max_rods: usize,
    primitive: bool,
    up_to_symmetry: bool,
}

type Rods = Vec<(usize, i64)>;

impl RodSetClass {
    /// The rod sets with max R in the given range and multiplicities in {−1, 0, 1}.
    pub fn new(longest: RangeInclusive<usize>) -> Self {
        Self { longest, max_multiplicity: 1, max_rods: usize::MAX, primitive: false, up_to_symmetry: false }
    }

    /// Allows up to this many rods or antirods of each length.
    #[must_use]
    pub fn max_multiplicity(self, max_multiplicity: u32) -> Self {
        Self { max_multiplicity, ..self }
    }

    /// Allows up to this many rods and antirods in all.
    #[must_use]
    pub fn max_rods(self, max_rods: usize) -> Self {
        Self { max_rods, ..self }
    }

    /// Whether to keep only the primitive rod sets.
    #[must_use]
    pub fn primitive(self, primitive: bool) -> Self {
        Self { primitive, ..self }
    }

    /// Whether to keep only one of the rod sets that odd sign swap and reflection turn into each other.
    #[must_use]
    pub fn up_to_symmetry(self, up_to_symmetry: bool) -> Self {
        Self { up_to_symmetry, ..self }
    }

    /// The rod sets by rising max R, then by number of lengths, then by shape in dictionary order, then by
    /// multiplicities in the order 1, −1, 2, −2, …. Census files rely on this order, so it never changes.
    ///
    /// # Errors
    /// If the class is empty by its bounds, or has more candidates than the item limit.
    pub fn rod_sets(&self) -> Result<impl Iterator<Item = RodList> + use<>> {
        if self.longest.is_empty()
            || *self.longest.start() == 0
            || self.max_multiplicity == 0
            || self.max_rods == 0
        {
            return Err(Error::domain(
                "the class is empty: lengths, multiplicities and the number of rods must be at least 1",
            ));
        }
        Limit::Degree.check(*self.longest.end() as f64, "the longest rod")?;
        let mut candidates = 0.0;
        for longest in self.longest.clone() {
            let mut shapes = 1.0;
            for lengths in 1..=longest.min(self.max_rods) {
                candidates += shapes * (2.0 * self.most_of_one_length(lengths) as f64).powf(lengths as f64);
                shapes *= (longest - lengths) as f64 / lengths as f64;
                if candidates > Limit::Items.value() as f64 {
                    return Err(Limit::Items.passed("the class has too many rod sets"));
                }
            }
        }
        let (class, filter) = (self.clone(), self.clone());
        let sizes = self.longest.clone().flat_map(move |longest| {
            (1..=longest.min(class.max_rods)).map(move |lengths| (longest, lengths))
        });
        let shapes = sizes.flat_map(|(longest, lengths)| {
            (1..longest).combinations(lengths - 1).update(move |shape| shape.push(longest))
        });
        let all = shapes.flat_map(move |shape| {
            let multiplicities =
                (1..=class.most_of_one_length(shape.len())).flat_map(|count| [count, -count]);
            shape
                .into_iter()
                .map(|length| multiplicities.clone().map(move |count| (length, count)))
                .multi_cartesian_product()
        });
        let to_list =
            |rods: Rods| RodList::from_sorted(rods.into_iter().map(|(length, count)| (length, count.into())));
        Ok(all.filter(move |rods| filter.contains(rods)).map(to_list))
    }

    fn most_of_one_length(&self, lengths: usize) -> i64 {
        (self.max_multiplicity as usize).min(self.max_rods - (lengths - 1)) as i64
    }

    fn contains(&self, rods: &Rods) -> bool {
        rods.iter().map(|rod| rod.1.unsigned_abs() as usize).sum::<usize>() <= self.max_rods
            && (!self.primitive || rods.iter().fold(0, |gcd, rod| num_integer::gcd(gcd, rod.0)) == 1)
            && (!self.up_to_symmetry || is_first_of_its_orbit(rods))
    }
}

fn is_first_of_its_orbit(rods: &Rods) -> bool {
    let swap = |rods: &Rods| {
        rods.iter().map(|&(length, count)| (length, if length % 2 == 1 { -count } else { count })).collect()
    };
    let mut orbit: Vec<Rods> = vec![swap(rods)];
    if let Some((&(longest, sign @ (1 | -1)), shorter)) = rods.split_last() {
        let mirrored = shorter.iter().rev().map(|&(length, count)| (longest - length, -sign * count));
        let reflection = mirrored.chain([(longest, sign)]).collect();
        orbit.extend([swap(&reflection), reflection]);
    }
    let rank = |rods: &Rods| rods.iter().map(|&(length, count)| (length, -count)).collect_vec();
    orbit.iter().all(|other| rank(rods) <= rank(other))
}
