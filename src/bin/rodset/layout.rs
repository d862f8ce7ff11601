//! Lists of terms: parted by commas, as a b-file, or as CSV.

use clap::ValueEnum;
use rodset::BigInt;

use crate::{failure::Outcome, output::Output};

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Layout {
    /// Parted by commas
    #[default]
    #[value(alias = "text")]
    List,
    /// An OEIS b-file: an index and a term on each line
    #[value(alias = "b-file")]
    Bfile,
    /// Two columns under a header
    Csv,
}

impl Layout {
    /// Writes terms called `name`, whose first index is `start`.
    pub fn write(
        self,
        name: &str,
        start: &BigInt,
        terms: impl Iterator<Item = String>,
        out: &mut Output,
    ) -> Outcome {
        if let Self::Csv = self {
            out.line(format_args!("n,{name}(n)"))?;
        }
        terms.enumerate().try_for_each(|(place, term)| match self {
            Self::List => out.write(format_args!("{}{term}", if place > 0 { ", " } else { "" })),
            Self::Bfile => out.line(format_args!("{} {term}", start + place)),
            Self::Csv => out.line(format_args!("{},{term}", start + place)),
        })?;
        if let Self::List = self { out.line("") } else { Ok(()) }
    }
}
