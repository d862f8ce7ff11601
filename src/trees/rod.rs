//! One coloured, signed rod (Definition 1.1).

use std::{fmt, num::NonZeroUsize, ops};

/// Whether a rod or train counts for or against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// A rod.
    Positive,
    /// An antirod.
    Negative,
}

impl Sign {
    pub(super) const BOTH: [Self; 2] = [Self::Positive, Self::Negative];
}

impl ops::Neg for Sign {
    type Output = Self;
    fn neg(self) -> Self {
        self * Self::Negative
    }
}

impl ops::Mul for Sign {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self == other { Self::Positive } else { Self::Negative }
    }
}

/// A rod: a length, a sign, and a colour that tells it from others of that length and sign.
///
/// It prints as `3` or `-3`, with a letter for each colour after the first: `3b`, `3c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rod {
    length: NonZeroUsize,
    sign: Sign,
    colour: usize,
}

impl Rod {
    /// The rod, unless its length is zero. Colours count from 0.
    pub fn new(length: usize, sign: Sign, colour: usize) -> Option<Self> {
        Some(Self { length: NonZeroUsize::new(length)?, sign, colour })
    }

    /// A rod whose length comes from a collection, and so is positive.
    pub(super) fn of(length: usize, sign: Sign, colour: usize) -> Self {
        Self::new(length, sign, colour).expect("lengths are positive")
    }

    /// The length.
    pub fn length(self) -> usize {
        self.length.get()
    }

    /// The sign.
    pub fn sign(self) -> Sign {
        self.sign
    }

    /// The colour.
    pub fn colour(self) -> usize {
        self.colour
    }

    /// The colour as letters: none, b, c, …, z, ba, bb, ….
    pub(crate) fn colour_letters(self) -> String {
        let digits =
            std::iter::successors(Some(self.colour), |rest| Some(rest / 26)).take_while(|&rest| rest > 0);
        let letters: Vec<char> = digits.map(|rest| char::from(b'a' + (rest % 26) as u8)).collect();
        letters.into_iter().rev().collect()
    }
}

impl fmt::Display for Rod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.sign == Sign::Negative { "-" } else { "" };
        write!(f, "{sign}{}{}", self.length, self.colour_letters())
    }
}
