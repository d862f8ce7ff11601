//! The few shapes that every SVG picture is made of.

use svg::{
    Document, Node,
    node::element::{Circle, Line, Rectangle, Text},
};

use crate::trees::{Rod, Sign};

pub(super) type Point = (f64, f64);

pub(super) const INK: &str = "#222";
pub(super) const FAINT: &str = "#999";
pub(super) const FONT_SIZE: f64 = 13.0;
/// A width that no digit of a common sans-serif font exceeds.
pub(super) const CHARACTER_WIDTH: f64 = 8.4;

/// Colours that stay apart for colour-blind readers (Okabe and Ito).
pub(super) const PALETTE: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// Two decimals keep files short and the same on every machine.
fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

pub(super) struct Canvas(Document);

impl Canvas {
    /// A white page.
    pub(super) fn new(width: f64, height: f64) -> Self {
        let (width, height) = (width.ceil(), height.ceil());
        let page =
            Document::new().set("width", width).set("height", height).set("viewBox", (0, 0, width, height));
        let page = page.set("font-family", "sans-serif").set("font-size", FONT_SIZE);
        Self(page.add(rectangle((0.0, 0.0), (width, height)).set("fill", "white")))
    }

    pub(super) fn add(&mut self, shape: impl Into<Box<dyn Node>>) {
        self.0.append(shape);
    }

    /// A rod's length centred on a point, with a bar above an antirod's.
    pub(super) fn rod_label(&mut self, centre: Point, rod: Rod, colour: &str) {
        let (label, length) = (rod_text(rod), rod.length().to_string());
        if rod.sign() == Sign::Negative {
            let left = centre.0 - text_width(&label) / 2.0;
            self.add(
                line((left, centre.1 - 7.5), (left + text_width(&length), centre.1 - 7.5), colour)
                    .set("stroke-width", 1.2),
            );
        }
        self.add(text(centre, &label, "middle").set("fill", colour));
    }

    pub(super) fn finish(self) -> String {
        format!("{}\n", self.0)
    }
}

/// A rod's length and colour, without its sign.
pub(super) fn rod_text(rod: Rod) -> String {
    format!("{}{}", rod.length(), rod.colour_letters())
}

pub(super) fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER_WIDTH
}

/// Text whose middle is level with the point.
pub(super) fn text((x, y): Point, content: &str, anchor: &str) -> Text {
    Text::new(content)
        .set("x", rounded(x))
        .set("y", rounded(y + 0.36 * FONT_SIZE))
        .set("text-anchor", anchor)
        .set("fill", INK)
}

pub(super) fn line(from: Point, to: Point, colour: &str) -> Line {
    let line = Line::new().set("x1", rounded(from.0)).set("y1", rounded(from.1));
    line.set("x2", rounded(to.0)).set("y2", rounded(to.1)).set("stroke", colour)
}

pub(super) fn circle((x, y): Point, radius: f64) -> Circle {
    Circle::new().set("cx", rounded(x)).set("cy", rounded(y)).set("r", rounded(radius))
}

pub(super) fn rectangle((x, y): Point, (width, height): Point) -> Rectangle {
    Rectangle::new()
        .set("x", rounded(x))
        .set("y", rounded(y))
        .set("width", rounded(width))
        .set("height", rounded(height))
}

pub(super) fn centred_rectangle((x, y): Point, size: Point) -> Rectangle {
    rectangle((x - size.0 / 2.0, y - size.1 / 2.0), size)
}

/// Checks that a picture of this many shapes can be held: each costs about a kilobyte until it is written.
pub(super) fn check_shapes(shapes: f64) -> crate::Result<()> {
    crate::Limit::Memory.check(shapes * 1500.0, "the picture")
}
