//! The diagonals of Pascal's triangle whose sums are train counts (section 8).

use std::collections::BTreeMap;

use itertools::Itertools;

use super::canvas::{Canvas, FAINT, PALETTE, Point, circle, line, text, text_width};
use crate::{
    Error, Result,
    trees::{Collection, Sign},
};

/// Beyond this row the entries are too wide to read.
const LAST_ROW: usize = 40;

/// The entry in a row and column counts the trains of that many rods, of which `column` are the longer.
struct Entry {
    row: usize,
    column: usize,
    value: i64,
}

/// Pascal's triangle as SVG, with the diagonal that sums to F(n) for each n up to `up_to`.
///
/// # Errors
/// Unless there are exactly two rods, of either sign; or if more than 40 rows are needed.
pub fn pascal_svg(rods: &Collection, up_to: usize) -> Result<String> {
    let Some((short, long)) = rods.rods().take(3).collect_tuple() else {
        return Err(Error::domain(format!(
            "Pascal's triangle shows a rod set of exactly two rods, and this has {}",
            rods.size()
        )));
    };
    let last_row = up_to / short.length();
    if last_row > LAST_ROW {
        return Err(Error::domain(format!(
            "the triangle would need row {last_row}, past the limit of {LAST_ROW} that can be read"
        )));
    }
    let binomial = |row: usize, column: usize| num_integer::binomial(row as i64, column as i64);
    let mut diagonals = BTreeMap::<usize, Vec<Entry>>::new();
    for (row, column) in (0..=last_row).flat_map(|row| (0..=row).map(move |column| (row, column))) {
        let antirods = [(short, row - column), (long, column)]
            .iter()
            .filter(|rod| rod.0.sign() == Sign::Negative)
            .map(|rod| rod.1)
            .sum::<usize>();
        let value = binomial(row, column) * if antirods % 2 == 0 { 1 } else { -1 };
        diagonals.entry(short.length() * (row - column) + long.length() * column).or_default().push(Entry {
            row,
            column,
            value,
        });
    }
    let beyond = diagonals.split_off(&(up_to + 1));
    diagonals.values_mut().for_each(|entries| entries.sort_by_key(|entry| entry.column));
    let sums = diagonals.iter().map(|(n, entries)| {
        let (terms, total) = (
            entries.iter().map(|entry| entry.value).join(" + "),
            entries.iter().map(|entry| entry.value).sum::<i64>(),
        );
        if entries.len() == 1 { format!("F({n}) = {total}") } else { format!("F({n}) = {terms} = {total}") }
            .replace("+ -", "- ")
            .replace('-', "−")
    });
    let sums = sums.collect_vec();

    let radius = (text_width(&binomial(last_row, last_row / 2).to_string()) / 2.0 + 4.0).max(12.0);
    let (across, down, margin) = (2.0 * radius + 26.0, 2.0 * radius + 26.0, radius + 12.0);
    let place = |entry: &Entry| -> Point {
        (
            margin + (entry.column as f64 + (last_row - entry.row) as f64 / 2.0) * across,
            margin + entry.row as f64 * down,
        )
    };
    let legend = 2.0 * margin + last_row as f64 * across + 12.0;
    let height = (last_row as f64 * down).max((sums.len() - 1) as f64 * 22.0) + 2.0 * margin;
    let mut canvas =
        Canvas::new(legend + 24.0 + sums.iter().map(|sum| text_width(sum)).fold(0.0, f64::max), height);
    let coloured = || diagonals.values().zip(PALETTE.into_iter().cycle());
    for (entries, colour) in coloured() {
        canvas.add(
            line(place(&entries[0]), place(&entries[entries.len() - 1]), colour).set("stroke-width", 2.5),
        );
    }
    for (index, ((entries, colour), sum)) in coloured().zip(&sums).enumerate() {
        for entry in entries {
            canvas.add(
                circle(place(entry), radius)
                    .set("fill", "white")
                    .set("stroke", colour)
                    .set("stroke-width", 2.5),
            );
            canvas.add(text(place(entry), &entry.value.abs().to_string(), "middle"));
        }
        canvas.add(circle((legend, margin + index as f64 * 22.0), 5.0).set("fill", colour));
        canvas.add(text((legend + 12.0, margin + index as f64 * 22.0), sum, "start"));
    }
    for entry in beyond.values().flatten() {
        canvas.add(text(place(entry), &entry.value.abs().to_string(), "middle").set("fill", FAINT));
    }
    Ok(canvas.finish())
}
