//! What the fuzz targets share.

use std::{
    fmt::{Debug, Display},
    str::FromStr,
};

use rodset::{Error, Limit, Limits};

/// Runs `check` on the decoded text, under limits so low that a slow input is a missing limit.
pub fn with_text(bytes: &[u8], check: impl FnOnce(&str)) {
    let Ok(text) = rodset::notation::decode(bytes) else { return };
    let low = [
        (Limit::Degree, 300),
        (Limit::Memory, 1 << 20),
        (Limit::Items, 1000),
        (Limit::Work, 10_000_000),
        (Limit::Cancellation, 32),
    ];
    let limits = low.into_iter().fold(Limits::default(), |limits, (limit, value)| limits.with(limit, value));
    limits.apply(|| check(&text));
}

/// A value parses back from what it prints, and an error has something to say.
pub fn reads_back<T: FromStr<Err = Error> + Display + Debug + PartialEq>(outcome: Result<T, Error>) {
    match outcome {
        Ok(value) => assert_eq!(Limits::default().apply(|| value.to_string().parse::<T>()), Ok(value)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}
