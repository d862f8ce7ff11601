//! The linear problems of a Newton step, over truncated series.

use itertools::Itertools;

use crate::{Result, algebra::Coefficients, flint::Rational};

fn is_invertible(series: &impl Coefficients) -> bool {
    !series.window(0, 1).vanishes()
}

/// The terms of `first`, and then those of `second`.
pub(super) fn joined<S: Coefficients>(first: &S, second: &S) -> Result<S> {
    first.padded(first.precision() + second.precision())?.plus(&second.shifted(first.precision())?)
}

/// The e with Σⱼ eⱼ·`columns[j]` = `targets`, by Gauss–Jordan elimination; unless the matrix is singular at x = 0.
pub(super) fn solve_system<S: Coefficients>(columns: Vec<Vec<S>>, targets: Vec<S>) -> Result<Option<Vec<S>>> {
    let (count, length) = (targets.len(), targets[0].precision());
    let mut rows = (0..count)
        .map(|row| columns.iter().chain([&targets]).map(|column| column[row].clone()).collect_vec())
        .collect_vec();
    for column in 0..count {
        let Some(place) = (column..count).find(|&row| is_invertible(&rows[row][column])) else {
            return Ok(None);
        };
        rows.swap(column, place);
        for later in column + 1..=count {
            let entry = rows[column][later].over(&rows[column][column])?;
            for (_, row) in rows.iter_mut().enumerate().filter(|(row, _)| *row != column) {
                row[later] = row[later].minus(&row[column].times(&entry)?)?;
            }
            rows[column][later] = entry;
        }
    }
    Ok(Some(rows.iter().map(|row| row[count].window(0, length)).collect()))
}

/// The e with L(e) = `target`, as far as L is invertible. L is a differential operator, and `responses[j]` is L(xʲ)/xʲ.
pub(super) fn solve_differential<S: Coefficients>(mut responses: Vec<S>, target: &S) -> Result<S> {
    // By Newton's interpolation, L is the sum of the j-th differences times binomial(x d/dx, j).
    for depth in 1..responses.len() {
        for j in (depth..responses.len()).rev() {
            responses[j] = responses[j].minus(&responses[j - 1])?;
        }
    }
    solve_from(&responses, target, 0)
}

/// L(x^offset · e)/x^offset.
fn applied<S: Coefficients>(differences: &[S], e: &S, offset: i64) -> Result<S> {
    let (mut binomial, mut sum) = (e.clone(), e.constant(0)?);
    for (j, difference) in (0i64..).zip(differences) {
        sum = sum.plus(&difference.window(0, e.precision()).times(&binomial)?)?;
        binomial = binomial
            .derivative()
            .shifted(1)?
            .plus(&binomial.scaled(&(offset - j).into())?)?
            .scaled(&Rational::from(j + 1).reciprocal()?)?;
    }
    Ok(sum)
}

/// Divide and conquer: the first half of the solution, and then the second for what that leaves.
fn solve_from<S: Coefficients>(differences: &[S], target: &S, offset: i64) -> Result<S> {
    let (length, half) = (target.precision(), target.precision() / 2);
    if length == 1 {
        let slope = applied(differences, &target.constant(1)?, offset)?;
        return Ok(if is_invertible(&slope) {
            target.over(&slope)?.window(0, 1)
        } else {
            target.window(0, 0)
        });
    }
    let low = solve_from(differences, &target.window(0, half), offset)?;
    if low.precision() < half {
        return Ok(low);
    }
    let rest =
        target.minus(&applied(differences, &low.padded(length)?, offset)?)?.window(half, length - half);
    joined(&low, &solve_from(differences, &rest, offset + half as i64)?)
}
