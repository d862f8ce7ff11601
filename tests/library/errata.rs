//! One test for each row of `docs/errata.md` that `examples/errata.claims` cannot state in full.

use rodset::{
    Expansion, RodSet,
    algebra::CyclotomicProduct,
    rods::{Hit, LucasClass, LucasRodSet},
    trees::{Collection, Tree},
};

use crate::support::*;

fn collection(text: &str) -> Collection {
    text.parse().unwrap()
}

#[test]
fn intersection_does_not_respect_equivalence() {
    assert_eq!(collection("[1,-1]").intersection(&collection("[1]")), collection("[1]"));
    assert_eq!(collection("[1,-1]").reduced().intersection(&collection("[1]")), collection("[]"));
}

#[test]
fn the_algorithm_stops_when_no_leaf_is_eligible() {
    let same = Tree::between(&collection("[1,2]"), &collection("[1,2]"), None).unwrap();
    assert!(same.is_finite() && same.inner() == collection("[]"));
    // Here all of S is boxed at once, yet the rod 2 is expanded for ever.
    assert!(!Tree::between(&collection("[1,2]"), &collection("[1]"), None).unwrap().is_finite());
}

#[test]
fn the_last_discrepancy_is_at_max_q() {
    assert_eq!(
        Expansion::between(&rods("[1,2]"), &rods("[1,3,4]")).unwrap().discrepancies().first(5).unwrap(),
        big(&[0, 0, 1, 0, 0])
    );
}

#[test]
fn an_early_run_of_zeros_does_not_make_q_finite() {
    let expansion = Expansion::between(&rods("[1]"), &rods("[1,2]")).unwrap();
    assert!(!expansion.is_finite() && expansion.via().min_length() == Some(2));
}

#[test]
fn the_empty_rod_set_is_only_eventually_periodic() {
    assert_eq!(rods("[]").counts().periodicity().unwrap().cycle().map(|cycle| cycle.preperiod), Some(1));
    assert_eq!(RodSet::from_cyclotomic(&CyclotomicProduct::new([(1, 1)]).unwrap()).unwrap(), rods("[1]"));
}

#[test]
fn the_bar_of_q_scales_at_9_and_13() {
    let found = hits(&rods("anti([2,3,-4^2,5^2,-6,8,-9,10])"), 2, 13);
    assert_eq!(
        found.iter().map(|hit| hit.scaling().map(|scaling| (scaling.factor, scaling.at))).collect::<Vec<_>>(),
        [Some((3.into(), (9, 13)))]
    );
}

#[test]
fn zero_windows_give_a_family() {
    assert!(hits(&rods("[-1,-2]"), 2, 6).contains(&Hit::Family(vec![3, 6])));
    assert_eq!(hits(&rods("[1^2]"), 2, 2), [Hit::Family(vec![1, 2])]);
}

#[test]
fn lucas_rod_sets_need_coprime_multiplicities() {
    refuses(LucasRodSet::new(&rods("[-1^2,-2^2]")), "not coprime");
}

#[test]
fn the_lucas_classes_are_not_all() {
    let lucas = LucasRodSet::new(&rods("[1,-2^2]")).unwrap();
    assert!(
        lucas.class(1, 4).is_none()
            && hits(lucas.rod_set(), 2, 4).contains(&Hit::Expansion("[1^3,4^8]".parse().unwrap()))
    );
    assert_eq!(LucasRodSet::new(&rods("[-1,2]")).unwrap().class(1, 3), Some(LucasClass::GapOfTwo));
}

#[test]
fn three_rods_have_more_2_expansions() {
    assert_eq!(
        hits(&rods("[2,-3,-4]"), 2, 200),
        ["[-5^2,7]", "[-13^4,-14^3]"].map(|text| Hit::Expansion(text.parse().unwrap()))
    );
}
