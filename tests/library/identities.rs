use itertools::Itertools;
use proptest::{collection::vec, prelude::*};
use rodset::{
    Expansion, RodSet,
    algebra::Poly,
    notation::{Syntax, Typeset},
    rods::{Identity, IdentityKind},
};

use crate::support::*;

/// Checks the identity from where it claims to hold.
fn holds(identity: &Identity) -> bool {
    (identity.valid_from()..identity.valid_from() + 9)
        .filter_map(|n| identity.sides(n).unwrap())
        .all(|(left, right)| left == right)
}

fn texts(source: &str, target: &str) -> Vec<String> {
    let identities =
        Identity::from_expansion(&Expansion::between(&rods(source), &rods(target)).unwrap()).unwrap();
    identities.iter().map(|identity| format!("{identity} from {}", identity.valid_from())).collect()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn identities_hold_from_where_they_say_and_no_earlier(r in small_rods(4, 2), finite in small_rods(4, 2), step in 0usize..4) {
        let sums = if step == 0 { RodSet::empty() } else { RodSet::new([(step, 1)]).unwrap().trains().unwrap() };
        let first = Expansion::by(&r, &sums).unwrap();
        for expansion in [first.then(&Expansion::by(first.target(), &finite).unwrap()).unwrap(), first] {
            for identity in Identity::from_expansion(&expansion).unwrap() {
                prop_assert!(holds(&identity), "{identity}");
                if let Some(before) = identity.valid_from().checked_sub(1) {
                    prop_assert!(identity.sides(before).unwrap().is_some_and(|(left, right)| left != right), "{identity}");
                }
            }
        }
    }

    #[test]
    fn the_sum_over_partitions_is_the_count(rods in small_rods(5, 2)) {
        prop_assert!(holds(&Identity::multinomial(&rods).unwrap()));
    }

    #[test]
    fn making_change_is_a_quasi_polynomial(coins in vec(1u64..6, 1..5), top in vec(-2i64..3, 0..9)) {
        let bottom = coins.iter().fold(Poly::one(), |product, &coin| product * (Poly::one() - Poly::x().pow(coin).unwrap()));
        let counts = rodset::algebra::RationalFunction::new(&Poly::new([vec![1], top].concat()), &bottom).unwrap();
        let pieces = Identity::quasi_polynomial(&RodSet::counted_by(counts).unwrap()).unwrap();
        for n in (pieces[0].valid_from()..).take(12).chain([1000, 1001]) {
            let (left, right) = pieces.iter().filter_map(|piece| piece.sides(n).unwrap()).exactly_one().ok().unwrap();
            prop_assert_eq!(left, right);
        }
    }
}

#[test]
fn the_sums_of_section_7_are_written_as_in_the_paper() {
    let padovan = [
        "F(0) + F(2) + ... + F(2n) = F(2n+3) from 0",
        "F(1) + F(3) + ... + F(2n+1) = F(2n+4) - 1 from 0",
        "G(n) = F(n-3) from 1",
        "G(n) = G(n-2) + G(n-3) from 3",
    ];
    assert_eq!(texts("[2,3]", "[3,5,...]"), padovan);
    let halves = [
        "F(0) + F(3) + ... + F(3n) = F(3n+2)/2 from 0",
        "F(1) + F(4) + ... + F(3n+1) = (F(3n+3) - 1)/2 from 0",
    ];
    assert_eq!(texts("[1,2]", "[2,2,5,5,...]")[..2], halves);
    assert_eq!(texts("[1,1]", "[1,2,...]")[0], "F(0) + F(1) + ... + F(n) = F(n+1) - 1 from 0");
    refuses(
        Identity::from_expansion(&Expansion::between(&rods("[1,2]"), &rods("[2,3]")).unwrap()),
        "Q is infinite",
    );
}

#[test]
fn the_binomial_sum_has_its_signs() {
    let identity = Identity::multinomial(&rods("[3,-5]")).unwrap();
    assert_eq!(identity.kind(), IdentityKind::Multinomial);
    assert_eq!(identity.to_string(), "F(n) = sum of (-1)^j binomial(i + j, j) over 3i + 5j = n");
    assert_eq!(identity.typeset(Syntax::Latex), r"F(n) = \sum_{3i + 5j = n} (-1)^{j}\,\binom{i + j}{j}");
    assert_eq!(
        Identity::multinomial(&rods("[3,5]")).unwrap().sides(70).unwrap().unwrap().1.to_string(),
        "63862"
    );
    refuses(Identity::quasi_polynomial(&rods("[1,2]")), "not cyclotomic");
}
