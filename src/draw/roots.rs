//! The roots of 1 − C(x) against the unit circle.

use std::f64::consts::TAU;

use nalgebra::{Complex, DMatrix, Schur, linalg::balancing::balance_parlett_reinsch};
use num_traits::ToPrimitive;

use super::canvas::{
    Canvas, FAINT, INK, PALETTE, Point, centred_rectangle, check_shapes, circle, line, text, text_width,
};
use crate::{Error, Limit, Result, RodSet, algebra::Poly};

const SIDE: f64 = 440.0;
/// A root further out than this is counted in the legend, and not drawn.
const FURTHEST: f64 = 4.0;

/// The roots of 1 − C(x) as SVG. Roots of unity are placed and labelled by their exact order; the others
/// are floating-point eigenvalues, good for a picture only.
///
/// # Errors
/// Past the work limit, or if the coefficients are too large for floating point.
pub fn roots_svg(rods: &RodSet) -> Result<String> {
    let (cyclotomic, rest) = rods.factor().numerator().cyclotomic_factors()?;
    Limit::Work.check((rest.len() as f64).powi(3) * 30.0, "finding the roots")?;
    check_shapes(cyclotomic.degree())?;
    let mut others = Vec::new();
    for (factor, _) in rest.squarefree_factors() {
        others.extend(approximate_roots(&factor.with_positive_start())?);
    }
    let (shown, distant): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|root| root.re.hypot(root.im) <= FURTHEST);
    let scale = (SIDE / 2.0 - 36.0) / shown.iter().map(|root| root.re.hypot(root.im)).fold(1.0, f64::max);
    let place = |x: f64, y: f64| -> Point { (SIDE / 2.0 + x * scale, SIDE / 2.0 - y * scale) };

    let orders = cyclotomic.factors().iter().zip(PALETTE.into_iter().cycle());
    let name = |&(order, power): &(u64, usize)| {
        format!("order {order}{}", if power > 1 { format!(", multiplicity {power}") } else { String::new() })
    };
    let mut legend: Vec<_> = orders.clone().map(|(factor, colour)| (name(factor), Some(colour))).collect();
    legend.extend((!shown.is_empty()).then(|| ("not a root of unity".to_owned(), None)));
    legend
        .extend((!distant.is_empty()).then(|| (format!("{} beyond |x| = {FURTHEST}", distant.len()), None)));
    let width = SIDE + 28.0 + legend.iter().map(|entry| text_width(&entry.0)).fold(0.0, f64::max);
    let mut canvas = Canvas::new(width, SIDE.max(40.0 + 20.0 * legend.len() as f64));
    canvas.add(line((6.0, SIDE / 2.0), (SIDE - 6.0, SIDE / 2.0), "#ddd"));
    canvas.add(line((SIDE / 2.0, 6.0), (SIDE / 2.0, SIDE - 6.0), "#ddd"));
    canvas.add(circle(place(0.0, 0.0), scale).set("fill", "none").set("stroke", FAINT));

    let mut labelled: Vec<Point> = Vec::new();
    for (&(order, _), colour) in orders {
        for turn in (0..order).filter(|&k| num_integer::gcd(k, order) == 1) {
            let (y, x) = (TAU * turn as f64 / order as f64).sin_cos();
            canvas.add(circle(place(x, y), 4.5).set("fill", colour).set("class", "unity"));
            // A label that would touch another is left to the legend.
            let (label, out) = (order.to_string(), 1.0 + 20.0 / scale);
            let at = place(x * out, y * out);
            if label.len() <= 3
                && labelled.iter().all(|other| (other.0 - at.0).abs() > 26.0 || (other.1 - at.1).abs() > 13.0)
            {
                canvas.add(text(at, &label, "middle").set("fill", colour));
                labelled.push(at);
            }
        }
    }
    let hollow = |at: Point| {
        centred_rectangle(at, (7.0, 7.0)).set("fill", "none").set("stroke", INK).set("stroke-width", 1.4)
    };
    shown.iter().for_each(|root| canvas.add(hollow(place(root.re, root.im)).set("class", "root")));
    for (index, (label, colour)) in legend.iter().enumerate() {
        let at = (SIDE + 6.0, 24.0 + 20.0 * index as f64);
        match colour {
            Some(colour) => canvas.add(circle(at, 4.5).set("fill", *colour)),
            None => canvas.add(hollow(at)),
        }
        canvas.add(text((at.0 + 12.0, at.1), label, "start"));
    }
    Ok(canvas.finish())
}

/// The roots of a polynomial with constant term 1: the inverses of its companion matrix's eigenvalues.
fn approximate_roots(poly: &Poly) -> Result<Vec<Complex<f64>>> {
    let signature: Vec<f64> =
        poly.coefficients().skip(1).map(|term| -term.to_f64().unwrap_or(f64::INFINITY)).collect();
    if signature.iter().any(|term| term.abs() > 1e100) {
        return Err(Error::domain(
            "the multiplicities are too large for a floating-point picture of the roots",
        ));
    }
    let size = signature.len();
    let mut companion =
        DMatrix::from_fn(
            size,
            size,
            |row, column| if row == 0 { signature[column] } else { f64::from(row == column + 1) },
        );
    balance_parlett_reinsch(&mut companion);
    // The QR iteration can stall on symmetric patterns of roots, which a change of basis breaks.
    let eigenvalues = [0.0, 0.37, -0.71].into_iter().find_map(|shear| {
        let mut matrix = companion.clone();
        if size > 1 {
            let (row, column) = (matrix.row(0) + matrix.row(size - 1) * shear, 0);
            matrix.set_row(0, &row);
            matrix.set_column(size - 1, &(matrix.column(size - 1) - matrix.column(column) * shear));
        }
        Some(Schur::try_new(matrix, f64::EPSILON, 60 * size)?.complex_eigenvalues())
    });
    let eigenvalues = eigenvalues
        .ok_or_else(|| Error::domain("the floating-point search for the roots did not converge"))?;
    Ok(eigenvalues.iter().map(|value| value.inv()).collect())
}
