//! The proof that an infinite sum or product may stop.
//!
//! The body is evaluated once for all indices k ≥ K together, in an arithmetic of *shapes* x^s·(c + O(x^g)), where s
//! and c lie in intervals. If s is then at least N, no term from K on bears on the first N coefficients. No term
//! is ever judged by how earlier ones looked.

use std::{cell::RefCell, collections::HashMap};

use super::interval::Interval;
use crate::{
    Result,
    algebra::{Coefficients, Elementary, Poly},
    evaluate::{Evaluator, Precision, Value},
    flint::{Integer, Rational},
    notation::syntax::{Function, Loop, Node, Term, deeper},
};

/// x^shift · (lead + O(x^gap)). The lead may be 0, so the shift bounds the valuation from below.
#[derive(Clone)]
struct Shape {
    shift: Interval,
    lead: Interval,
    gap: f64,
}

fn whole(value: i64) -> Interval {
    Interval::point(value.into())
}

impl Shape {
    fn number(lead: Interval) -> Self {
        Self::new(whole(0), lead, f64::INFINITY)
    }

    fn new(shift: Interval, lead: Interval, gap: f64) -> Self {
        if lead.is(0) { Self::from(shift.low + gap) } else { Self { shift, lead, gap } }
    }

    /// O(x^exponent).
    fn from(exponent: f64) -> Self {
        let shift =
            if exponent.abs() < 1e15 { whole(exponent.ceil() as i64) } else { Interval::from(exponent) };
        Self { shift, lead: Interval::ANY, gap: 1.0 }
    }

    fn times(&self, other: &Self) -> Self {
        Self::new(self.shift.plus(&other.shift), self.lead.times(&other.lead), self.gap.min(other.gap))
    }

    fn plus(&self, other: &Self) -> Self {
        let (first, second) = if self.shift.low <= other.shift.low { (self, other) } else { (other, self) };
        let distance = (second.shift.low - first.shift.high).ceil();
        if first.shift.exact.is_some() && first.shift.exact == second.shift.exact {
            Self::new(first.shift.clone(), first.lead.plus(&second.lead), first.gap.min(second.gap))
        } else if distance >= 1.0 {
            Self::new(first.shift.clone(), first.lead.clone(), first.gap.min(distance))
        } else {
            Self::from(first.shift.low)
        }
    }

    fn less_one(&self) -> Self {
        self.plus(&Self::number(whole(-1)))
    }

    fn pow(&self, exponent: &Interval) -> Option<Self> {
        // A monomial whose coefficient is 0 has no negative power at all.
        if self.lead.is_nonzero || self.gap == f64::INFINITY {
            return Some(Self::new(self.shift.times(exponent), self.lead.pow(exponent), self.gap));
        }
        (exponent.low >= 0.0).then(|| {
            Self::from(Interval::from(self.shift.low).times(exponent).low.max(if self.shift.low >= 0.0 {
                0.0
            } else {
                f64::NEG_INFINITY
            }))
        })
    }

    /// A bound on the valuation of an argument, which is at least 1 wherever its function is defined.
    fn as_argument(&self) -> f64 {
        self.shift.low.ceil().max(1.0)
    }

    /// 1 + O(f), as exp(f) and cos(f) are.
    fn near_one(&self) -> Self {
        Self::new(whole(0), whole(1), self.as_argument())
    }

    /// f + O(f²), as sin(f) and log(1 + f) are.
    fn near_itself(self) -> Self {
        if self.shift.low < 1.0 {
            Self::from(1.0)
        } else {
            Self { gap: self.gap.min(self.as_argument()), ..self }
        }
    }
}

struct Prover<'a, S: Coefficients> {
    evaluator: Evaluator<'a, S>,
    /// The shapes of the parts that no ranging index is in, by their addresses.
    fixed: RefCell<HashMap<*const Term, Shape>>,
}

