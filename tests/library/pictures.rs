use itertools::Itertools;
use rodset::{draw, trees::Tree};

use crate::support::*;

/// The bounding boxes of the shapes of one class, which are checked to lie on the page.
fn boxes(svg: &str, class: &str) -> Vec<[f64; 4]> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let number = |node: roxmltree::Node, name: &str| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let shapes = document.descendants().filter(|node| node.attribute("class") == Some(class));
    let boxes = shapes.map(|shape| match (shape.tag_name().name(), |name| number(shape, name)) {
        ("circle", at) => [at("cx") - at("r"), at("cy") - at("r"), at("cx") + at("r"), at("cy") + at("r")],
        ("line", at) => [at("x1"), at("y2"), at("x2"), at("y1")],
        (_, at) => [at("x"), at("y"), at("x") + at("width"), at("y") + at("height")],
    });
    let [width, height] = ["width", "height"].map(|name| number(document.root_element(), name));
    boxes
        .inspect(|[left, top, right, bottom]| {
            assert!(*left >= 0.0 && *top >= 0.0 && *right <= width && *bottom <= height)
        })
        .collect()
}

fn are_apart(boxes: &[[f64; 4]]) -> bool {
    boxes
        .iter()
        .tuple_combinations()
        .all(|(a, b)| a[2] <= b[0] + 0.02 || b[2] <= a[0] + 0.02 || a[3] <= b[1] || b[3] <= a[1])
}

#[test]
fn the_fourteen_trains_of_figure_1_do_not_overlap() {
    let rods = boxes(&draw::trains_svg(&"[2,3,5]".parse().unwrap(), 10).unwrap(), "rod");
    assert_eq!(rods.iter().map(|rod| rod[1] as i64).unique().count(), 14);
    assert!(are_apart(&rods));
    assert_eq!(draw::trains_svg(&"[1,-2]".parse().unwrap(), 3).unwrap().matches("url(#antirod)").count(), 2);
}

#[test]
fn the_padovan_tree_has_every_node_apart_in_each_format() {
    let tree = Tree::between(&"[2,3]".parse().unwrap(), &"[4^3,13]".parse().unwrap(), None).unwrap();
    let svg = draw::tree_svg(&tree).unwrap();
    let shapes = ["inner", "leaf", "cancelled"].map(|class| boxes(&svg, class));
    assert_eq!(shapes.each_ref().map(Vec::len), [10, 4, 12]);
    assert!(are_apart(&shapes.concat()));
    assert_eq!(
        [r"\node[inner]", r"\node[leaf]", r"\node[cancelled]"]
            .map(|node| draw::tree_tikz(&tree).matches(node).count()),
        [10, 4, 12]
    );
    assert_eq!(
        ["shape=circle", "shape=box", "<S>"].map(|node| draw::tree_dot(&tree).matches(node).count()),
        [10, 4, 12]
    );
}

#[test]
fn pascals_diagonals_sum_to_the_counts() {
    assert!(draw::pascal_svg(&"[2,3]".parse().unwrap(), 12).unwrap().contains("F(12) = 1 + 10 + 1 = 12"));
    assert!(draw::pascal_svg(&"[1,-2]".parse().unwrap(), 4).unwrap().contains("F(4) = 1 − 3 + 1 = −1"));
    refuses(draw::pascal_svg(&"[1,2,3]".parse().unwrap(), 4), "exactly two rods");
}

#[test]
fn roots_lie_where_they_should() {
    let svg = draw::roots_svg(&rods("Phi(4)*(1-2x)*(1+16x^4)")).unwrap();
    let radii = |class| {
        boxes(&svg, class)
            .iter()
            .map(|b| ((b[0] + b[2]) / 2.0 - 220.0).hypot((b[1] + b[3]) / 2.0 - 220.0).round())
            .collect_vec()
    };
    assert_eq!((radii("unity"), radii("root")), (vec![184.0; 2], vec![92.0; 5]));
    assert!(svg.contains("order 4"));
}
