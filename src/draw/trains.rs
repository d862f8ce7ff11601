//! Trains as rows of Cuisenaire rods.

use svg::node::element::{Definitions, Pattern};

use super::canvas::{
    Canvas, INK, centred_rectangle, check_shapes, line, rectangle, rod_text, text, text_width,
};
use crate::{
    Result,
    trees::{Collection, Sign},
};

/// The colours of lengths 1 to 10, each with an ink that shows on it. Longer rods are grey.
const CUISENAIRE: [(&str, &str); 10] = [
    ("#ffffff", INK),
    ("#d7301f", "white"),
    ("#8fd14f", INK),
    ("#a0459b", "white"),
    ("#f7e13a", INK),
    ("#1b7837", "white"),
    ("#303030", "white"),
    ("#8c5a2b", "white"),
    ("#2166ac", "white"),
    ("#f7941e", INK),
];

const MARGIN: f64 = 12.0;
const HEIGHT: f64 = 24.0;
const ROW: f64 = 30.0;

/// The trains of one length as SVG, one to a row, in the Cuisenaire colours.
///
/// An antirod is hatched and has a barred label, so it shows in greyscale too.
///
/// # Errors
/// Past the item or memory limit.
pub fn trains_svg(rods: &Collection, length: usize) -> Result<String> {
    let trains = rods.trains(length)?;
    let shortest = rods.groups().next().map_or(1, |group| group.0);
    check_shapes(trains.len() as f64 * (length / shortest) as f64 * 4.0)?;
    let trains: Vec<_> = trains.collect();
    let used = || trains.iter().flat_map(|train| train.rods());
    let unit =
        used().map(|&rod| (text_width(&rod_text(rod)) + 18.0) / rod.length() as f64).fold(0.0, f64::max);
    let unit = unit.max((900.0 / length as f64).min(28.0));
    let has_signs = used().any(|rod| rod.sign() == Sign::Negative);
    let (left, count) = (MARGIN + if has_signs { 20.0 } else { 0.0 }, trains.len());
    let caption = format!("{count} train{} of length {length}", if count == 1 { "" } else { "s" });
    let width = (left + if count > 0 { unit * length as f64 } else { 0.0 })
        .max(MARGIN + text_width(&caption))
        + MARGIN;
    let mut canvas = Canvas::new(width, 2.0 * MARGIN + ROW * count as f64 + 16.0);

    let stripes = [(1.5, "black"), (3.5, "white")]
        .map(|(x, colour)| line((x, 0.0), (x, 8.0), colour).set("stroke-width", 1.8));
    let hatch = Pattern::new()
        .set("id", "antirod")
        .set("width", 8)
        .set("height", 8)
        .set("patternUnits", "userSpaceOnUse");
    let hatch = stripes.into_iter().fold(hatch.set("patternTransform", "rotate(45)"), Pattern::add);
    canvas.add(Definitions::new().add(hatch));
    for (row, train) in trains.iter().enumerate() {
        let (mut x, top) = (left, MARGIN + ROW * row as f64);
        if has_signs {
            canvas.add(text(
                (MARGIN + 6.0, top + HEIGHT / 2.0),
                if train.sign() == Sign::Negative { "−" } else { "+" },
                "middle",
            ));
        }
        for &rod in train.rods() {
            let (fill, mut ink) = CUISENAIRE.get(rod.length() - 1).copied().unwrap_or(("#c8c8c8", INK));
            let size = (unit * rod.length() as f64, HEIGHT);
            let centre = (x + size.0 / 2.0, top + HEIGHT / 2.0);
            canvas.add(rectangle((x, top), size).set("fill", fill).set("stroke", INK).set("class", "rod"));
            if rod.sign() == Sign::Negative {
                canvas.add(rectangle((x, top), size).set("fill", "url(#antirod)").set("stroke", INK));
                canvas.add(
                    centred_rectangle(centre, (text_width(&rod_text(rod)) + 6.0, 19.0))
                        .set("fill", "white")
                        .set("rx", 3),
                );
                ink = INK;
            }
            canvas.rod_label((centre.0, centre.1 + 0.5), rod, ink);
            x += size.0;
        }
    }
    canvas.add(text((MARGIN, MARGIN + ROW * count as f64 + 10.0), &caption, "start"));
    Ok(canvas.finish())
}
