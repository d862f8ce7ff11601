use std::ops::ControlFlow;

use itertools::{Itertools, iproduct};
use num_traits::Zero;
use proptest::{prelude::*, sample::subsequence};
use rodset::{
    BigInt, Expansion, RodSet,
    algebra::{CyclotomicProduct, Poly},
    rods::{Hit, LucasRodSet, RodList, RodSetClass},
};

use crate::{plain, support::*};

fn expands_finitely(rods: &RodSet, target: &RodList) -> bool {
    Expansion::between(rods, &target.to_rod_set().unwrap()).unwrap().is_finite()
}

fn split(hits: Vec<Hit>) -> (Vec<String>, Vec<Vec<usize>>) {
    hits.into_iter().partition_map(|hit| match hit {
        Hit::Expansion(target) => itertools::Either::Left(target.to_string()),
        Hit::Family(shape) => itertools::Either::Right(shape),
        other => panic!("{other:?}"),
    })
}

/// Random rod sets, and those whose windows repeat: periodic ones with x scaled, or in a power of x.
fn searchable() -> impl Strategy<Value = RodSet> {
    let repeating = (subsequence(vec![1u64, 2, 3, 4, 5, 6, 8, 12], 1..3), 1i64..4, 1u64..3).prop_map(
        |(orders, scale, stride)| {
            let periodic = RodSet::from_cyclotomic(
                &CyclotomicProduct::new(orders.into_iter().map(|order| (order, 1))).unwrap(),
            )
            .unwrap();
            RodSet::from_factor(
                periodic
                    .factor()
                    .compose(&(Poly::new([scale]) * Poly::x().pow(stride).unwrap()).into())
                    .unwrap(),
            )
            .unwrap()
        },
    );
    prop_oneof![small_rods(5, 1), small_rods(3, 4), repeating]
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn two_lengths_agree_with_all_pairs(rods in searchable()) {
        prop_assert_eq!(split(hits(&rods, 2, 34)), plain::all_pairs(&rods, 34));
    }

    #[test]
    fn one_length_agrees_with_runs_of_zeros(rods in searchable()) {
        let (counts, longest) = (plain::counts(&rods, 41), rods.max_length().unwrap());
        let lengths = (longest..=40).filter(|&a| counts[a + 1 - longest..a].iter().all(BigInt::is_zero));
        let expected = lengths.map(|a| RodSet::new([(a, counts[a].clone())]).unwrap()).filter(|target| *target != rods);
        prop_assert_eq!(split(hits(&rods, 1, 40)).0, expected.map(|target| target.to_string()).collect_vec());
    }

    #[test]
    fn the_shape_of_a_true_expansion_is_found_with_all_its_solutions(rods in searchable(), via in small_rods(5, 1)) {
        let shape = Expansion::by(&rods, &via).unwrap().target().shape().unwrap();
        let solutions = rods.expansions_of_shape(&shape).unwrap().unwrap();
        prop_assert_eq!(solutions.example.shape(), shape.clone());
        prop_assert!(expands_finitely(&rods, &solutions.example));
        for vector in &solutions.basis {
            let moved = solutions.example.rods().iter().cloned().chain(shape.iter().copied().zip(vector.iter().cloned()));
            prop_assert!(expands_finitely(&rods, &RodList::new(moved).unwrap()));
        }
    }

    #[test]
    fn shapes_of_two_lengths_agree_with_all_pairs(rods in searchable(), a in 1usize..9, gap in 1usize..9) {
        let (expansions, families) = plain::all_pairs(&rods, a + gap);
        let mut unique = expansions.iter().map(|text| crate::support::rods(text)).chain([rods.clone()]);
        let expected = if families.contains(&vec![a, a + gap]) { Some(1) } else { unique.any(|target| target.shape() == Some(vec![a, a + gap])).then_some(0) };
        prop_assert_eq!(rods.expansions_of_shape(&[a + gap, a]).unwrap().map(|solutions| solutions.basis.len()), expected);
    }

    #[test]
    fn the_filter_on_three_lengths_loses_no_shape(rods in searchable()) {
        let shapes = (3..=9).flat_map(|top| (1..top).tuple_combinations().map(move |(a, b)| vec![a, b, top]));
        let solved = shapes.filter_map(|shape| Some((rods.expansions_of_shape(&shape).unwrap()?, shape)));
        let expected = solved.map(|(solutions, shape)| if solutions.basis.is_empty() { Hit::Expansion(solutions.example) } else { Hit::Family(shape) });
        prop_assert_eq!(hits(&rods, 3, 9), expected.filter(|hit| *hit != Hit::Expansion(rods.to_list().unwrap())).collect_vec());
    }

    #[test]
    fn lucas_classes_and_the_rest_make_up_the_search(s in -6i64..7, t in -6i64..7) {
        let lucas = LucasRodSet::from_parameters(s, -t);
        let has_zero = plain::counts(&RodSet::new([(1, s), (2, t)]).unwrap(), 40).iter().any(BigInt::is_zero);
        prop_assert_eq!(lucas.is_ok(), t != 0 && num_integer::gcd(s, t) == 1 && !has_zero);
        let Ok(lucas) = lucas else { return Ok(()) };
        let mut all = iproduct!(3..=18, 1..18).filter_map(|(b, a)| lucas.expansion(a, b).unwrap()).collect_vec();
        let outside = |target| {
            all.push(target);
            ControlFlow::Continue(())
        };
        lucas.search_outside_classes(18, outside).unwrap();
        all.sort_by_key(|target| (target.shape()[1], target.shape()[0]));
        prop_assert_eq!(all.iter().map(RodList::to_string).collect_vec(), plain::all_pairs(lucas.rod_set(), 18).0);
        prop_assert!(hits(lucas.rod_set(), 1, 100).is_empty());
        let counts = plain::counts(lucas.rod_set(), 24);
        prop_assert!(s.abs() == 1 || (1..24).all(|n| (&counts[n] % s).is_zero() == (n % 2 == 1)));
        for (m, n) in [(0, 1), (0, 5), (1, 7), (2, 5), (3, 23)] {
            prop_assert_eq!(&lucas.divisibility_witness(m, n).unwrap().rods()[0].1 * &counts[m], counts[n].clone());
        }
    }
}

