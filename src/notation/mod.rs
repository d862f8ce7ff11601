//! Text in and out: one expression grammar, sequence files, LaTeX and computer algebra syntax.
//!
//! The value types implement `FromStr` and `Display` with this notation, and what they print parses back.
//! [`Expression`] is for text whose type or precision is chosen later.

mod decode;
mod evaluate;
mod expression;
mod gp;
mod laurent;
mod list;
mod parser;
mod print;
mod print_identity;
mod sequence;
#[cfg(feature = "serde")]
mod serde;
mod syntax;
mod token;
mod value;

pub use decode::decode;
pub use expression::{Expression, Role};
pub(crate) use gp::GP_FUNCTIONS;
pub use print::{Syntax, Typeset};
pub use sequence::Sequence;
