//! Serde support. A value is its exact text, so it is checked as it is read and no digit is lost.

use std::str::FromStr;

use num_bigint::BigInt;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

use super::{Sequence, Syntax, Typeset};
use crate::{
    Expansion, RodSet,
    algebra::{Cycle, CyclotomicProduct, Poly, RationalFunction, Recurrence, Series, SparsePoly},
    claims::Claim,
    flint::Integer,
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

#[derive(Serialize, Deserialize)]
struct StoredCycle {
    period: String,
    preperiod: usize,
}

#[derive(Serialize, Deserialize)]
struct StoredSequence {
    offset: i64,
    terms: Vec<String>,
}

fn integer(text: &str) -> crate::Result<BigInt> {
    let magnitude = Integer::from_digits(text.strip_prefix('-').unwrap_or(text));
    let magnitude =
        magnitude.ok_or_else(|| crate::Error::notation("expected a decimal integer"))?.to_bigint();
    Ok(if text.starts_with('-') { -magnitude } else { magnitude })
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
as_stored!(
    Cycle,
    StoredCycle,
    |value| StoredCycle { period: value.period.to_string(), preperiod: value.preperiod },
    |stored| {
        let period = integer(&stored.period)?.to_biguint().filter(|period| period.bits() > 0);
        Ok(Cycle {
            period: period.ok_or_else(|| crate::Error::domain("a period must be at least 1"))?,
            preperiod: stored.preperiod,
        })
    }
);
as_stored!(
    Sequence,
    StoredSequence,
    |value| StoredSequence {
        offset: value.offset,
        terms: value.terms.iter().map(|term| term.typeset(Syntax::Text)).collect()
    },
    |stored| Ok(Sequence {
        offset: stored.offset,
        terms: stored.terms.iter().map(|term| integer(term)).collect::<crate::Result<_>>()?,
        headings: Vec::new()
    })
);
