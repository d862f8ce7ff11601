//! The paper's model taken literally: coloured rods, trains and trees.
//!
//! Nothing here multiplies polynomials or calls FLINT, so it checks the algebra independently. It meets
//! [`rods`](crate::rods) only in conversions.
//!
//! ```
//! use rodset::trees::{Collection, Tree};
//!
//! let padovan: Collection = "[2, 3]".parse()?;
//! assert_eq!(padovan.trains(10)?.count(), 7);
//! let tree = Tree::between(&padovan, &"[4^3, 13]".parse()?, None)?;
//! assert_eq!(tree.inner().to_string(), "[2, 3, -4^2, 5^2, -6, 8, -9, 10]");
//! # Ok::<(), rodset::Error>(())
//! ```

mod collection;
mod convert;
mod forecast;
mod grow;
mod rod;
mod train;
mod tree;

pub use collection::Collection;
pub use grow::Step;
pub use rod::{Rod, Sign};
pub use train::{Train, TrainCount, Trains};
pub use tree::{Node, NodeId, NodeState, Parsing, Tree};
