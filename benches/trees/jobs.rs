//! The jobs, and the three ways to do each.

use num_traits::Zero;
use rodset::{
    BigInt, Expansion, Result, RodSet,
    rods::RodList,
    trees::{Collection, Sign, Tree},
};

pub const WAYS: [&str; 3] = ["trees", "schoolbook", "FLINT layer"];

/// A result in the form that its way gives it, so that no way pays for a conversion.
pub enum Answer {
    Numbers(Vec<BigInt>),
    Collection(Collection),
    Rods(RodSet),
    List(RodList),
}

impl Answer {
    /// The count; or the multiplicities from length 1 to the longest.
    pub fn to_numbers(&self) -> Vec<BigInt> {
        let mut numbers = match self {
            Self::Numbers(numbers) => numbers.clone(),
            Self::Collection(rods) => dense(&rods.into()),
            Self::Rods(rods) => dense(&rods.to_list().expect("it is finite")),
            Self::List(rods) => dense(rods),
        };
        while numbers.pop_if(|last| last.is_zero()).is_some() {}
        numbers
    }
}

type Way = Box<dyn Fn() -> Answer>;

pub struct Job {
    pub name: &'static str,
    pub sizes: &'static [usize],
    /// The largest size that each way is given.
    pub largest: [usize; 3],
    pub prepare: fn(usize) -> Result<[Way; 3]>,
}

pub const JOBS: [Job; 4] = [
    Job {
        name: "Count",
        sizes: &[4, 10, 25, 100, 1000, 100_000],
        largest: [25, 100_000, 100_000],
        prepare: counting,
    },
    Job {
        name: "Expand by Q",
        sizes: &[2, 10, 100, 500, 5000],
        largest: [500, 5000, 5000],
        prepare: expanding,
    },
    Job { name: "Find Q", sizes: &[2, 10, 100, 500, 5000], largest: [500, 5000, 5000], prepare: finding_q },
    Job { name: "Dual", sizes: &[2, 10, 15, 100, 2000], largest: [15, 2000, 2000], prepare: dual },
];

fn dense(list: &RodList) -> Vec<BigInt> {
    let mut numbers = vec![BigInt::ZERO; list.shape().pop().unwrap_or(0)];
    list.rods().iter().for_each(|(length, count)| numbers[length - 1] = count.clone());
    numbers
}

/// One rod or antirod of each length up to `size`, with signs that follow no pattern.
fn scrambled(size: usize, seed: usize) -> Result<RodSet> {
    let states = std::iter::successors(Some(seed), |state| Some(state * 48_271 % 2_147_483_647)).skip(3);
    RodSet::new((1..=size).zip(states.map(|state| if state % 2 == 0 { 1 } else { -1 })))
}

fn collection(rods: &RodSet) -> Collection {
    (&rods.to_list().expect("it is finite")).into()
}

/// The coefficients of 1 − C(x).
fn factor(rods: &RodSet) -> Vec<BigInt> {
    rods.factor().numerator().coefficients().collect()
}

/// The terms 1 to `last` of top/bottom.
fn long_division(top: &[BigInt], bottom: &[BigInt], last: usize) -> Vec<BigInt> {
    let mut terms = vec![BigInt::from(1)];
    for n in 1..=last {
        let mut term = top.get(n).cloned().unwrap_or_default();
        bottom[1..].iter().zip(terms.iter().rev()).for_each(|(weight, earlier)| term -= weight * earlier);
        terms.push(term);
    }
    terms.split_off(1)
}

/// F(n) of `[1, 2]`.
fn counting(size: usize) -> Result<[Way; 3]> {
    let rods: RodSet = "[1, 2]".parse()?;
    let (literal, counts) = (collection(&rods), rods.counts());
    let by_trains = move || {
        literal
            .trains(size)
            .expect("few trains")
            .map(|train| if train.sign() == Sign::Positive { 1 } else { -1 })
            .sum::<i64>()
    };
    let by_stepping = move || {
        (0..size).fold((BigInt::from(1), BigInt::ZERO), |(count, before), _| (before + &count, count)).0
    };
    Ok([
        Box::new(move || Answer::Numbers(vec![by_trains().into()])),
        Box::new(move || Answer::Numbers(vec![by_stepping()])),
        Box::new(move || Answer::Numbers(vec![counts.at(size).expect("a small term")])),
    ])
}

fn expanding(size: usize) -> Result<[Way; 3]> {
    let (rods, via) = (scrambled(size, 3)?, scrambled(size, 5)?);
    let (literal, factors) = ([&rods, &via].map(collection), [factor(&rods), factor(&via.anti())]);
    let long_multiplication = move || {
        let mut product = vec![BigInt::ZERO; 2 * size + 1];
        for (i, a) in factors[0].iter().enumerate() {
            product[i..].iter_mut().zip(&factors[1]).for_each(|(sum, b)| *sum -= a * b);
        }
        product.split_off(1)
    };
    Ok([
        Box::new(move || {
            Answer::Collection(Tree::by(&literal[0], &literal[1], None).expect("a small tree").leaves())
        }),
        Box::new(move || Answer::Numbers(long_multiplication())),
        Box::new(move || Answer::Rods(Expansion::by(&rods, &via).expect("a small product").target().clone())),
    ])
}

fn finding_q(size: usize) -> Result<[Way; 3]> {
    let rods = scrambled(size, 3)?;
    let target = Expansion::by(&rods, &scrambled(size, 5)?)?.target().clone();
    let (literal, factors) = ([&rods, &target].map(collection), [&rods, &target].map(factor));
    Ok([
        Box::new(move || {
            Answer::Collection(Tree::between(&literal[0], &literal[1], None).expect("a small tree").inner())
        }),
        // Running on to max S shows that the division is exact, as the other two ways do.
        Box::new(move || Answer::Numbers(long_division(&factors[1], &factors[0], 2 * size))),
        Box::new(move || {
            Answer::Rods(Expansion::between(&rods, &target).expect("a small quotient").via().clone())
        }),
    ])
}

/// The dual up to length n. Its rods are the inner nodes of the whole tree of the bar of Q.
fn dual(size: usize) -> Result<[Way; 3]> {
    let via = scrambled(size, 5)?;
    let (literal, factor) = (collection(&via.anti()), factor(&via.anti()));
    Ok([
        Box::new(move || {
            Answer::Collection(
                Tree::between(&literal, &Collection::default(), Some(size)).expect("a small tree").inner(),
            )
        }),
        Box::new(move || Answer::Numbers(long_division(&[], &factor, size))),
        Box::new(move || Answer::List(via.dual().and_then(|dual| dual.up_to(size)).expect("a short series"))),
    ])
}
