//! Arb's real and complex balls. A result contains the true value, and has the precision of its operands.

use flint_sys::{acb::*, acb_poly::*, acb_types::*, arb::*, arb_types::arb_struct};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Integer, Poly, runtime::enter, slong};

macro_rules! ball {
    ($type:ident, $raw:ty, $init:ident, $clear:ident) => {
        pub(crate) struct $type {
            raw: $raw,
            precision: i64,
        }

        impl $type {
            /// The ball that `write` stores in a fresh one.
            fn build(precision: i64, write: impl FnOnce(*mut $raw)) -> Self {
                enter();
                let mut ball = Self { raw: <$raw>::default(), precision };
                // SAFETY: initialises a fresh struct.
                unsafe { $init(&mut ball.raw) };
                write(&mut ball.raw);
                ball
            }
        }

        impl Drop for $type {
            fn drop(&mut self) {
                // SAFETY: the ball is owned and not used again.
                unsafe { $clear(&mut self.raw) }
            }
        }
    };
}
ball!(Ball, arb_struct, arb_init, arb_clear);
ball!(ComplexBall, acb_struct, acb_init, acb_clear);

/// Calls an Arb function that writes a ball to its first argument, and takes the precision last.
macro_rules! written_by {
    ($type:ident, $precision:expr, $function:ident($($argument:expr),*)) => {
        // SAFETY: the output is fresh and the inputs are valid. Outside its domain Arb gives an infinite ball.
        $type::build($precision, |out| unsafe { $function(out, $($argument,)* $precision) })
    };
}

macro_rules! binary_operators {
    ($type:ident: $($trait:ident $method:ident $function:ident),*) => {$(
        impl std::ops::$trait for &$type {
            type Output = $type;
            fn $method(self, other: Self) -> $type {
                written_by!($type, self.precision.max(other.precision), $function(&self.raw, &other.raw))
            }
        }
    )*};
}
binary_operators!(Ball: Add add arb_add, Sub sub arb_sub, Mul mul arb_mul, Div div arb_div);
binary_operators!(ComplexBall: Sub sub acb_sub, Mul mul acb_mul, Div div acb_div);

impl Ball {
    /// An integer, at the precision of this ball.
    pub(crate) fn like(&self, value: impl Into<Integer>) -> Self {
        written_by!(Self, self.precision, arb_set_round_fmpz(value.into().raw()))
    }

    pub(crate) fn pi(&self) -> Self {
        written_by!(Self, self.precision, arb_const_pi())
    }

    pub(crate) fn log(&self) -> Self {
        written_by!(Self, self.precision, arb_log(&self.raw))
    }

    /// Whether every point of this is below every point of `other`.
    pub(crate) fn is_below(&self, other: &Self) -> bool {
        // SAFETY: reads valid balls.
        unsafe { arb_lt(&self.raw, &other.raw) != 0 }
    }

    pub(crate) fn root(&self, index: u64) -> Self {
        written_by!(Self, self.precision, arb_root_ui(&self.raw, index))
    }

    pub(crate) fn max(&self, other: &Self) -> Self {
        written_by!(Self, self.precision, arb_max(&self.raw, &other.raw))
    }

    /// The two ends, unless the ball is infinite, or too long to write out.
    pub(crate) fn bounds(&self) -> Option<(BigRational, BigRational)> {
        let (mut lower, mut upper, mut exponent) = (Integer::ZERO, Integer::ZERO, Integer::ZERO);
        // SAFETY: the ball is finite, and has bounded exponents, where its ends are read.
        unsafe {
            let exponents = [self.raw.mid.exp, self.raw.rad.exp];
            if arb_is_finite(&self.raw) == 0
                || exponents.iter().any(|exponent| exponent.unsigned_abs() > 1 << 32)
            {
                return None;
            }
            arb_get_interval_fmpz_2exp(lower.raw_mut(), upper.raw_mut(), exponent.raw_mut(), &self.raw);
        }
        let exponent = exponent.small()?;
        let scale = Integer::from(&(BigInt::from(1) << (-exponent).max(0)));
        let scaled = |end: Integer| Integer::from(&(end.to_bigint() << exponent.max(0))).over(&scale);
        Some((scaled(lower), scaled(upper)))
    }
}

impl ComplexBall {
    pub(crate) fn one(&self) -> Self {
        // SAFETY: writes to a fresh ball.
        Self::build(self.precision, |out| unsafe { acb_one(out) })
    }

    pub(crate) fn conjugate(&self) -> Self {
        // SAFETY: copies a valid ball into a fresh one.
        Self::build(self.precision, |out| unsafe { acb_conj(out, &self.raw) })
    }

    pub(crate) fn pow(&self, exponent: u64) -> Self {
        written_by!(Self, self.precision, acb_pow_ui(&self.raw, exponent))
    }

    /// Whether every point has a positive imaginary part.
    pub(crate) fn is_above_axis(&self) -> bool {
        // SAFETY: reads a valid ball.
        unsafe { arb_is_positive(&self.raw.imag) != 0 }
    }

    /// An argument over 2π. It is taken on the side of the plane that keeps away from the branch cut.
    pub(crate) fn turns(&self) -> Ball {
        // SAFETY: reads a valid ball.
        let is_left = unsafe { arb_is_negative(&self.raw.real) != 0 };
        let right = written_by!(Self, self.precision, acb_mul_si(&self.raw, if is_left { -1 } else { 1 }));
        let angle = written_by!(Ball, self.precision, acb_arg(&right.raw));
        &(&(&angle / &angle.pi()) + &angle.like(i64::from(is_left))) / &angle.like(2i64)
    }

    pub(crate) fn abs(&self) -> Ball {
        written_by!(Ball, self.precision, acb_abs(&self.raw))
    }

    /// How many leading bits are certain.
    pub(crate) fn accuracy(&self) -> i64 {
        // SAFETY: reads a valid ball.
        unsafe { acb_rel_accuracy_bits(&self.raw) }
    }
}

/// A ball around each root, from a bounded number of Durand–Kerner steps; and whether the balls are proved to
/// hold one root each. `start` is empty, or an earlier answer.
pub(crate) fn approximate_roots(
    poly: &Poly,
    precision: usize,
    start: &[ComplexBall],
) -> (Vec<ComplexBall>, bool) {
    let degree = poly.len().saturating_sub(1);
    assert!(degree > 0 && [0, degree].contains(&start.len()), "no roots to find");
    enter();
    let (length, precision) = (slong(degree), slong(precision));
    let mut rounded = acb_poly_struct::default();
    // SAFETY: both vectors have `degree` initialised balls, and they and the polynomial are cleared.
    unsafe {
        let (roots, guesses) = (_acb_vec_init(length), _acb_vec_init(length));
        start.iter().enumerate().for_each(|(index, guess)| acb_set(guesses.add(index), &guess.raw));
        acb_poly_init(&mut rounded);
        acb_poly_set_fmpz_poly(&mut rounded, poly.raw(), precision);
        let initial = if start.is_empty() { std::ptr::null_mut() } else { guesses };
        let isolated =
            acb_poly_find_roots(roots, &rounded, initial, (4 * length + 64).min(precision), precision);
        let balls = (0..degree)
            .map(|index| ComplexBall::build(precision, |out| acb_set(out, roots.add(index))))
            .collect();
        acb_poly_clear(&mut rounded);
        _acb_vec_clear(guesses, length);
        _acb_vec_clear(roots, length);
        (balls, isolated == length)
    }
}
