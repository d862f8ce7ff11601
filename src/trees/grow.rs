//! Growing a tree length by length: Algorithm 5.8, and its twin for a given Q.

use std::collections::{BTreeMap, BTreeSet};

use num_traits::ToPrimitive;

use super::{Collection, NodeId, NodeState, Rod, Sign, Tree, forecast::Forecast};
use crate::{Limit, Result};

/// One move in growing a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A node gets its children.
    Expand(NodeId),
    /// A node is boxed as a leaf.
    Box(NodeId),
    /// A positive and a negative node of one length cancel.
    Cancel(NodeId, NodeId),
    /// A rod and its antirod are added at the root.
    AddPair(NodeId, NodeId),
}

impl Tree {
    /// Algorithm 5.8: the tree whose leaves are `target`, and whose inner nodes are therefore Q.
    ///
    /// Nodes longer than `up_to` are left open. Without it a finite tree is grown whole, and an infinite
    /// one is cut at a size that can still be read.
    ///
    /// # Errors
    /// Past the item or work limit.
    pub fn between(rods: &Collection, target: &Collection, up_to: Option<usize>) -> Result<Self> {
        Grower::grow(rods, &Forecast::between(rods, target, up_to)?, target, NodeState::Leaf)
    }

    /// The tree whose inner nodes are `via`, and whose leaves are therefore S (Theorem 5.2).
    ///
    /// If `via` has rods longer than `up_to`, nodes beyond that length are left open.
    ///
    /// # Errors
    /// Past the item limit.
    pub fn by(rods: &Collection, via: &Collection, up_to: Option<usize>) -> Result<Self> {
        let forecast = Forecast::by(rods, via, up_to)?;
        Grower::grow(rods, &forecast, &Collection::signed(forecast.inner.clone()), NodeState::Inner)
    }
}

struct Grower<'a> {
    rods: &'a Collection,
    tree: Tree,
    /// The nodes that have no part yet, by length and sign.
    eligible: BTreeMap<usize, [Vec<NodeId>; 2]>,
    cut_at: usize,
}

impl<'a> Grower<'a> {
    /// Gives the rods of `wanted` the given state, and every other node that does not cancel the other state.
    fn grow(
        rods: &'a Collection,
        forecast: &Forecast,
        wanted: &Collection,
        state: NodeState,
    ) -> Result<Tree> {
        let mut tree = Tree::new(rods)?;
        (tree.cut_at, tree.is_finite) = (forecast.cut_at, forecast.is_finite);
        let mut grower =
            Self { rods, tree, eligible: BTreeMap::new(), cut_at: forecast.cut_at.unwrap_or(usize::MAX) };
        grower.make_eligible(grower.tree.top().to_vec());
        let wanted = wanted.reduced();
        let mut stops: BTreeSet<usize> = wanted.groups().map(|group| group.0).collect();
        while let Some(length) = stops.first().into_iter().chain(grower.eligible.keys().next()).min().copied()
        {
            stops.remove(&length);
            let sign =
                if wanted.count(length, Sign::Negative).bits() > 0 { Sign::Negative } else { Sign::Positive };
            grower.settle(
                length,
                sign,
                wanted.count(length, sign).to_usize().unwrap_or(usize::MAX),
                state,
            )?;
        }
        Ok(grower.tree)
    }

    fn make_eligible(&mut self, nodes: Vec<NodeId>) {
        for node in nodes {
            let rod = self.tree[node].glued;
            self.eligible.entry(rod.length()).or_default()[rod.sign() as usize].push(node);
        }
    }

    /// Decides every node of one length, of which `count` with the given sign must end in `state`.
    fn settle(&mut self, length: usize, sign: Sign, count: usize, state: NodeState) -> Result<()> {
        let mut nodes = self.eligible.remove(&length).unwrap_or_default();
        for _ in 0..nodes[0].len().min(nodes[1].len()) {
            let [Some(positive), Some(negative)] = nodes.each_mut().map(Vec::pop) else { break };
            self.tree.nodes[positive.index()].state = NodeState::Cancelled;
            self.tree.nodes[negative.index()].state = NodeState::Cancelled;
            self.tree.steps.push(Step::Cancel(positive, negative));
        }
        let missing = count.saturating_sub(nodes[sign as usize].len());
        Limit::Items.check(self.tree.nodes.len() as f64 + 2.0 * missing as f64, "the tree")?;
        for pair in 0..missing {
            let first_colour = |sign| self.rods.count(length, sign).to_usize().unwrap_or(0);
            let added = Sign::BOTH
                .map(|sign| self.tree.add_at_root(Rod::of(length, sign, first_colour(sign) + pair)));
            self.tree.steps.push(Step::AddPair(added[0], added[1]));
            nodes.iter_mut().zip(added).for_each(|(nodes, node)| nodes.push(node));
        }
        let other = if state == NodeState::Leaf { NodeState::Inner } else { NodeState::Leaf };
        let chosen: Vec<_> = nodes[sign as usize].drain(..count).collect();
        chosen.into_iter().for_each(|node| self.give(node, state));
        let other = if length > self.cut_at { NodeState::Open } else { other };
        nodes.into_iter().flatten().for_each(|node| self.give(node, other));
        Ok(())
    }

    fn give(&mut self, node: NodeId, state: NodeState) {
        match state {
            NodeState::Inner => {
                self.tree.expand_node(node);
                self.tree.steps.push(Step::Expand(node));
                self.make_eligible(self.tree[node].children.clone());
            }
            NodeState::Leaf => self.tree.steps.push(Step::Box(node)),
            _ => self.tree.nodes[node.index()].state = state,
        }
    }
}
