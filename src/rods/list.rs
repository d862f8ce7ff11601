//! A finite rod set as a list of lengths.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::RodSet;
use crate::{
    Error, Result,
    algebra::{Periodicity, SparsePoly},
};

/// A finite, reduced rod set held as its lengths and their net multiplicities.
///
/// It costs nothing for the lengths that it lacks, so searches return it; [`RodSet`] does the algebra.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct RodList(Vec<(usize, BigInt)>);

impl RodList {
    /// The rods with these lengths and multiplicities. A negative multiplicity counts antirods, and
    /// repeated lengths add up.
    ///
    /// # Errors
    /// If a length is zero.
    pub fn new<T: Into<BigInt>>(rods: impl IntoIterator<Item = (usize, T)>) -> Result<Self> {
        let mut net = BTreeMap::<usize, BigInt>::new();
        for (length, multiplicity) in rods {
            if length == 0 {
                return Err(Error::domain("a rod's length must be at least 1"));
            }
            *net.entry(length).or_default() += multiplicity.into();
        }
        Ok(Self::from_sorted(net))
    }

    pub(crate) fn from_sorted(rods: impl IntoIterator<Item = (usize, BigInt)>) -> Self {
        Self(rods.into_iter().filter(|rod| !rod.1.is_zero()).collect())
    }

    /// Each length with its multiplicity, which is not zero, shortest first.
    pub fn rods(&self) -> &[(usize, BigInt)] {
        &self.0
    }

    /// The lengths, shortest first (Definition 10.2).
    pub fn shape(&self) -> Vec<usize> {
        self.0.iter().map(|rod| rod.0).collect()
    }

    /// The number of rods and antirods.
    pub fn size(&self) -> BigUint {
        self.0.iter().map(|rod| rod.1.magnitude()).sum()
    }

    /// The same rod set, for algebra.
    ///
    /// # Errors
    /// Past the degree limit.
    pub fn to_rod_set(&self) -> Result<RodSet> {
        RodSet::from_factor(self.factor().to_poly()?)
    }

    /// Decides whether the train counts repeat, however long the rods are.
    ///
    /// # Errors
    /// Past a limit.
    pub fn periodicity(&self) -> Result<Periodicity> {
        self.factor().periodicity_of_inverse()
    }

    /// 1 − C(x).
    pub(crate) fn factor(&self) -> SparsePoly {
        let terms = self.0.iter().map(|(length, multiplicity)| (*length as u64, -multiplicity));
        SparsePoly::new(terms.chain([(0, 1.into())]))
    }
}
