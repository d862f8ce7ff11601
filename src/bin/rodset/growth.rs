//! A growth rate in reports.

use num_traits::One;
use rodset::{BigInt, BigRational, algebra::Growth};
use serde_json::{Value, json};

use crate::phrases::decimal;

const DECIMALS: usize = 15;

pub fn as_json(growth: &Growth) -> Value {
    let (lower, upper) = bounds(growth);
    json!({ "rate": growth.rate(), "lower": lower, "upper": upper, "order": growth.order })
}

/// The certified bounds as decimals, rounded outwards.
fn bounds(growth: &Growth) -> (String, String) {
    let scale = BigInt::from(10).pow(DECIMALS as u32);
    let text = |scaled: BigRational| {
        let digits = format!("{:0>width$}", decimal(scaled.numer()), width = DECIMALS + 1);
        let (whole, fraction) = digits.split_at(digits.len() - DECIMALS);
        format!("{whole}.{fraction}").trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    (text((&growth.lower * &scale).floor()), text((&growth.upper * &scale).ceil()))
}

/// `terms` is what the terms are called.
pub fn describe(growth: &Growth, terms: &str) -> String {
    let (lower, upper) = bounds(growth);
    let power = if growth.order == 1 { "n".to_owned() } else { format!("n^{}", growth.order) };
    let rate = if lower == upper {
        format!("exactly {lower}")
    } else {
        format!("between {lower} and {upper} (certified)")
    };
    match growth.order {
        0 if growth.upper.is_one() => format!("{rate}: the {terms} are bounded"),
        0 => rate,
        _ if growth.upper.is_one() => format!("{rate}: the {terms} grow like {power}"),
        _ => format!("{rate}, with a polynomial factor {power}"),
    }
}
