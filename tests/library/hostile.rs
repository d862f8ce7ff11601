//! Small texts that stand for huge values.

use rodset::{RodSet, notation::Expression, rods::LucasRodSet};

use crate::support::*;

#[test]
fn a_huge_exponent_is_refused_by_its_size() {
    for text in ["1-9x^110^-60091", "exp(x)^(1/3^99)", "(1+x)^(3^99/2)"] {
        refuses(text.parse::<Expression>().unwrap().series(5), "past the limit of 2^64");
    }
}

#[test]
fn a_huge_number_in_an_error_is_cut_short() {
    refuses(
        "rods(10^5000/6^5000 + x)".parse::<RodSet>(),
        "… (3495 digits)/40389976297871553397… (2386 digits)",
    );
    refuses(
        LucasRodSet::new(&rods("1 - 10^5000*x - 20^5000*x^2")),
        "gcd is 10000000000000000000… (5001 digits)",
    );
}