#[test]
fn results_beyond_the_first_stage_are_neither_lost_nor_doubled() {
    let far = RodSet::new([(1, 2), (150, -1)]).unwrap();
    let factor = far.factor().numerator().exact_div(&Poly::new([1, -1])).unwrap().unwrap();
    assert_eq!(split(hits(&RodSet::from_factor(factor).unwrap(), 2, 3000)).0, ["[1^2, -150]"]);
    assert_eq!(hits(&rods("[2,3]"), 2, 40_000).len(), 6);
    let periodic = rods("Phi(7)*Phi(11)");
    let (expansions, families) = split(hits(&periodic, 2, 1100));
    assert_eq!((expansions.len(), families.len()), (0, 14 * 13 / 2));
}

#[test]
fn a_search_that_cannot_be_made_names_the_cause() {
    let search = |text, up_to| rods(text).search(2, up_to, |_| ControlFlow::Break(()));
    refuses(search("[]", 10), "empty");
    refuses(search("[1,3,...]", 10), "infinite");
    refuses(search("[2,3]", 1 << 40), "memory limit");
    assert_eq!(search("[1,-2]", 1 << 60), Ok(()));
    refuses(rods("[1,2]").expansions_of_shape(&[2, 3, 2]), "repeated");
    refuses(rods("[1,2]").expansions_of_shape(&[0, 3]), "at least 1");
    refuses(LucasRodSet::new(&rods("[1,2]")).unwrap().divisibility_witness(2, 6), "dividing");
}

#[test]
fn a_class_has_each_rod_set_once_and_one_of_each_orbit() {
    let class = RodSetClass::new(1..=4).max_multiplicity(2).max_rods(4);
    let listed =
        |class: &RodSetClass| class.rod_sets().unwrap().map(|list| list.to_rod_set().unwrap()).collect_vec();
    let all = iproduct!(-2..=2, -2..=2, -2..=2, -2..=2)
        .map(|counts| RodSet::new((1..).zip(<[i64; 4]>::from(counts))).unwrap());
    let expected = all.filter(|rods| !rods.is_empty() && rods.size() <= Some(4u8.into()));
    let names = |sets: Vec<RodSet>| sets.iter().map(RodSet::to_string).sorted().collect_vec();
    assert_eq!(names(listed(&class)), names(expected.collect()));
    let orbit = |rods: &RodSet| {
        [rods.clone()]
            .into_iter()
            .chain(rods.reflect())
            .flat_map(|rods| [rods.swap(), rods])
            .unique()
            .collect_vec()
    };
    assert_eq!(
        names(listed(&class.clone().up_to_symmetry(true)).iter().flat_map(orbit).collect()),
        names(listed(&class))
    );
}
