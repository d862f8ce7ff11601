//! Expansion trees as the paper draws them: inner nodes circled, leaves boxed, cancelled leaves struck out.

use super::{
    canvas::{
        Canvas, FAINT, INK, Point, centred_rectangle, check_shapes, circle, line, rod_text, text, text_width,
    },
    layout::Layout,
};
use crate::{
    Result,
    trees::{Node, NodeState, Sign, Tree},
};

fn widest_label(tree: &Tree) -> String {
    tree.nodes().iter().map(|node| rod_text(node.glued)).max_by_key(String::len).unwrap_or_default()
}

/// The tree as SVG. Nodes left open by a cut are dashed.
///
/// # Errors
/// Past the memory limit.
pub fn tree_svg(tree: &Tree) -> Result<String> {
    check_shapes(tree.nodes().len() as f64 * 4.0)?;
    let layout = Layout::new(tree);
    let radius = (text_width(&widest_label(tree)) / 2.0 + 5.0).max(13.0);
    let (column, margin) = (2.0 * radius + 8.0, radius + 10.0);
    let level = 2.0 * radius + (layout.widest_edge(tree) * 4.0).clamp(24.0, 90.0);
    let place = |(x, y): Point| (margin + x * column, margin + y * level);
    let mut canvas =
        Canvas::new(2.0 * margin + (layout.columns - 1.0) * column, 2.0 * margin + layout.levels * level);
    for (node, &at) in tree.nodes().iter().zip(&layout.nodes) {
        let (from, to) = (place(layout.of(node.parent)), place(at));
        canvas.add(line((from.0, from.1 + radius), (to.0, to.1 - radius + 2.0), FAINT));
    }
    canvas.add(text((place(layout.root).0, margin + 3.0), "Λ", "middle"));
    for (node, &at) in tree.nodes().iter().zip(&layout.nodes) {
        let (centre, side) = (place(at), 2.0 * radius - 3.0);
        let square = || centred_rectangle(centre, (side, side));
        match node.state {
            NodeState::Inner => canvas
                .add(circle(centre, radius).set("fill", "#e3eef8").set("stroke", INK).set("class", "inner")),
            NodeState::Leaf => canvas.add(
                square()
                    .set("fill", "#fdf0cf")
                    .set("stroke", INK)
                    .set("stroke-width", 1.6)
                    .set("class", "leaf"),
            ),
            NodeState::Open => canvas.add(
                circle(centre, radius)
                    .set("fill", "white")
                    .set("stroke", FAINT)
                    .set("stroke-dasharray", "3 2")
                    .set("class", "open"),
            ),
            NodeState::Cancelled => {
                let reach = radius - 4.0;
                canvas.add(
                    line(
                        (centre.0 - reach, centre.1 + reach),
                        (centre.0 + reach, centre.1 - reach),
                        "#c0392b",
                    )
                    .set("class", "cancelled"),
                );
            }
        }
        canvas.rod_label((centre.0, centre.1 + 0.5), node.glued, INK);
    }
    Ok(canvas.finish())
}

/// The tree as a `tikzpicture`, which needs no TikZ library.
pub fn tree_tikz(tree: &Tree) -> String {
    let layout = Layout::new(tree);
    let size = (widest_label(tree).len() as f64 * 1.8 + 2.6).max(6.0);
    let gap = (layout.widest_edge(tree) * 1.3).clamp(6.0, 24.0);
    // TeX has no dimension above 5.7 metres, so a huge tree is squeezed.
    let (column, level) =
        ((size + 1.5).min(5000.0 / layout.columns), (size + gap).min(5000.0 / layout.levels));
    let mut lines = vec![
        format!(r"\begin{{tikzpicture}}[x={column:.3}mm, y=-{level:.3}mm, every node/.style={{inner sep=0pt, minimum size={size:.1}mm}},"),
        r"    inner/.style={draw, circle}, leaf/.style={draw, thick}, open/.style={draw, circle, dashed, gray},".to_owned(),
        r"    cancelled/.style={path picture={\draw ([shift={(1mm,1mm)}]path picture bounding box.south west)".to_owned(),
        r"      -- ([shift={(-1mm,-1mm)}]path picture bounding box.north east);}}]".to_owned(),
        format!(r"  \node (root) at ({}, 0) {{$\Lambda$}};", layout.root.0),
    ];
    for (index, (node, (x, y))) in tree.nodes().iter().zip(&layout.nodes).enumerate() {
        let length = node.glued.length();
        let label = if node.glued.sign() == Sign::Negative {
            format!(r"\overline{{{length}}}")
        } else {
            length.to_string()
        };
        let style = match node.state {
            NodeState::Inner => "inner",
            NodeState::Leaf => "leaf",
            NodeState::Cancelled => "cancelled",
            NodeState::Open => "open",
        };
        lines.push(format!(r"  \node[{style}] (n{index}) at ({x}, {y}) {{${label}$}}; \draw[gray] ({}.south) -- (n{index}.north);", parent_name(node)));
    }
    lines.push("\\end{tikzpicture}\n".to_owned());
    lines.join("\n")
}

/// The tree in Graphviz's DOT language.
pub fn tree_dot(tree: &Tree) -> String {
    let mut lines = [
        "digraph tree {",
        "  ordering=out; nodesep=0.12; ranksep=0.35;",
        "  node [width=0.42, height=0.42, margin=0.03];",
    ]
    .map(String::from)
    .to_vec();
    lines.extend(
        ["  edge [arrowhead=none, color=gray50];", "  root [label=\"Λ\", shape=plaintext];"]
            .map(String::from),
    );
    for (index, node) in tree.nodes().iter().enumerate() {
        let length = node.glued.length();
        let label =
            if node.glued.sign() == Sign::Negative { format!("<O>{length}</O>") } else { length.to_string() };
        let attributes = match node.state {
            NodeState::Inner => format!("label=<{label}>, shape=circle"),
            NodeState::Leaf => format!("label=<{label}>, shape=box, penwidth=1.6"),
            NodeState::Cancelled => format!("label=<<S>{label}</S>>, shape=plaintext, fontcolor=gray30"),
            NodeState::Open => format!("label=<{label}>, shape=circle, style=dashed, color=gray50"),
        };
        lines.push(format!("  n{index} [{attributes}]; {} -> n{index};", parent_name(node)));
    }
    lines.push("}\n".to_owned());
    lines.join("\n")
}

fn parent_name(node: &Node) -> String {
    node.parent.map_or("root".to_owned(), |parent| format!("n{}", parent.index()))
}
