//! Expressions as polynomials, rational functions and series.

use num_rational::BigRational;
use num_traits::One;

use super::{Evaluator, Role, value::Value};
use crate::{
    Error, Result,
    algebra::{Laurent, Poly, fold_balanced},
    notation::syntax::{Function, Node, Term},
    rods::AnyRodSet,
};

impl Evaluator<'_> {
    pub(super) fn value(self, term: &Term) -> Result<Value> {
        let arithmetic = self.precision;
        self.at(term, || match &term.node {
            Node::Number(number) => Ok(Poly::constant(number.clone()).into()),
            Node::Variable => Ok(Poly::x().into()),
            Node::List(_) => Err(rods_in_series()),
            Node::Negative(inner) => Ok(match self.value(inner)? {
                Value::Exact(function) => Value::Exact(-function),
                Value::Approximate(series) => Value::Approximate(series.neg()),
            }),
            Node::Sum(terms) => self.sum(terms),
            Node::Product(factors) => {
                let product = fold_balanced(factors.iter().map(|factor| self.value(factor)), |a, b| {
                    arithmetic.mul(a, b)
                })?;
                Ok(product.unwrap_or_else(|| Poly::one().into()))
            }
            Node::Reciprocal(inner) => arithmetic.pow(&self.value(inner)?, &-BigRational::one()),
            Node::Power(pair) => arithmetic.pow(&self.value(&pair[0])?, &self.exponent(&pair[1])?),
            Node::Call(function, arguments) => self.call(*function, arguments),
        })
    }

    /// Plain terms are gathered in one pass, so a long polynomial is read in linear time.
    fn sum(self, terms: &[Term]) -> Result<Value> {
        let (mut plain, mut others) = (Vec::new(), Vec::new());
        for term in terms {
            match term.as_monomial() {
                Some(monomial) => plain.push(monomial),
                None => others.push(term),
            }
        }
        let polynomial = self.precision.polynomial(&plain)?;
        if polynomial.is_none() {
            others = terms.iter().collect();
        }
        let values = polynomial.map(Ok).into_iter().chain(others.into_iter().map(|term| self.value(term)));
        Ok(fold_balanced(values, |a, b| self.precision.add(a, b))?.unwrap_or_else(|| Poly::zero().into()))
    }

    fn call(self, function: Function, arguments: &[Term]) -> Result<Value> {
        if function.gives_rods() {
            return Err(rods_in_series());
        }
        let (arithmetic, first) = (self.precision, &arguments[0]);
        let series = || arithmetic.series(&self.value(first)?, function.name());
        match function {
            Function::RodSeries => Ok(match self.rods(first, Role::Rods)? {
                AnyRodSet::Exact(rods) => Value::Exact(rods.rod_series()),
                AnyRodSet::Truncated(rods) => rods.rod_series().into(),
            }),
            Function::CountSeries => arithmetic.pow(&self.factor(first)?, &-BigRational::one()),
            Function::Cyclotomic => {
                let cyclotomic = Poly::cyclotomic(self.natural(first, "the order")?)?.into();
                match arguments.get(1) {
                    Some(argument) => arithmetic.compose(&cyclotomic, &self.value(argument)?),
                    None => Ok(cyclotomic),
                }
            }
            Function::Sqrt => arithmetic.pow(&self.value(first)?, &BigRational::new(1.into(), 2.into())),
            Function::Exp => Ok(series()?.exp()?.into()),
            Function::Log => Ok(series()?.log()?.into()),
            Function::Revert => Ok(series()?.revert()?.into()),
            Function::Compose => arithmetic.compose(&self.value(first)?, &self.value(&arguments[1])?),
            Function::Derivative => Ok(match self.value(first)? {
                Value::Exact(function) => Value::Exact(function.derivative()?),
                Value::Approximate(series) => Value::Approximate(series.derivative()?),
            }),
            Function::Integral => arithmetic.integral(&self.value(first)?),
            Function::Section => {
                let start = arguments.get(2).map_or(Ok(0), |start| self.natural(start, "the start"))?;
                Ok(Value::Exact(
                    self.exact(first)?
                        .section(self.natural(&arguments[1], "the step")? as usize, start as usize)?,
                ))
            }
            Function::Hadamard => Ok(Value::Exact(self.exact(first)?.hadamard(&self.exact(&arguments[1])?)?)),
            _ => {
                arithmetic.terms("O(x^n)")?;
                Ok(Value::Approximate(Laurent::unknown_from(self.order(first)?)))
            }
        }
    }

    /// The n of O(x^n).
    pub(super) fn order(self, argument: &Term) -> Result<i64> {
        match self.sparse(argument)?.support() {
            [(exponent @ ..0x4000_0000_0000_0000, _)] => Ok(*exponent as i64),
            _ => Err(Error::notation("O takes a power of the variable, as in O(x^10)")),
        }
    }

    /// 1 − C(x) of a rod set.
    pub(super) fn factor(self, term: &Term) -> Result<Value> {
        Ok(match self.rods(term, Role::Rods)? {
            AnyRodSet::Exact(rods) => Value::Exact(rods.factor().clone()),
            AnyRodSet::Truncated(rods) => rods.factor().clone().into(),
        })
    }
}

fn rods_in_series() -> Error {
    Error::notation(
        "a rod set stands where a series is wanted: write rod_series(R) for C(x), or count_series(R) for 1/(1 - C(x))",
    )
}