impl<S: Coefficients> Evaluator<'_, S> {
    /// An index from which every term, or every factor less 1, is O(x^`terms`); if such a bound rises for good.
    pub(super) fn start_of_tail(self, whole: &Loop, first: i64, terms: usize) -> Result<Option<i64>> {
        let prover = Prover {
            evaluator: self.with_precision(Precision::Terms(4 + self.slack)),
            fixed: RefCell::default(),
        };
        let bound = |distance: i64| -> Result<f64> {
            let shape = prover.shape(&whole.parts[0], &[Interval::from((first + distance) as f64)])?;
            Ok(shape.map_or(
                f64::NEG_INFINITY,
                |shape| if whole.is_product { shape.less_one() } else { shape }.shift.low,
            ))
        };
        let (far, farther) = (bound(1 << 40)?, bound(1 << 50)?);
        if far < terms as f64 || (farther <= far && far < 1e300) {
            return Ok(None);
        }
        // The bound holds at `high`, and is not known to at `low`.
        let (mut low, mut high) = (-1, 1);
        while bound(high)? < terms as f64 {
            (low, high) = (high, 2 * high);
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            (low, high) = if bound(middle)? < terms as f64 { (middle, high) } else { (low, middle) };
        }
        Ok(Some(first + high))
    }
}

