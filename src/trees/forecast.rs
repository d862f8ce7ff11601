//! The size and finiteness of a tree, from a tally of its nodes by length, before any node is made.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::Collection;
use crate::{Limit, Result, limits::Meter};

/// The net numbers of inner nodes by length, as far as the tree is grown.
pub(super) struct Forecast {
    pub(super) inner: BTreeMap<usize, BigInt>,
    pub(super) cut_at: Option<usize>,
    pub(super) is_finite: bool,
}

/// Without a length to cut at, an infinite tree is cut once it has about this many nodes.
const READABLE_NODES: f64 = 60.0;

fn size(count: &BigInt) -> f64 {
    count.magnitude().to_f64().unwrap_or(f64::INFINITY)
}

impl Forecast {
    /// For a tree with the given inner nodes.
    pub(super) fn by(rods: &Collection, via: &Collection, up_to: Option<usize>) -> Result<Self> {
        let cut_at = up_to.filter(|&length| via.reduced().max_length() > Some(length));
        let inner = via.up_to(up_to.unwrap_or(usize::MAX)).net_counts();
        check_nodes(rods, inner.values().map(size).sum(), "the tree")?;
        Ok(Self { inner, cut_at, is_finite: true })
    }

    /// For a tree with the given leaves: at each length, whatever is not wanted as a leaf is expanded.
    pub(super) fn between(rods: &Collection, target: &Collection, up_to: Option<usize>) -> Result<Self> {
        check_nodes(rods, 0.0, "the tree")?;
        Limit::Items.check(target.size().to_f64().unwrap_or(f64::INFINITY), "the tree")?;
        let children = rods.net_counts();
        let (longest_child, longest_leaf) =
            (rods.reduced().max_length().unwrap_or(0), target.reduced().max_length().unwrap_or(0));
        let mut surplus = rods.union(&target.anti()).net_counts();
        let mut forecast = Self { inner: BTreeMap::new(), cut_at: None, is_finite: true };
        let (mut nodes, mut work) = (0.0, Meter::new(Limit::Work, "the work of tallying the tree"));
        let fan_out = rods.size().to_f64().unwrap_or(f64::INFINITY).max(1.0);
        while let Some((length, count)) = surplus.pop_first() {
            if count.is_zero() {
                continue;
            }
            // The longest children of the longest inner node cancel nothing, so they must be leaves.
            forecast.is_finite &= length + longest_child <= longest_leaf;
            let is_past = up_to.is_some_and(|limit| length > limit);
            if is_past
                || (up_to.is_none()
                    && !forecast.is_finite
                    && (nodes + size(&count)) * fan_out > READABLE_NODES
                    && nodes > 0.0)
            {
                forecast.cut_at.get_or_insert(up_to.unwrap_or(length - 1));
            }
            match forecast.cut_at {
                Some(_) if !forecast.is_finite => break,
                Some(_) => {}
                None => {
                    nodes += size(&count);
                    check_nodes(rods, nodes, &format!("the tree up to length {length}"))?;
                    forecast.inner.insert(length, count.clone());
                }
            }
            work.spend(children.len() as f64 * (200.0 + count.bits() as f64 / 8.0))?;
            for (child, multiplicity) in &children {
                *surplus.entry(length + child).or_default() += &count * multiplicity;
            }
        }
        Ok(forecast)
    }
}

/// Each inner node and the root have a child for every rod.
fn check_nodes(rods: &Collection, inner: f64, what: &str) -> Result<()> {
    Limit::Items.check(((inner + 1.0) * rods.size().to_f64().unwrap_or(f64::INFINITY)).max(inner), what)
}
