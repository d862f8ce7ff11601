//! Finite expansions to few lengths. The search itself is for sparse multiples, in `algebra`.

use std::ops::ControlFlow;

use itertools::Itertools;
use num_bigint::BigInt;

use super::{RodList, RodSet};
use crate::{
    Error, Result,
    algebra::{
        DegreeBound, Poly,
        multiples::{self, Found, Lattice},
    },
};

/// One result of [`RodSet::search`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hit {
    /// The only rod set of its shape to which R expands finitely.
    Expansion(RodList),
    /// A shape to which R expands finitely in infinitely many ways. [`RodSet::expansions_of_shape`] gives them.
    Family(Vec<usize>),
}

/// F(b − i) = `factor` · F(c − i) for 0 < i < max R, where `at` is (c, b) (Definition 10.5).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scaling {
    /// α, the multiplicity of the shorter rod.
    pub factor: BigInt,
    /// (b − a, b), for the shape ⟨a, b⟩.
    pub at: (usize, usize),
}

impl Hit {
    /// The scaling that explains an expansion to two lengths (Theorem 10.6).
    pub fn scaling(&self) -> Option<Scaling> {
        let Self::Expansion(target) = self else { return None };
        let [(a, factor), (b, _)] = target.rods() else { return None };
        Some(Scaling { factor: factor.clone(), at: (b - a, *b) })
    }
}

/// All the finite expansions of a rod set to one shape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShapeSolutions {
    /// A small one, in which every length of the shape occurs.
    pub example: RodList,
    /// The others are the example plus integer combinations of these LLL-reduced vectors, which have
    /// one multiplicity for each length, shortest first. Their number is the dimension.
    pub basis: Vec<Vec<BigInt>>,
}

/// Every finite expansion of a rod set to two lengths, however long.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CompleteList {
    /// The expansions, by rising max S.
    pub expansions: Vec<RodList>,
    /// The proof of a bound on max S, up to which they were searched for.
    pub proof: DegreeBound,
}

fn list(lengths: impl IntoIterator<Item = usize>, multiplicities: Vec<BigInt>) -> RodList {
    RodList::from_sorted(lengths.into_iter().zip(multiplicities))
}

impl RodSet {
    fn searchable(&self) -> Result<&Poly> {
        if self.is_empty() {
            return Err(Error::domain(
                "the empty rod set expands finitely to every finite rod set, so there is nothing to search for",
            ));
        }
        self.finite_factor("the search for finite expansions")
    }

    /// Visits every finite expansion to an S ≠ R with exactly `lengths` different lengths and
    /// max S ≤ `up_to`, by rising max S and then in dictionary order, until `visit` breaks.
    ///
    /// Cost: for one or two lengths and max R ≥ 3, near linear in `up_to`. For more, every shape is tried.
    /// A prime only filters: nothing is lost to it, and each result is confirmed exactly.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use rodset::{RodSet, rods::Hit};
    ///
    /// let mut found = Vec::new();
    /// "[1, 3]".parse::<RodSet>()?.search(2, 1000, |hit| {
    ///     if let Hit::Expansion(target) = hit {
    ///         found.push(target.to_string());
    ///     }
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(found, ["[2^2, 7]", "[3^3, 8]", "[11^67, 33]"]);
    /// # Ok::<(), rodset::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rod set is empty or infinite, if `lengths` is zero, or past a limit.
    pub fn search(
        &self,
        lengths: usize,
        up_to: usize,
        mut visit: impl FnMut(Hit) -> ControlFlow<()>,
    ) -> Result<()> {
        let (factor, itself) = (self.searchable()?, self.to_list().map(Hit::Expansion));
        let mut report =
            |hit: Hit| Ok(if Some(&hit) == itself.as_ref() { ControlFlow::Continue(()) } else { visit(hit) });
        let mut translate = |found| match found {
            Found::Multiple(terms) => report(Hit::Expansion(RodList::from_sorted(terms))),
            Found::Family(a, b) => report(Hit::Family(vec![a, b])),
        };
        match lengths {
            0 => Err(Error::domain("a shape needs at least one length")),
            1 => multiples::binomials(factor, up_to, &mut translate),
            2 => multiples::trinomials(factor, up_to, &mut translate),
            _ => multiples::with_term_count(
                factor,
                lengths,
                up_to,
                &mut |shape, Lattice { example, basis }| {
                    report(if basis.is_empty() {
                        Hit::Expansion(list(shape, example))
                    } else {
                        Hit::Family(shape)
                    })
                },
            ),
        }
    }

    /// Every finite expansion to an S ≠ R with two lengths, with the proof that there are no more.
    ///
    /// ```
    /// let padovan: rodset::RodSet = "[2, 3]".parse()?;
    /// assert_eq!(padovan.all_two_expansions()?.expansions.len(), 6);
    /// # Ok::<(), rodset::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Unknown`](crate::ErrorKind::Unknown), with the reason, where no proof applies. If the rod set is empty or
    /// infinite, or past a limit.
    pub fn all_two_expansions(&self) -> Result<CompleteList> {
        let (proof, mut expansions) = (self.searchable()?.trinomial_degree_bound()?, Vec::new());
        // A family needs a binomial multiple, whose roots all have one modulus.
        self.search(2, proof.bound, |hit| {
            if let Hit::Expansion(target) = hit {
                expansions.push(target);
            }
            ControlFlow::Continue(())
        })?;
        Ok(CompleteList { expansions, proof })
    }

    /// The finite expansions to exactly the given lengths, if there are any. Decided by a Hermite form.
    ///
    /// # Errors
    /// If the rod set is empty or infinite; if the shape is empty, or has a zero or repeated length; or
    /// past a limit.
    pub fn expansions_of_shape(&self, shape: &[usize]) -> Result<Option<ShapeSolutions>> {
        let factor = self.searchable()?;
        let shape: Vec<usize> = shape.iter().copied().sorted().collect();
        if shape.first().is_none_or(|&shortest| shortest == 0) {
            return Err(Error::domain(
                "a shape needs at least one length, and each length must be at least 1",
            ));
        }
        if let Some(length) = shape.iter().duplicates().next() {
            return Err(Error::domain(format!(
                "the length {length} is repeated, but a shape's lengths are distinct"
            )));
        }
        Ok(multiples::with_exponents(factor, &shape)?
            .map(|Lattice { example, basis }| ShapeSolutions { example: list(shape, example), basis }))
    }
}
