//! Where the literal model meets the algebra.

use super::Collection;
use crate::rods::RodList;

impl From<&RodList> for Collection {
    fn from(list: &RodList) -> Self {
        Self::signed(list.rods().iter().cloned())
    }
}

impl From<&Collection> for RodList {
    /// The reduced rod set.
    fn from(collection: &Collection) -> Self {
        Self::from_sorted(collection.net_counts())
    }
}
