//! Expansion subtrees (Definition 2.2), and parsing trains by them (Lemma 3.2).

use std::fmt;

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::{Collection, Rod, Sign, Step, Train};
use crate::{Error, Limit, Result};

/// A node of one [`Tree`]. Parents come before their children in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(usize);

impl NodeId {
    /// The position in [`Tree::nodes`].
    pub fn index(self) -> usize {
        self.0
    }
}

/// The part that a node plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeState {
    /// Expanded: it belongs to Q.
    Inner,
    /// A leaf: it belongs to S.
    Leaf,
    /// A leaf that cancels another of the same length and the opposite sign.
    Cancelled,
    /// Beyond the length at which the tree was cut.
    Open,
}

/// A node other than the root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// Its parent, or `None` below the root.
    pub parent: Option<NodeId>,
    /// The rod on the edge from its parent.
    pub edge: Rod,
    /// Its train, glued into one rod.
    pub glued: Rod,
    /// The part that it plays.
    pub state: NodeState,
    /// Its children.
    pub children: Vec<NodeId>,
}

/// An expansion subtree of Tree(R). Nodes lie in one list, so no operation recurses however deep it is.
///
/// As in the paper's figures, rod/antirod pairs added to R show at the root alone: everywhere else they
/// would only cancel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    rods: Vec<Rod>,
    pub(super) nodes: Vec<Node>,
    top: Vec<NodeId>,
    pub(super) steps: Vec<Step>,
    pub(super) cut_at: Option<usize>,
    pub(super) is_finite: bool,
}

/// A train as leaves and a remainder. It prints as the paper writes it: `1.22.21.2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parsing {
    /// The trains of the leaves, in order.
    pub leaves: Vec<Train>,
    /// The train of an inner node, or the empty train.
    pub remainder: Train,
}

impl Tree {
    /// The smallest expansion subtree: the root and one leaf for each rod.
    ///
    /// # Errors
    /// Past the item limit.
    pub fn new(rods: &Collection) -> Result<Self> {
        Limit::Items.check(rods.size().to_f64().unwrap_or(f64::INFINITY), "the tree")?;
        let mut tree = Self {
            rods: rods.rods().collect(),
            nodes: Vec::new(),
            top: Vec::new(),
            steps: Vec::new(),
            cut_at: None,
            is_finite: true,
        };
        tree.top = tree.add_children(None);
        Ok(tree)
    }

    fn add(&mut self, parent: Option<NodeId>, edge: Rod) -> NodeId {
        let above = parent
            .map_or((0, Sign::Positive), |parent| (self[parent].glued.length(), self[parent].glued.sign()));
        let glued = Rod::of(above.0.saturating_add(edge.length()), above.1 * edge.sign(), 0);
        self.nodes.push(Node { parent, edge, glued, state: NodeState::Leaf, children: Vec::new() });
        NodeId(self.nodes.len() - 1)
    }

    fn add_children(&mut self, parent: Option<NodeId>) -> Vec<NodeId> {
        (0..self.rods.len()).map(|index| self.add(parent, self.rods[index])).collect()
    }

    /// Hangs one more rod from the root.
    pub(super) fn add_at_root(&mut self, rod: Rod) -> NodeId {
        let node = self.add(None, rod);
        self.top.push(node);
        node
    }

    pub(super) fn expand_node(&mut self, node: NodeId) {
        let children = self.add_children(Some(node));
        self.nodes[node.0] = Node { state: NodeState::Inner, children, ..self[node] };
    }

    /// Expands the leaf that `train` names, giving it one child for each rod.
    ///
    /// # Errors
    /// If `train` names no leaf, or past the item limit.
    pub fn expand(&mut self, train: &Train) -> Result<()> {
        let leaf = self.find(train).filter(|&node| self[node].state == NodeState::Leaf);
        let leaf =
            leaf.ok_or_else(|| Error::domain(format!("the train {train} is not a leaf of the tree")))?;
        Limit::Items.check((self.nodes.len() + self.rods.len()) as f64, "the tree")?;
        self.expand_node(leaf);
        self.steps.push(Step::Expand(leaf));
        Ok(())
    }

    /// Marks the leaves longer than `length` as open, for a tree grown from only the first rods of an
    /// infinite rod set.
    #[must_use]
    pub fn cut(mut self, length: usize) -> Self {
        let is_long = |node: &Node| node.glued.length() > length && node.state != NodeState::Inner;
        self.nodes.iter_mut().filter(|node| is_long(node)).for_each(|node| node.state = NodeState::Open);
        self.steps.retain(
            |step| !matches!(step, Step::Box(node) | Step::Cancel(node, _) if is_long(&self.nodes[node.0])),
        );
        Self { cut_at: Some(length), ..self }
    }

    /// Every node but the root.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The children of the root.
    pub fn top(&self) -> &[NodeId] {
        &self.top
    }

    /// How the tree was grown.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The length beyond which nodes were left open, if any were.
    pub fn cut_at(&self) -> Option<usize> {
        self.cut_at
    }

    /// Whether the tree has finitely many inner nodes when it is not cut.
    pub fn is_finite(&self) -> bool {
        self.is_finite
    }

    fn child(&self, parent: Option<NodeId>, edge: Rod) -> Option<NodeId> {
        parent
            .map_or(&self.top, |parent| &self[parent].children)
            .iter()
            .copied()
            .find(|&child| self[child].edge == edge)
    }

    /// The node that a non-empty train leads to.
    pub fn find(&self, train: &Train) -> Option<NodeId> {
        train.rods().iter().try_fold(None, |node, &edge| self.child(node, edge).map(Some))?
    }

    /// The train that leads to a node.
    pub fn train(&self, node: NodeId) -> Train {
        let edges = std::iter::successors(Some(node), |&node| self[node].parent)
            .map(|node| self[node].edge)
            .collect_vec();
        edges.into_iter().rev().collect()
    }

    fn glued(&self, state: NodeState) -> Collection {
        self.nodes.iter().filter(|node| node.state == state).map(|node| node.glued).collect()
    }

    /// Q: the inner nodes, each glued into a rod.
    pub fn inner(&self) -> Collection {
        self.glued(NodeState::Inner)
    }

    /// S: the leaves that are not cancelled, each glued into a rod.
    pub fn leaves(&self) -> Collection {
        self.glued(NodeState::Leaf)
    }

    /// Splits a train into leaves, cancelled or not, and a remainder (Lemma 3.2).
    ///
    /// # Errors
    /// If the train has a rod that the tree does not, or runs into the part that was cut.
    pub fn parse(&self, train: &Train) -> Result<Parsing> {
        let (mut leaves, mut position) = (Vec::new(), None);
        for &rod in train.rods() {
            let node = self
                .child(position, rod)
                .ok_or_else(|| Error::domain(format!("the rod {rod} is not in the rod set")))?;
            position = match self[node].state {
                NodeState::Inner => Some(node),
                NodeState::Open => {
                    return Err(Error::unknown("the train runs past the length at which the tree was cut"));
                }
                NodeState::Leaf | NodeState::Cancelled => {
                    leaves.push(self.train(node));
                    None
                }
            };
        }
        Ok(Parsing { leaves, remainder: position.map(|node| self.train(node)).unwrap_or_default() })
    }
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    /// # Panics
    /// If the node belongs to another, larger tree.
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0]
    }
}

impl fmt::Display for Parsing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pieces = self.leaves.iter().chain([&self.remainder]).filter(|piece| !piece.rods().is_empty());
        pieces.map(|piece| format!("({piece})")).format(" ").fmt(f)
    }
}
