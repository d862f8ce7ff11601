//! Where the nodes of a tree go.

use super::canvas::Point;
use crate::trees::{NodeId, Tree};

/// Positions in columns and levels, with the root at level 0.
///
/// Each childless node has a column of its own, and each parent stands midway between its first and last
/// child. So no two nodes are less than a column apart, and no edges cross.
pub(super) struct Layout {
    pub(super) root: Point,
    pub(super) nodes: Vec<Point>,
    pub(super) columns: f64,
    pub(super) levels: f64,
}

impl Layout {
    pub(super) fn new(tree: &Tree) -> Self {
        let mut nodes = vec![(0.0, 0.0); tree.nodes().len()];
        let (mut columns, mut levels) = (0.0, 0.0f64);
        let mut pending: Vec<_> = tree.top().iter().rev().map(|&node| (node, 1.0)).collect();
        while let Some((node, level)) = pending.pop() {
            nodes[node.index()] = (columns, level);
            levels = levels.max(level);
            columns += f64::from(tree[node].children.is_empty());
            pending.extend(tree[node].children.iter().rev().map(|&child| (child, level + 1.0)));
        }
        let midway = |nodes: &[Point], children: &[NodeId]| {
            Some((nodes[children.first()?.index()].0 + nodes[children.last()?.index()].0) / 2.0)
        };
        for (index, node) in tree.nodes().iter().enumerate().rev() {
            nodes[index].0 = midway(&nodes, &node.children).unwrap_or(nodes[index].0);
        }
        Self {
            root: (midway(&nodes, tree.top()).unwrap_or(0.0), 0.0),
            nodes,
            columns: columns.max(1.0),
            levels,
        }
    }

    /// The most columns that one edge crosses. Edges that fan out widely need more room between levels.
    pub(super) fn widest_edge(&self, tree: &Tree) -> f64 {
        let spans =
            tree.nodes().iter().zip(&self.nodes).map(|(node, at)| (self.of(node.parent).0 - at.0).abs());
        spans.fold(0.0, f64::max)
    }

    pub(super) fn of(&self, node: Option<NodeId>) -> Point {
        node.map_or(self.root, |node| self.nodes[node.index()])
    }
}