impl<S: Coefficients> Prover<'_, S> {
    /// `ranges` has the intervals of the indices that come after the evaluator's own.
    fn shape(&self, term: &Term, ranges: &[Interval]) -> Result<Option<Shape>> {
        let outer = self.evaluator.indices.len();
        if !(outer..outer + ranges.len()).any(|level| term.holds_index(level)) {
            return self.fixed_shape(term, ranges.len()).map(Some);
        } else if term.is_constant() {
            return Ok(Some(Shape::number(self.interval(term, ranges))));
        }
        deeper(|| match &term.node {
            Node::Loop(inner) => self.inner_loop(inner, ranges),
            Node::Power(pair) if pair[1].is_constant() => {
                Ok(self.shape(&pair[0], ranges)?.and_then(|base| base.pow(&self.interval(&pair[1], ranges))))
            }
            _ => {
                let parts = term
                    .children()
                    .iter()
                    .map(|child| self.shape(child, ranges))
                    .collect::<Result<Option<Vec<_>>>>()?;
                parts.map_or(Ok(None), |parts| self.combined(term, parts))
            }
        })
    }

    fn combined(&self, term: &Term, parts: Vec<Shape>) -> Result<Option<Shape>> {
        use Elementary::*;
        let Some(first) = parts.first().cloned() else { return Ok(None) };
        Ok(match &term.node {
            Node::Negative(_) => Some(first.times(&Shape::number(whole(-1)))),
            Node::Sum(_) => parts.into_iter().reduce(|a, b| a.plus(&b)),
            Node::Product(_) => parts.into_iter().reduce(|a, b| a.times(&b)),
            Node::Reciprocal(_) => first.pow(&whole(-1)),
            Node::Power(_) => Some(first.less_one().near_itself().times(&parts[1]).near_one()),
            Node::Call(Function::Sqrt, _) => first.pow(&whole(2).pow(&whole(-1))),
            Node::Call(Function::Exp | Function::Elementary(Cos | Cosh | Sec | Sech), _) => {
                Some(first.near_one())
            }
            Node::Call(Function::Elementary(_), _) => Some(first.near_itself()),
            Node::Call(Function::Log, _) => Some(first.less_one().near_itself()),
            Node::Call(Function::Revert, _) => Some(Shape::new(whole(1), Interval::NONZERO, 1.0)),
            Node::Call(Function::Derivative, _) => Some(Shape::from(first.shift.low - 1.0)),
            Node::Call(Function::Integral, _) => Some(Shape::from(first.shift.low + 1.0)),
            // A rational function takes an argument that does not vanish at 0, of which its own shape says nothing.
            Node::Named { name, derivative, .. } if first.shift.low >= 1.0 => {
                let outer = self.shape_of(&self.evaluator.named_value(*name, *derivative)?)?;
                first.pow(&outer.shift).map(|power| {
                    power.times(&Shape::new(whole(0), outer.lead, outer.gap * first.as_argument()))
                })
            }
            _ => None,
        })
    }

    fn inner_loop(&self, inner: &Loop, ranges: &[Interval]) -> Result<Option<Shape>> {
        let first = if inner.is_over_divisors { whole(1) } else { self.interval(&inner.parts[1], ranges) };
        let last = inner
            .parts
            .last()
            .filter(|_| !inner.is_infinite())
            .map_or(Interval::from(first.low), |last| self.interval(last, ranges));
        let Some(body) = self.shape(
            &inner.parts[0],
            &[ranges, &[Interval::new(first.low, last.high.max(first.low))]].concat(),
        )?
        else {
            return Ok(None);
        };
        let count = if inner.is_over_divisors { 1.0 } else { (last.low - first.high + 1.0).max(0.0) };
        Ok(match body.shift.low {
            low if !inner.is_product => Some(Shape::from(low)),
            _ if body.shift.is(0) && body.lead.is(1) => Some(body),
            _ if body.shift.is(0) && body.lead.is_nonzero => Some(Shape { lead: Interval::NONZERO, ..body }),
            low => (low >= 0.0).then(|| Shape::from(if count > 0.0 { low * count } else { 0.0 })),
        })
    }

    fn fixed_shape(&self, term: &Term, ranging: usize) -> Result<Shape> {
        if let Some(shape) = self.fixed.borrow().get(&std::ptr::from_ref(term)) {
            return Ok(shape.clone());
        }
        // Its own loops number their indices from after the ranging ones, whose values it does not use.
        let indices = &[self.evaluator.indices, &vec![0; ranging]].concat();
        let shape = self.shape_of(&Evaluator { indices, ..self.evaluator }.value(term)?)?;
        self.fixed.borrow_mut().insert(term, shape.clone());
        Ok(shape)
    }

    fn shape_of(&self, value: &Value<S>) -> Result<Shape> {
        let is_monomial = match value {
            Value::Exact(function) if function.is_zero() => return Ok(Shape::from(f64::INFINITY)),
            Value::Exact(function) => [function.numerator(), function.denominator()]
                .iter()
                .all(|poly| poly.support().nth(1).is_none()),
            Value::Approximate(_) => false,
        };
        let series = self.evaluator.arithmetic.approximate(value)?;
        let gap = if is_monomial {
            f64::INFINITY
        } else {
            1.0 + series.unit().head().window(1, usize::MAX).zeros() as f64
        };
        Ok(Shape::new(
            whole(series.shift()),
            series.unit().start().map_or(Interval::ANY, Interval::point),
            gap,
        ))
    }

    fn interval(&self, term: &Term, ranges: &[Interval]) -> Interval {
        let all = |terms: &[Term]| terms.iter().map(|term| self.interval(term, ranges)).collect::<Vec<_>>();
        deeper(|| match &term.node {
            Node::Number(number) => Interval::point(number.clone().into()),
            Node::Index(level) => self
                .evaluator
                .indices
                .get(*level)
                .map_or_else(|| ranges[level - self.evaluator.indices.len()].clone(), |&index| whole(index)),
            Node::Negative(inner) => self.interval(inner, ranges).times(&whole(-1)),
            Node::Reciprocal(inner) => self.interval(inner, ranges).pow(&whole(-1)),
            Node::Power(pair) => self.interval(&pair[0], ranges).pow(&self.interval(&pair[1], ranges)),
            Node::Product(factors) => all(factors).iter().fold(whole(1), |a, b| a.times(b)),
            Node::Call(Function::Numeric(function), arguments) => Interval::apply(*function, &all(arguments)),
            Node::Sum(terms) => match all(terms).iter().fold(whole(0), |a, b| a.plus(b)) {
                sum if sum.low.is_infinite() => self.rising_polynomial(term, ranges).unwrap_or(sum),
                sum => sum,
            },
            _ => Interval::ANY,
        })
    }

    /// Intervals see no bound on k² − k. But a polynomial in one index k ≥ K rises from its value at K if it has no
    /// negative coefficient in powers of k − K.
    fn rising_polynomial(&self, term: &Term, ranges: &[Interval]) -> Option<Interval> {
        let outer = self.evaluator.indices.len();
        let mut ranging = (outer..outer + ranges.len()).filter(|&level| term.holds_index(level));
        let level = ranging
            .next()
            .filter(|_| ranging.next().is_none() && !term.contains(&|node| matches!(node, Node::Loop(_))))?;
        let least = Some(ranges[level - outer].low.floor()).filter(|least| least.abs() < 1e18)?;
        let in_x = term.replaced(&|part| {
            matches!(part.node, Node::Index(own) if own == level).then_some(Node::Variable)
        });
        let function = crate::Limit::Degree.lowered(64, || self.evaluator.exact(&in_x)).ok()?;
        let (shifted, [divisor]): (Poly, _) =
            (function.numerator().translated(least as i64), function.denominator().terms())
        else {
            return None;
        };
        let is_rising = !shifted.terms().iter().skip(1).any(Integer::is_negative);
        is_rising.then(|| Interval::from(Interval::point(Rational::new(shifted.term(0), divisor)).low))
    }
}
