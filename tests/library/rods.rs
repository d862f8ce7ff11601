use proptest::{collection::vec, prelude::*};
use rodset::{
    BigInt, ErrorKind, Expansion, RodSet,
    notation::{Expression, Role},
    rods::{AnyRodSet, TruncatedRodSet},
};

use crate::{plain, support::*};

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn involutions_undo_themselves(q in any_rods()) {
        prop_assert_eq!(&q.dual().unwrap().dual().unwrap(), &q);
        prop_assert_eq!(&q.anti().anti(), &q);
        prop_assert_eq!(&q.swap().swap(), &q);
        prop_assert!(q.union(&q.anti()).unwrap().is_empty());
        if let Ok(reflection) = q.reflect() {
            prop_assert_eq!(reflection.reflect().unwrap(), q);
        }
    }

    #[test]
    fn any_two_give_the_third(r in any_rods(), q in any_rods()) {
        let expansion = Expansion::by(&r, &q).unwrap();
        let s = expansion.target();
        prop_assert_eq!(s, &r.union(&q.anti()).unwrap().union(&q.concat(&r).unwrap()).unwrap());
        prop_assert_eq!(&Expansion::between(&r, s).unwrap(), &expansion);
        prop_assert_eq!(&Expansion::onto(&q, s).unwrap(), &expansion);
        prop_assert!(Expansion::new(&r, &q, &s.union(&rods("[3]")).unwrap()).is_err());
    }

    #[test]
    fn derived_expansions_are_true(r in any_rods(), q in any_rods(), next in any_rods()) {
        let first = Expansion::by(&r, &q).unwrap();
        let both = first.then(&Expansion::by(first.target(), &next).unwrap()).unwrap();
        prop_assert_eq!(both.via(), &q.union(&next).unwrap().union(&q.concat(&next).unwrap()).unwrap());
        for derived in [first.exchange(), first.swap(), first.dual().unwrap(), both] {
            prop_assert_eq!(Expansion::new(derived.source(), derived.via(), derived.target()).unwrap(), derived);
        }
    }

    #[test]
    fn discrepancies_measure_the_recursion(r in any_rods(), s in any_rods()) {
        let (counts, recursion) = (plain::counts(&r, 12), s.multiplicities().first(12).unwrap());
        let predicted = plain::product(&counts, &recursion);
        let expected: Vec<_> = (1..12).map(|n| &counts[n] - &predicted[n]).collect();
        prop_assert_eq!(&Expansion::between(&r, &s).unwrap().discrepancies().first(12).unwrap()[1..], expected);
    }

    #[test]
    fn glued_trains_have_the_counts_as_multiplicities(r in any_rods()) {
        prop_assert_eq!(&r.trains().unwrap().multiplicities().first(12).unwrap()[1..], &plain::counts(&r, 12)[1..]);
    }

    #[test]
    fn beyond_max_s_the_rods_of_q_follow_the_recursion_of_r(r in finite_rods(), s in finite_rods()) {
        let via = Expansion::between(&r, &s).unwrap().via().multiplicities().first(20).unwrap();
        let predicted = plain::product(&via, &r.multiplicities().first(20).unwrap());
        let start = 1 + r.max_length().max(s.max_length()).unwrap_or(0);
        prop_assert_eq!(&via[start..], &predicted[start..20]);
    }

    #[test]
    fn whatever_is_printed_parses_back(r in any_rods(), length in 0usize..9) {
        prop_assert_eq!(&r.to_string().parse::<RodSet>().unwrap(), &r);
        let latex = rodset::notation::Typeset::typeset(&r, rodset::notation::Syntax::Latex);
        prop_assert_eq!(&latex.parse::<RodSet>().unwrap(), &r);
        let truncated = r.truncated(length).unwrap();
        prop_assert_eq!(truncated.to_string().parse::<AnyRodSet>().unwrap(), AnyRodSet::Truncated(truncated));
    }

    #[test]
    fn truncation_commutes_with_each_operation(r in any_rods(), q in any_rods()) {
        let cut = |rods: &RodSet| rods.truncated(8).unwrap();
        let s = Expansion::by(&r, &q).unwrap().target().clone();
        prop_assert_eq!(cut(&r).union(&cut(&q)).unwrap(), cut(&r.union(&q).unwrap()));
        prop_assert_eq!(cut(&r).concat(&cut(&q)).unwrap().truncated(8), cut(&r.concat(&q).unwrap()));
        prop_assert_eq!(cut(&r).swap().dual().unwrap(), cut(&r.swap().dual().unwrap()));
        prop_assert_eq!(cut(&r).expanded_by(&cut(&q)).unwrap(), cut(&s));
        prop_assert_eq!(cut(&r).via_to(&cut(&s)).unwrap(), cut(&q));
    }

    #[test]
    fn every_sequence_is_counted_by_a_rod_set(terms in vec(coefficient(), 0..9)) {
        let known = TruncatedRodSet::counted_by_one_then(terms.clone()).unwrap().known_rods();
        prop_assert_eq!(&plain::counts(&known.to_rod_set().unwrap(), terms.len() + 1)[1..], terms);
    }
}

#[test]
fn a_rod_set_describes_itself() {
    let r = rods("[1,-1,2,2,-2,4,4,-6]");
    assert_eq!(
        (r.shape(), r.size(), r.min_length(), r.max_length()),
        (Some(vec![2, 4, 6]), Some(4u8.into()), Some(2), Some(6))
    );
    assert_eq!((r.is_positive(), r.is_primitive(), r.is_finite()), (Ok(false), false, true));
    let odds = rods("[3,5,...]");
    assert_eq!((odds.shape(), odds.min_length(), odds.max_length()), (None, Some(3), None));
    assert_eq!((odds.is_positive(), odds.is_primitive(), odds.is_finite()), (Ok(true), true, false));
    assert!(!rods("[2,6,...]").is_primitive() && !rods("[]").is_primitive());
    assert_eq!(rods("[1,2,...] + [-5]").is_positive(), Ok(true));
    assert_eq!(rods("[1,2,...] + [-5^2]").is_positive(), Ok(false));
    assert_eq!(rods("rods(x/(1-3x+x^2))").is_positive().unwrap_err().kind(), ErrorKind::Unknown);
}

#[test]
fn initial_conditions_become_q() {
    let lucas = Expansion::from_initial_conditions(&rods("[1,2]"), [2, 1]).unwrap();
    assert_eq!(lucas.via().to_string(), "[1, -2^2]");
    assert_eq!(lucas.source().counts().first(7).unwrap(), big(&[1, 2, 1, 3, 4, 7, 11]));
    refuses(Expansion::from_initial_conditions(&rods("[1,2]"), [2]), "needs 2 initial terms");
}

#[test]
fn a_rod_set_that_is_not_rational_knows_how_far_it_is_known() {
    let catalan: Expression = "counted_by((1-sqrt(1-4x))/(2x))".parse().unwrap();
    let AnyRodSet::Truncated(known) = catalan.any_rod_set(Role::Rods, 8).unwrap() else {
        panic!("it is not rational")
    };
    assert_eq!(
        (known.known_to(), known.multiplicity(8), known.multiplicity(9)),
        (8, Some(BigInt::from(429)), None)
    );
    assert_eq!(catalan.rod_set(Role::Rods).unwrap_err().kind(), ErrorKind::Unknown);
}

#[test]
fn expansions_compose_only_end_to_start() {
    let expansion = Expansion::by(&rods("[1,2]"), &rods("[2]")).unwrap();
    refuses(expansion.then(&expansion), "does not start where");
}
