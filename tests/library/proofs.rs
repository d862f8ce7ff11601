//! Proved lists against long searches.

use std::ops::ControlFlow;

use proptest::prelude::*;
use rodset::{
    ErrorKind,
    algebra::Argument,
    rods::{Hit, LucasRodSet},
};

use crate::support::*;

#[test]
fn section_13s_lists_are_complete() {
    for (text, count) in
        [("[2,3]", 6), ("[1,3]", 3), ("[1,-3]", 8), ("[-2,3]", 4), ("[1,-4]", 1), ("[3,-4]", 1)]
    {
        let list = rods(text).all_two_expansions().unwrap();
        assert!(list.expansions.len() == count && list.proof.bound < 300, "{text}: {list:?}");
        assert!(matches!(list.proof.argument, Argument::TwoModuli { .. }), "{text}");
    }
}

#[test]
fn nothing_is_claimed_where_the_roots_fall_in_few_classes() {
    for (text, reason) in [
        ("[1,2]", "lucas"),
        ("[2,4^2]", "lucas"),
        ("Phi(7)", "root of unity"),
        ("(1+x+x^2)(1-2x)", "classes"),
        ("(1+2x+4x^2)(1-2x)(1+x)", "classes"),
    ] {
        let error = rods(text).all_two_expansions().unwrap_err();
        assert!(error.kind() == ErrorKind::Unknown && error.message().contains(reason), "{text}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_search_to_100000_finds_nothing_past_the_proved_bound(rods in small_rods(5, 2)) {
        let Ok(list) = rods.all_two_expansions() else { return Ok(()) };
        prop_assert_eq!(list.expansions.into_iter().map(Hit::Expansion).collect::<Vec<_>>(), hits(&rods, 2, 100_000));
    }
}

#[test]
fn a_lucas_rod_sets_shapes_follow_the_rule_and_its_exceptions() {
    for (p, q) in itertools::iproduct!(1..6, -6..13) {
        let Ok(lucas) = LucasRodSet::from_parameters(p, q) else { continue };
        let (exceptions, mut found) = (lucas.exceptions().unwrap(), vec![vec![1, 2]]);
        let visit = |hit| {
            let Hit::Expansion(target) = hit else { panic!("a family") };
            found.push(target.shape());
            ControlFlow::Continue(())
        };
        lucas.rod_set().search(2, 45, visit).unwrap();
        let is_shape =
            |a: usize, d: usize| a.is_multiple_of(d) || exceptions.contains(&(d, num_integer::gcd(a, d)));
        let expected: Vec<_> = (2..=45)
            .flat_map(|b| (1..b).filter(move |&a| is_shape(a, b - a)).map(move |a| vec![a, b]))
            .collect();
        assert_eq!(found, expected, "U({p}, {q})");
    }
}

#[test]
fn periods_are_decided_for_rods_of_any_length() {
    let verdict = |claim: &str| claim.parse::<rodset::claims::Claim>().unwrap().check().unwrap().holds();
    assert!(verdict("[1000000000000000, -2000000000000000] has least period 6*10^15"));
    assert!(verdict("(1-x^(10^17))*(1+x^(3*10^17)) has least period 6*10^17"));
    assert!(verdict("(1-x^(10^17))*(1-x^7) is not eventually periodic"));
    assert!(verdict("1 + x^2 + x^(10^18) is not periodic"));
    let list: rodset::rods::RodList = "[-999999999999999989]".parse().unwrap();
    assert_eq!(
        list.periodicity().unwrap().factors().unwrap().factors(),
        [(2, 1), (1_999_999_999_999_999_978, 1)]
    );
}
