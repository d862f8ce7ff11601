//! Any system F(A) = 0, by forced terms and Newton's iteration.
//!
//! Invariant: every solution starts with the known terms. They grow in two ways.
//!
//! **Forcing.** If A = Φ(A), and Φ of the known terms and an O-term has one term more, that term is forced.
//!
//! **Linear steps.** Let F(a + O(xᵐ)) = O(xᵖ). Then a change of order x^(m + t) moves F by a linear term of order
//! x^(p + t), and by others of order x^(p + 2t) or more; A(x²) counts among those others. So if m + t terms are known,
//! and the linear term is invertible at its lowest order, the next t terms are fixed (Hensel's lemma). The linear term
//! is read off by evaluating F again, so no function needs a derivative. Where it is no product or differential
//! operator, as with A(x/(1 − x)), a step takes just one term.

use itertools::Itertools;

use super::{Given, linear, no_solution, solved_for};
use crate::{
    Error, ErrorKind, Result,
    algebra::{Coefficients, Poly, Shifted},
    evaluate::{Evaluator, Mode, Precision, Value},
    flint::Rational,
    notation::syntax::{Function, Node, Term, deeper},
};

struct System<'a, S: Coefficients> {
    evaluator: Evaluator<'a, S>,
    unknowns: &'a [usize],
    equations: &'a [&'a [Term; 2]],
    given: Vec<Given>,
    known: Vec<S>,
    /// The order of the linear term as a differential operator, if it is one that `linear` solves.
    order: Option<usize>,
}

/// Each equation's p, and the t by which the known terms have passed the m.
struct Ball {
    levels: Vec<i64>,
    depth: usize,
}

/// The value, or `None` if too few terms are known for it.
fn if_known<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Unknown => Ok(None),
        value => value.map(Some),
    }
}

impl<S: Coefficients> Evaluator<'_, S> {
    pub(super) fn iterate(
        self,
        unknowns: &[usize],
        equations: &[&[Term; 2]],
        mut given: Vec<Given>,
    ) -> Result<Vec<S>> {
        let wanted = given
            .iter()
            .flat_map(Given::keys)
            .fold(self.arithmetic.terms("the equation")?, |wanted, last| wanted.max(last + 1));
        let sides = || equations.iter().copied().flatten();
        for (&name, given) in unknowns.iter().zip(&mut given).filter(|(_, given)| !given.contains_key(&0)) {
            given.extend(
                sides().find_map(|side| self.constant_from_domain(name, side)).map(|start| (0, start)),
            );
        }
        let order = sides().try_fold(0, |order, side| Some(differential_order(side, unknowns)?.max(order)));
        let known = vec![S::from_poly(self.arithmetic.ring, &Poly::zero(), 0)?; unknowns.len()];
        let order = order.filter(|&order| order == 0 || unknowns.len() == 1);
        System { evaluator: self, unknowns, equations, given, known, order }.solve(wanted)
    }

    /// A(0), if only one value gives a function's argument the constant term that it needs.
    fn constant_from_domain(self, name: usize, term: &Term) -> Option<Rational> {
        let needed = match &term.node {
            Node::Call(Function::Log, _) => Some(1i64),
            Node::Call(Function::Exp | Function::Elementary(_) | Function::Revert, _) => Some(0),
            Node::Named { name: own, .. } if *own == name => Some(0),
            Node::Loop(_) => return None,
            _ => None,
        };
        let root = |needed| {
            let difference =
                self.difference(name, &term.children()[0], &Term::number(term.at, needed)).ok()??;
            // A factor x would make the argument vanish whatever A(0) is, and so could a divisor that does.
            let is_plain = difference.bottom.len() == 1
                && difference.top.coefficients().iter().any(|part| !part.numerator().term(0).is_zero());
            let roots = Some(difference.top).filter(|_| is_plain)?.at_origin().ok()?.rational_roots().ok()?;
            roots.into_iter().exactly_one().ok().map(|(root, _)| root)
        };
        needed.and_then(root).or_else(|| {
            deeper(|| term.children().iter().find_map(|child| self.constant_from_domain(name, child)))
        })
    }
}

/// The highest derivative, if the unknowns stand only at x and its powers, and only in functions of their values.
fn differential_order(term: &Term, unknowns: &[usize]) -> Option<usize> {
    use Function::*;
    let of_children = || {
        deeper(|| {
            term.children()
                .iter()
                .try_fold(0, |order, child| Some(differential_order(child, unknowns)?.max(order)))
        })
    };
    match &term.node {
        _ if !unknowns.iter().any(|&name| term.holds_name(name)) => Some(0),
        Node::Named { name, derivative, argument } if unknowns.contains(name) => match &argument.node {
            Node::Variable => Some(*derivative),
            Node::Power(pair) if matches!(pair[0].node, Node::Variable) && pair[1].is_constant() => {
                Some(*derivative)
            }
            _ => None,
        },
        Node::Call(Derivative, _) => of_children().map(|order| order + 1),
        Node::Call(function, _) if !matches!(function, Exp | Log | Sqrt | Elementary(_) | Cyclotomic) => None,
        _ => of_children(),
    }
}

