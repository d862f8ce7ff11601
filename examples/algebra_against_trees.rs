//! The algebra against trees: the same answers two ways, and what each costs.

use std::time::Instant;

use rodset::{
    Expansion, RodSet,
    rods::RodList,
    trees::{Collection, Tree},
};

fn main() -> rodset::Result<()> {
    let (fibonacci, padovan) = ("[1, 2]", "[2, 3]");
    let literal: [Collection; 2] = [fibonacci.parse()?, padovan.parse()?];
    let exact: [RodSet; 2] = [fibonacci.parse()?, padovan.parse()?];

    println!("Q from {fibonacci} to {padovan}, up to a length:\nlength    nodes  tree ÷ algebra");
    for length in [5, 10, 15, 20, 25] {
        let began = Instant::now();
        let tree = Tree::between(&literal[0], &literal[1], Some(length))?;
        let (by_tree, tree_time) = (RodList::from(&tree.inner()), began.elapsed());

        let began = Instant::now();
        let by_algebra = Expansion::between(&exact[0], &exact[1])?.via().up_to(length)?;
        let ratio = tree_time.div_duration_f64(began.elapsed());
        assert_eq!(by_tree, by_algebra);
        println!("{length:6} {:8} {ratio:15.1}", tree.nodes().len());
    }
    println!("The algebra has all of it at once: {}", Expansion::between(&exact[0], &exact[1])?.via());
    Ok(())
}
