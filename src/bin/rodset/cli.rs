//! The options that every command shares.

use std::{num::NonZeroUsize, sync::LazyLock};

use clap::{Args, Parser, ValueEnum};
use rodset::{Limit, Limits, notation::Syntax};

use crate::{commands::Command, number};

static VERSION: LazyLock<String> = LazyLock::new(|| {
    let fft = if rodset::has_fft_small() { "fft_small" } else { "no fft_small" };
    format!("{} (FLINT {}, {fft})", env!("CARGO_PKG_VERSION"), rodset::flint_version())
});

const EXAMPLES: &str = "\
Examples:
  rodset analyze '[-1,3,4,5,-7,-8]'
  rodset solve --from '[1,2]' --to '[1,3,5,...]'
  rodset counts '[2,3]' --at 10^18 --mod 998244353
  rodset search '[2,3]' --rods 2 --up-to 1e6
  rodset guess 2,1,3,4,7,11,18,29

Notation:
  [1, -2^3, 5]   a rod of length 1, three antirods of length 2 and a rod of length 5
  [1,3,5,...]    an arithmetic progression
  1-x-x^2        the rod set with this 1 - C(x); for Q, with this 1 + C(x)
  A + B, A * B, anti(A), dual(A), trains(A), swap(A), reflect(A), rods(f), counted_by(f)
  @FILE, -       any operand, from a file or standard input

Exit status: 0 if done or the claim holds; 1 if the claim is false or nothing was guessed;
2 for bad input, or past a limit.";

/// Exact formal power series and the rod set algebra of Bolker, Borkovitz and Lee
#[derive(Parser)]
#[command(name = "rodset", version = VERSION.as_str(), after_help = EXAMPLES, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON object
    #[arg(long, global = true, display_order = 100)]
    pub json: bool,
    /// Threads to use [default: 1, but every core for a census]
    #[arg(long, global = true, value_name = "N", value_parser = number::positive_size, display_order = 101)]
    pub threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// Largest degree of a dense polynomial, and so the longest rod [default: 1e7]
    #[arg(long, global = true, value_name = "N", value_parser = number::size)]
    max_degree: Option<usize>,
    /// Memory for one result and its working space [default: 2G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = number::bytes)]
    max_memory: Option<usize>,
    /// Depth of brackets, up to 10000 [default: 200]
    #[arg(long, global = true, value_name = "N", value_parser = number::size)]
    max_nesting: Option<usize>,
    /// Trains, tree nodes or rod sets in one list [default: 1e6]
    #[arg(long, global = true, value_name = "N", value_parser = number::size)]
    max_items: Option<usize>,
    /// Estimated steps of long work [default: 1e11, a minute or two]
    #[arg(long, global = true, value_name = "N", value_parser = number::size)]
    max_work: Option<usize>,
    /// Leading terms that may cancel in a series [default: 2048]
    #[arg(long, global = true, value_name = "N", value_parser = number::size)]
    max_cancellation: Option<usize>,
}

impl LimitFlags {
    pub fn to_limits(&self) -> Limits {
        let given = [
            (Limit::Degree, self.max_degree),
            (Limit::Memory, self.max_memory),
            (Limit::Nesting, self.max_nesting),
            (Limit::Items, self.max_items),
            (Limit::Work, self.max_work),
            (Limit::Cancellation, self.max_cancellation),
        ];
        given.into_iter().fold(Limits::default(), |limits, (limit, value)| {
            value.map_or(limits, |value| limits.with(limit, value as u64))
        })
    }
}

pub fn flag_for(limit: Limit) -> String {
    format!("--max-{limit:?}").to_lowercase()
}

/// The language of a printed result.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Latex,
    Gp,
    Sage,
    Mathematica,
}

impl Format {
    pub fn syntax(self) -> Syntax {
        match self {
            Self::Text => Syntax::Text,
            Self::Latex => Syntax::Latex,
            Self::Gp => Syntax::Gp,
            Self::Sage => Syntax::Sage,
            Self::Mathematica => Syntax::Mathematica,
        }
    }
}

/// The language of a script that rechecks a verdict.
#[derive(Clone, Copy, ValueEnum)]
pub enum Emit {
    Gp,
}
