//! Serde support. A value is its exact text, so it is checked as it is read and no digit is lost.

mod results;

use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

use crate::{
    Expansion, RodSet,
    algebra::{BorweinTrinomial, CyclotomicProduct, Poly, RationalFunction, Recurrence, Series, SparsePoly},
    claims::Claim,
    rods::{AnyRodSet, LucasRodSet, RodList, TruncatedRodSet},
    trees::{Collection, Train},
};

macro_rules! as_text {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_str(&String::deserialize(deserializer)?).map_err(D::Error::custom)
            }
        }
    )*};
}

as_text!(Poly, SparsePoly, RationalFunction, Recurrence, Series);
as_text!(RodSet, RodList, TruncatedRodSet, AnyRodSet, Collection, Train, Claim);

/// Stores a value as another type, from which it is checked on the way back.
macro_rules! as_stored {
    ($type:ty, $stored:ty, $store:expr, $check:expr) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let store: fn(&Self) -> $stored = $store;
                store(self).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let check: fn($stored) -> crate::Result<Self> = $check;
                check(<$stored>::deserialize(deserializer)?).map_err(D::Error::custom)
            }
        }
    };
}

#[derive(Serialize, Deserialize)]
struct StoredExpansion {
    from: RodSet,
    via: RodSet,
    to: RodSet,
}

as_stored!(
    Expansion,
    StoredExpansion,
    |value| StoredExpansion {
        from: value.source().clone(),
        via: value.via().clone(),
        to: value.target().clone()
    },
    |stored| Expansion::new(&stored.from, &stored.via, &stored.to)
);
as_stored!(CyclotomicProduct, Vec<(u64, usize)>, |value| value.factors().to_vec(), CyclotomicProduct::new);
as_stored!(LucasRodSet, RodSet, |value| value.rod_set().clone(), |stored| LucasRodSet::new(&stored));
as_stored!(BorweinTrinomial, SparsePoly, BorweinTrinomial::to_sparse, |stored| BorweinTrinomial::new(
    &stored
));