fn is_linear(term: &Term, unknowns: &[usize]) -> bool {
    let holds_one = |term: &Term| unknowns.iter().any(|&name| term.holds_name(name));
    deeper(|| match &term.node {
        _ if !holds_one(term) => true,
        Node::Named { argument, .. } => !holds_one(argument),
        Node::Product(factors) => factors
            .iter()
            .filter(|factor| holds_one(factor))
            .exactly_one()
            .is_ok_and(|factor| is_linear(factor, unknowns)),
        Node::Sum(_) | Node::Negative(_) => term.children().iter().all(|child| is_linear(child, unknowns)),
        _ => false,
    })
}

impl<S: Coefficients> System<'_, S> {
    fn shortest(&self) -> usize {
        self.known.iter().map(S::precision).min().unwrap_or(0)
    }

    fn solve(mut self, wanted: usize) -> Result<Vec<S>> {
        let mut ball: Option<Ball> = None;
        while self.shortest() < wanted {
            if self.take_given()? {
                ball = None;
            } else if !self.step(&mut ball, wanted)? {
                ball = self.ball()?;
                if !self.step(&mut ball, wanted)? && !self.force()? {
                    return Err(self.not_fixed());
                }
            }
        }
        match self.residuals(&self.known, Mode::Strict)?.iter().all(|residual| residual.unit().vanishes()) {
            true => Ok(self.known),
            false => Err(no_solution()),
        }
    }

    /// Runs `work` with these values for the unknowns.
    fn with<T>(&self, values: &[S], mode: Mode, work: impl FnOnce(Evaluator<S>) -> Result<T>) -> Result<T> {
        let mut named = self.evaluator.named.to_vec();
        self.unknowns.iter().zip(values).for_each(|(&name, value)| named[name] = Some(Value::of(value)));
        let terms = values.iter().map(S::precision).max().unwrap_or(0) + 1 + self.evaluator.slack;
        let bits = values.iter().map(|value| value.head().numerator().height()).max().unwrap_or(0);
        self.evaluator.spend(terms as f64 * (bits as f64 + 100.0) * 20.0)?;
        work(Evaluator { named: &named, mode, ..self.evaluator.with_precision(Precision::Terms(terms)) })
    }

    fn residuals(&self, values: &[S], mode: Mode) -> Result<Vec<Shifted<S>>> {
        self.with(values, mode, |inner| {
            let residual = |[left, right]: &&[Term; 2]| {
                inner.arithmetic.add(&inner.value(left)?, &inner.value(right)?.negated())
            };
            self.equations.iter().map(|sides| inner.arithmetic.approximate(&residual(sides)?)).collect()
        })
    }

    fn extend(&mut self, unknown: usize, more: &S) -> Result<()> {
        self.known[unknown] = linear::joined(&self.known[unknown], more)?;
        Ok(())
    }

    /// Appends each next term that is given, and says whether there was one.
    fn take_given(&mut self) -> Result<bool> {
        let next = (0..self.known.len())
            .filter_map(|unknown| {
                Some((unknown, self.given[unknown].get(&self.known[unknown].precision())?.clone()))
            })
            .collect_vec();
        for (unknown, term) in &next {
            self.extend(
                *unknown,
                &S::from_terms(self.evaluator.arithmetic.ring, std::slice::from_ref(term), 1, 1)?,
            )?;
        }
        Ok(!next.is_empty())
    }

    /// Appends the next term of a shortest series that has one forced, and says whether there was one.
    fn force(&mut self) -> Result<bool> {
        for unknown in (0..self.known.len()).sorted_by_key(|&unknown| self.known[unknown].precision()) {
            let length = self.known[unknown].precision() as i64;
            let mode = if self.shortest() == 0 { Mode::Forcing } else { Mode::Strict };
            for side in self.equations.iter().filter_map(|sides| solved_for(self.unknowns[unknown], sides)) {
                let image = if_known(
                    self.with(&self.known, mode, |inner| inner.arithmetic.approximate(&inner.value(side)?)),
                )?;
                // One series far ahead of the others shows that they are stuck.
                if let Some(image) =
                    image.filter(|image| image.precision() > length && length < self.shortest() as i64 + 16)
                {
                    return self.extend(unknown, &image.between(length, length + 1)?).map(|()| true);
                }
            }
        }
        Ok(false)
    }

    /// The ball that leaves out the last known term, if F is bounded on it.
    fn ball(&self) -> Result<Option<Ball>> {
        let levels = |residuals: &[Shifted<S>]| residuals.iter().map(Shifted::precision).collect();
        if self.shortest() == 0 {
            // A linear equation has no terms of higher order, so its constant terms can be solved for too.
            let is_linear =
                self.equations.iter().copied().flatten().all(|side| is_linear(side, self.unknowns));
            let wide = if is_linear { if_known(self.residuals(&self.known, Mode::Strict))? } else { None };
            return Ok(wide.map(|wide| Ball { levels: levels(&wide), depth: 0 }));
        }
        let shorter = self.known.iter().map(|series| series.window(0, series.precision() - 1)).collect_vec();
        let (mode, check) = if self.shortest() == 1 {
            (Mode::Bounding, Mode::Confirming)
        } else {
            (Mode::Strict, Mode::Strict)
        };
        let Some(narrow) = if_known(self.residuals(&self.known, check))? else { return Ok(None) };
        if !narrow.iter().all(|residual| residual.unit().vanishes()) {
            return Err(no_solution());
        }
        let Some(wide) = if_known(self.residuals(&shorter, mode))? else { return Ok(None) };
        let is_bounded = wide.iter().zip(&narrow).all(|(wide, narrow)| wide.precision() < narrow.precision());
        Ok(is_bounded.then(|| Ball { levels: levels(&wide), depth: 1 }))
    }

    /// Takes a linear step, and says whether it gained a term. If not, the ball is given up.
    fn step(&mut self, slot: &mut Option<Ball>, wanted: usize) -> Result<bool> {
        let Some(Ball { levels, depth }) = slot.take() else { return Ok(false) };
        let to_given = self.given.iter().zip(&self.known).filter_map(|(given, known)| {
            Some(given.range(known.precision()..).next()?.0 - known.precision())
        });
        let most = to_given.fold(wanted - self.shortest(), usize::min);
        // Of the steps that are left, the last is the dearest, so it is made no longer than it must be.
        let gain = if self.order.is_none() || depth == 0 {
            1
        } else if most > depth && most < 3 * depth {
            ((most + depth).div_ceil(2) - depth).clamp(1, depth)
        } else {
            depth.min(most)
        };
        let order = if gain > 1 { self.order.unwrap_or(0) } else { 0 };
        let length =
            self.known.iter().map(S::precision).max().unwrap_or(0) + gain + order + self.evaluator.slack;
        let centre: Vec<S> = self.known.iter().map(|series| series.padded(length)).try_collect()?;
        let window = |residuals: &[Shifted<S>], skipped: usize| -> Result<Vec<S>> {
            let part = |(residual, level): (&Shifted<S>, &i64)| {
                let start = level + (depth + skipped) as i64;
                Some(residual.between(start, start + gain as i64)?)
                    .filter(|part| part.precision() == gain)
                    .ok_or_else(|| Error::unknown("leading terms of the equation cancel"))
            };
            residuals.iter().zip(&levels).map(part).collect()
        };
        let residuals = self.residuals(&centre, Mode::Strict)?;
        let response = |unknown: usize, skipped: usize| -> Result<Vec<S>> {
            let mut moved = centre.clone();
            let power = Poly::one().shifted(self.known[unknown].precision() + skipped)?;
            moved[unknown] =
                moved[unknown].plus(&S::from_poly(self.evaluator.arithmetic.ring, &power, length)?)?;
            let (after, before) =
                (window(&self.residuals(&moved, Mode::Strict)?, skipped)?, window(&residuals, skipped)?);
            after.iter().zip(&before).map(|(after, before)| after.minus(before)).collect()
        };
        let targets = window(&residuals, 0)?.iter().map(S::negated).collect_vec();
        let solution = match order {
            0 => linear::solve_system(
                (0..centre.len()).map(|unknown| response(unknown, 0)).try_collect()?,
                targets,
            )?,
            _ => {
                let responses =
                    (0..=order).map(|skipped| Ok(response(0, skipped)?.remove(0))).collect::<Result<_>>()?;
                Some(vec![linear::solve_differential(responses, &targets[0])?])
            }
        };
        let Some(solution) = solution.filter(|solution| solution[0].precision() > 0) else {
            return Ok(false);
        };
        *slot = Some(Ball { levels, depth: depth + solution[0].precision() });
        solution.iter().enumerate().try_for_each(|(unknown, more)| self.extend(unknown, more)).map(|()| true)
    }

    fn not_fixed(&self) -> Error {
        let unknown = self.known.iter().position_min_by_key(|series| series.precision()).unwrap_or(0);
        let (name, exponent) = (self.unknowns[unknown], self.shortest());
        let free = self.evaluator.coefficient_name(name, exponent);
        Error::domain(format!(
            "the equation is not seen to fix {free}, so it may have several solutions or none; {}",
            self.evaluator.request(name, exponent, &Rational::ZERO)
        ))
    }
}
