use itertools::Itertools;
use proptest::{collection::vec, prelude::*, sample::Index};
use rodset::{
    BigInt, Expansion, RodSet,
    rods::RodList,
    trees::{Collection, NodeState, Sign, Train, Tree},
};

use crate::support::*;

fn collection(longest: usize, most: usize) -> impl Strategy<Value = Collection> {
    vec((1..=longest, prop_oneof![Just(1), Just(-1)]), 0..=most)
        .prop_map(|rods| Collection::new(rods).unwrap())
}

fn algebra(collection: &Collection) -> RodSet {
    RodList::from(collection).to_rod_set().unwrap()
}

fn parsed(text: &str) -> Collection {
    text.parse().unwrap()
}

/// The trains of the nodes in one state.
fn named(tree: &Tree, state: NodeState) -> Vec<Train> {
    let all = tree.top().iter().chain(tree.nodes().iter().flat_map(|node| &node.children));
    all.filter(|&&node| tree[node].state == state).map(|&node| tree.train(node)).collect()
}

fn random_tree() -> impl Strategy<Value = (Collection, Tree)> {
    (collection(3, 3), vec(any::<Index>(), 0..7)).prop_map(|(rods, choices)| {
        let mut tree = Tree::new(&rods).unwrap();
        for choice in choices.iter().filter(|_| rods.max_length().is_some()) {
            tree.expand(choice.get(&named(&tree, NodeState::Leaf))).unwrap();
        }
        (rods, tree)
    })
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn enumerated_net_counts_equal_the_series(rods in collection(4, 4), length in 0usize..7) {
        let trains = rods.trains(length).unwrap().collect_vec();
        prop_assert!(trains.iter().all(|train| train.length() == length) && trains.is_sorted() && trains.iter().all_unique());
        prop_assert!(trains.iter().all(|train| train.to_string().parse().as_ref() == Ok(train)));
        let net: i64 = trains.iter().map(|train| if train.sign() == Sign::Positive { 1 } else { -1 }).sum();
        prop_assert_eq!(BigInt::from(net), algebra(&rods).counts().at(length).unwrap());
        let count = rods.count_trains(length).unwrap();
        prop_assert_eq!((count.net(), count.total()), (net.into(), trains.len().into()));
    }

    #[test]
    fn collections_agree_with_the_algebra(a in collection(4, 5), b in collection(4, 5)) {
        prop_assert_eq!(algebra(&a.concat(&b).unwrap()), algebra(&a).concat(&algebra(&b)).unwrap());
        prop_assert_eq!(algebra(&a.union(&b.anti())), algebra(&a).union(&algebra(&b).anti()).unwrap());
        prop_assert_eq!(a.reduced().to_string(), algebra(&a).to_string());
        prop_assert_eq!(a.difference(&b).union(&a.intersection(&b)), a);
    }

    #[test]
    fn a_random_tree_satisfies_the_product_formula((rods, tree) in random_tree()) {
        prop_assert!(Expansion::new(&algebra(&rods), &algebra(&tree.inner()), &algebra(&tree.leaves())).is_ok());
    }

    #[test]
    fn parsing_is_a_bijection((rods, tree) in random_tree(), length in 0usize..7) {
        let (leaves, inner) = (named(&tree, NodeState::Leaf), named(&tree, NodeState::Inner));
        for train in rods.trains(length).unwrap() {
            let parsing = tree.parse(&train).unwrap();
            prop_assert_eq!(&parsing.to_string().parse(), &Ok(train.clone()));
            prop_assert!(parsing.leaves.iter().all(|piece| leaves.contains(piece)));
            prop_assert!(parsing.remainder.rods().is_empty() || inner.contains(&parsing.remainder));
            prop_assert_eq!(parsing.leaves.iter().rfold(parsing.remainder.clone(), |rest, piece| piece.concat(&rest)), train);
        }
        let remainders = inner.iter().map(Train::length).chain([0]).filter(|&used| used <= length);
        let parsings: rodset::BigUint = remainders.map(|used| tree.leaves().count_trains(length - used).unwrap().total()).sum();
        prop_assert_eq!(parsings, rods.count_trains(length).unwrap().total());
    }

    #[test]
    fn both_algorithms_find_what_the_algebra_finds(rods in collection(4, 4), via in collection(6, 5), target in collection(6, 4), up_to in 0usize..8) {
        let expansion = Expansion::by(&algebra(&rods), &algebra(&via)).unwrap();
        let grown = Tree::by(&rods, &via, None).unwrap();
        prop_assert_eq!((&algebra(&grown.leaves()), algebra(&grown.inner())), (expansion.target(), algebra(&via)));
        let found = Tree::between(&rods, &grown.leaves(), None).unwrap();
        prop_assert_eq!((found.inner(), found.leaves(), found.is_finite(), found.cut_at()), (via.reduced(), grown.leaves(), true, None));

        let (cut, quotient) = (Tree::between(&rods, &target, Some(up_to)).unwrap(), Expansion::between(&algebra(&rods), &algebra(&target)).unwrap());
        prop_assert_eq!(RodList::from(&cut.inner()), quotient.via().up_to(up_to).unwrap());
        prop_assert_eq!((cut.is_finite(), cut.leaves()), (quotient.is_finite(), target.reduced()));
        prop_assert_eq!(cut.cut_at().is_none(), algebra(&cut.inner()) == *quotient.via());
    }
}

#[test]
fn the_train_of_lemma_3_2_parses_as_printed() {
    let mut tree = Tree::new(&parsed("[1,2]")).unwrap();
    tree.expand(&"2".parse().unwrap()).unwrap();
    assert_eq!(
        tree.parse(&"12221211122221212".parse().unwrap()).unwrap().to_string(),
        "(1) (2.2) (2.1) (2.1) (1) (1) (2.2) (2.2) (1) (2.1) (2)"
    );
    refuses(tree.parse(&"13".parse().unwrap()), "rod 3 is not in the rod set");
    refuses(tree.expand(&"2".parse().unwrap()), "not a leaf");
}

#[test]
fn too_many_trains_or_nodes_are_refused_with_the_count() {
    refuses(parsed("[1,2]").trains(50), "there are 20365011074 trains of length 50, past the item limit");
    refuses(parsed("[1,2]").trains(5_000_000), "item limit");
    refuses(Tree::between(&parsed("[1,2]"), &parsed("[2,3]"), Some(500)), "item limit");
    refuses(Tree::by(&parsed("[1,2]"), &parsed("[3^1000000000000]"), None), "item limit");
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let small_stack = std::thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let tree = Tree::between(&parsed("[1]"), &parsed("[30000]"), None).unwrap();
        (
            tree.nodes().len(),
            rodset::draw::tree_tikz(&tree).lines().count(),
            parsed("[1]").trains(30_000).unwrap().count(),
        )
    });
    assert_eq!(small_stack.unwrap().join().unwrap(), (30_000, 30_006, 1));
}
