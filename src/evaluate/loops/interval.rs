//! Bounds on a number that depends on indices, each of which ranges over an interval.

use num_traits::ToPrimitive;

use crate::{evaluate::number::apply, flint::Rational, notation::syntax::Numeric};

/// A set that holds every value of the number, wherever it is defined.
#[derive(Clone)]
pub(super) struct Interval {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) is_nonzero: bool,
    /// The only value, if that is known.
    pub(super) exact: Option<Rational>,
}

/// Floats hold the integers below this exactly.
const EXACT: f64 = (1u64 << 53) as f64;

/// The ends, moved outwards if they may have been rounded.
fn rounded(low: f64, high: f64) -> (f64, f64) {
    let is_exact = |end: f64| end.abs() < EXACT && end.fract() == 0.0;
    let margin = |end: f64| if is_exact(end) { 0.0 } else { end.abs().min(f64::MAX) * 1e-12 };
    (low.min(f64::MAX) - margin(low), high.max(f64::MIN) + margin(high))
}

impl Interval {
    pub(super) const ANY: Self =
        Self { low: f64::NEG_INFINITY, high: f64::INFINITY, is_nonzero: false, exact: None };
    pub(super) const NONZERO: Self =
        Self { low: f64::NEG_INFINITY, high: f64::INFINITY, is_nonzero: true, exact: None };

    pub(super) fn new(low: f64, high: f64) -> Self {
        if low.is_nan() || high.is_nan() {
            return Self::ANY;
        }
        let (low, high) = rounded(low, high);
        Self { low, high, is_nonzero: low > 0.0 || high < 0.0, exact: None }
    }

    pub(super) fn from(low: f64) -> Self {
        Self::new(low, f64::INFINITY)
    }

    pub(super) fn point(value: Rational) -> Self {
        let nearly = value.to_big().to_f64().unwrap_or(f64::NAN);
        // A fraction can round to an integer, which would then pass for exact.
        let margin =
            if value.as_integer().is_some() { 0.0 } else { nearly.abs().clamp(1e-280, f64::MAX) * 1e-12 };
        Self {
            is_nonzero: !value.is_zero(),
            exact: Some(value),
            ..Self::new(nearly - margin, nearly + margin)
        }
    }

    pub(super) fn is(&self, value: i64) -> bool {
        self.exact.as_ref().and_then(Rational::small) == Some(value)
    }

    fn or_nonzero(self, is_nonzero: bool) -> Self {
        Self { is_nonzero: self.is_nonzero || is_nonzero, ..self }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        match (&self.exact, &other.exact) {
            (Some(a), Some(b)) => Self::point(a + b),
            _ => Self::new(self.low + other.low, self.high + other.high),
        }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        match (&self.exact, &other.exact) {
            (Some(a), Some(b)) if a.bits() + b.bits() < 1 << 12 => Self::point(a * b),
            _ if self.is(0) || other.is(0) => Self::point(Rational::ZERO),
            _ => {
                let product = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
                Self::hull(self.corners(other, product)).or_nonzero(self.is_nonzero && other.is_nonzero)
            }
        }
    }

    fn corners(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> [f64; 4] {
        [
            combine(self.low, other.low),
            combine(self.low, other.high),
            combine(self.high, other.low),
            combine(self.high, other.high),
        ]
    }

    fn hull(values: [f64; 4]) -> Self {
        Self::new(
            values.into_iter().fold(f64::INFINITY, f64::min),
            values.into_iter().fold(f64::NEG_INFINITY, f64::max),
        )
    }

    pub(super) fn pow(&self, exponent: &Self) -> Self {
        let is_small = |base: &Rational, power: &Rational| power.bits() < 10 && base.bits() < 64;
        match (&self.exact, &exponent.exact) {
            _ if self.is(1) || exponent.is(0) => Self::point(Rational::ONE),
            (Some(base), Some(power)) if is_small(base, power) => {
                base.pow(power).map_or(Self::ANY, Self::point)
            }
            // A power of a base that is not negative is monotone in each operand.
            _ if self.low >= 0.0 => Self::hull(self.corners(exponent, f64::powf))
                .or_nonzero(self.is_nonzero || exponent.high < 0.0),
            (_, Some(power)) if power.small().is_some_and(|power| power % 2 == 0) => {
                Self::new((-self.high).max(0.0), self.high.max(-self.low))
                    .pow(exponent)
                    .or_nonzero(self.is_nonzero)
            }
            _ => Self::ANY.or_nonzero(self.is_nonzero || exponent.high < 0.0),
        }
    }

    pub(super) fn apply(function: Numeric, arguments: &[Self]) -> Self {
        let exact: Option<Vec<_>> = arguments
            .iter()
            .map(|argument| argument.exact.clone().filter(|exact| exact.bits() < 12))
            .collect();
        if let Some(Ok(value)) = exact.map(|exact| apply(function, &exact)) {
            return Self::point(value);
        }
        let (first, second) = (&arguments[0], arguments.last().unwrap_or(&arguments[0]));
        match function {
            Numeric::Floor => Self::new(first.low.floor(), first.high.floor()),
            Numeric::Ceiling => Self::new(first.low.ceil(), first.high.ceil()),
            Numeric::Factorial | Numeric::DoubleFactorial | Numeric::Prime => Self::from(first.low.max(1.0)),
            Numeric::Sigma if arguments.len() == 1 || second.low >= 1.0 => Self::from(first.low.max(1.0)),
            Numeric::Sigma | Numeric::DivisorCount | Numeric::Totient => Self::from(1.0),
            Numeric::Fibonacci | Numeric::Lucas if first.low >= 1.0 => Self::from((first.low - 1.0).max(1.0)),
            // For 0 < k < n it is at least n.
            Numeric::Binomial if second.low >= 1.0 && first.low >= second.high + 1.0 => Self::from(first.low),
            Numeric::Gcd => Self::from(f64::from(first.is_nonzero || second.is_nonzero)),
            _ => Self::ANY,
        }
    }
}
