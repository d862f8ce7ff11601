//! Time against size on logarithmic axes, one panel for each job.

use itertools::Itertools;
use svg::{
    Document, Node,
    node::element::{Circle, Line, Polyline, Rectangle, Text},
};

use crate::{Row, jobs::WAYS};

const COLOURS: [&str; 3] = ["#d55e00", "#009e73", "#0072b2"];
const DASHES: [&str; 3] = ["2 3", "7 3", "none"];
const PANEL: f64 = 200.0;

fn label(x: f64, y: f64, text: &str, anchor: &str) -> Text {
    Text::new(text).set("x", x.round()).set("y", y.round()).set("text-anchor", anchor)
}

pub fn log_log(results: &[(&str, Vec<Row>)]) -> Document {
    let width = 60.0 + (PANEL + 20.0) * results.len() as f64;
    let mut page = Document::new().set("width", width).set("height", 310).set("viewBox", (0, 0, width, 310));
    page = page.set("font-family", "sans-serif").set("font-size", 12);
    page.append(Rectangle::new().set("width", width).set("height", 310).set("fill", "white"));
    let height = |seconds: f64| (30.0 + (1.0 - seconds.log10()) * 25.0).round();
    for (panel, (name, rows)) in results.iter().enumerate() {
        let left = 55.0 + (PANEL + 20.0) * panel as f64;
        let decades = rows.last().map_or(1.0, |row| (row.size as f64).log10().ceil());
        let across = |size: f64| (left + 8.0 + size.log10() / decades * (PANEL - 16.0)).round();
        page.append(label(left + PANEL / 2.0, 20.0, name, "middle").set("font-weight", "bold"));
        for (seconds, text) in [(1e-6, "1 µs"), (1e-3, "1 ms"), (1.0, "1 s")] {
            let y = height(seconds);
            page.append(
                Line::new()
                    .set("x1", left)
                    .set("x2", left + PANEL)
                    .set("y1", y)
                    .set("y2", y)
                    .set("stroke", "#ddd"),
            );
            if panel == 0 {
                page.append(label(left - 6.0, y + 4.0, text, "end"));
            }
        }
        for (decade, text) in
            ["1", "10", "10²", "10³", "10⁴", "10⁵"].iter().enumerate().take(decades as usize + 1)
        {
            page.append(label(across(10f64.powi(decade as i32)), 270.0, text, "middle"));
        }
        for (way, colour) in COLOURS.into_iter().enumerate() {
            let points = rows
                .iter()
                .filter_map(|row| Some((across(row.size as f64), height(row.seconds[way]?))))
                .collect_vec();
            page.append(curve(way, &points));
            points.iter().for_each(|&(x, y)| {
                page.append(Circle::new().set("cx", x).set("cy", y).set("r", 3).set("fill", colour))
            });
        }
    }
    for (way, name) in WAYS.iter().enumerate() {
        let x = 60.0 + 140.0 * way as f64;
        page.append(curve(way, &[(x, 294.0), (x + 28.0, 294.0)]));
        page.append(label(x + 34.0, 298.0, name, "start"));
    }
    page.add(label(width - 25.0, 298.0, "time against size n", "end"))
}

fn curve(way: usize, points: &[(f64, f64)]) -> Polyline {
    let line = Polyline::new()
        .set("points", points.iter().map(|(x, y)| format!("{x},{y}")).join(" "))
        .set("fill", "none");
    line.set("stroke", COLOURS[way]).set("stroke-width", 2).set("stroke-dasharray", DASHES[way])
}
