//! Equations that are rational in x and in one unknown A(x).

use itertools::Itertools;

use super::{Given, no_solution};
use crate::{
    Error, Limit, Result,
    algebra::{Branch, Coefficients, Series, bivariate::Bivariate},
    evaluate::{Evaluator, Value, if_exact},
    flint::Rational,
    notation::syntax::{Node, Term},
};

/// Past this degree, in x or in the unknown, an equation is not multiplied out.
const LARGEST_DEGREE: u64 = 256;

/// A quotient of polynomials in the unknown. Nothing is cancelled, so `bottom` keeps the divisors.
pub(in crate::evaluate) struct Quotient {
    pub(in crate::evaluate) top: Bivariate,
    pub(super) bottom: Bivariate,
}

impl Quotient {
    fn of(top: Bivariate) -> Self {
        Self { top, bottom: Bivariate::one() }
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        let top = self.top.times(&other.bottom)?.plus(&other.top.times(&self.bottom)?)?;
        Ok(Self { top, bottom: self.bottom.times(&other.bottom)? })
    }

    fn times(&self, other: &Self) -> Result<Self> {
        Ok(Self { top: self.top.times(&other.top)?, bottom: self.bottom.times(&other.bottom)? })
    }

    fn negated(self) -> Self {
        Self { top: self.top.negated(), ..self }
    }

    fn pow(self, exponent: i64) -> Result<Self> {
        if exponent < 0 && self.top.len() == 0 {
            return Err(Error::domain("division by zero"));
        }
        let base = if exponent < 0 { Self { top: self.bottom, bottom: self.top } } else { self };
        Limit::Degree.check(exponent.abs() as f64, "the power")?;
        (0..exponent.abs()).try_fold(Self::of(Bivariate::one()), |power, _| power.times(&base))
    }
}

impl<S: Coefficients> Evaluator<'_, S> {
    /// The left side less the right, with a squarefree top that shares no factor with the bottom.
    pub(in crate::evaluate) fn polynomial_equation(
        self,
        name: usize,
        [left, right]: &[Term; 2],
    ) -> Result<Option<Quotient>> {
        let Some(Quotient { top, bottom }) = self.difference(name, left, right)? else { return Ok(None) };
        let top = if top.len() == 0 { top } else { top.squarefree()?.cancelled_against(&bottom)? };
        Ok(Some(Quotient { top, bottom }))
    }

    pub(super) fn difference(self, name: usize, left: &Term, right: &Term) -> Result<Option<Quotient>> {
        if_exact(Limit::Degree.lowered(LARGEST_DEGREE, || {
            self.quotient(name, left)?.plus(&self.quotient(name, right)?.negated())
        }))
    }

    fn quotient(self, name: usize, term: &Term) -> Result<Quotient> {
        let other = || Error::unknown("the equation is not a polynomial one");
        let all =
            |terms: &[Term], start: Bivariate, combine: fn(&Quotient, &Quotient) -> Result<Quotient>| {
                terms
                    .iter()
                    .try_fold(Quotient::of(start), |total, term| combine(&total, &self.quotient(name, term)?))
            };
        self.at(term, || match &term.node {
            _ if !term.holds_name(name) => Ok(Quotient::of(self.exact(term)?.into())),
            _ if term.as_named() == Some((name, 0)) => Ok(Quotient::of(Bivariate::y())),
            Node::Negative(inner) => Ok(self.quotient(name, inner)?.negated()),
            Node::Reciprocal(inner) => self.quotient(name, inner)?.pow(-1),
            Node::Sum(terms) => all(terms, Bivariate::new(Vec::new()), Quotient::plus),
            Node::Product(factors) => all(factors, Bivariate::one(), Quotient::times),
            Node::Power(pair) if pair[1].is_constant() => {
                self.quotient(name, &pair[0])?.pow(self.exponent(&pair[1])?.small().ok_or_else(other)?)
            }
            _ => Err(other()),
        })
    }

    /// The one solution. One that makes a divisor vanish at 0 counts only when there is no other.
    pub(super) fn root(self, name: usize, equation: &Quotient, given: &Given) -> Result<Value<S>> {
        if equation.top.len() == 0 {
            return Err(Error::domain(format!(
                "every series is a solution, so {} and all that follows is free",
                self.coefficient_name(name, 0)
            )));
        }
        let (mut fitting, reach) = (Vec::new(), given.keys().last().map_or(0, |last| last + 1));
        for branch in equation.top.branches()? {
            let start: Series = branch.series(&(), reach)?;
            fitting.extend(
                given.iter().all(|(exponent, term)| start.term(*exponent) == *term).then_some(branch),
            );
        }
        let poles = equation.bottom.at_origin()?.rational_roots()?;
        let is_proper = |branch: &Branch| poles.iter().all(|(pole, _)| *pole != branch.first_terms[0]);
        if fitting.iter().any(is_proper) {
            fitting.retain(is_proper);
        }
        match (fitting.as_slice(), equation.top.coefficients()) {
            ([], _) => Err(no_solution()),
            ([_], [constant, slope]) => Ok(Value::Exact(-constant.try_div(slope)?)),
            ([branch], _) => {
                Ok(Value::of(&branch.series(self.arithmetic.ring, self.arithmetic.terms("the equation")?)?))
            }
            (several, _) => Err(self.several(name, several)),
        }
    }

    fn several(self, name: usize, branches: &[Branch]) -> Error {
        let values = |exponent: usize| {
            branches
                .iter()
                .filter_map(|branch| branch.first_terms.get(exponent))
                .unique()
                .collect::<Vec<&Rational>>()
        };
        let exponent =
            (0..branches[0].first_terms.len()).find(|&exponent| values(exponent).len() > 1).unwrap_or(0);
        let (values, free) = (values(exponent), self.coefficient_name(name, exponent));
        Error::domain(format!(
            "the equation has several solutions: {free} may be {}; {}",
            values.iter().format(" or "),
            self.request(name, exponent, values[0])
        ))
    }
}
