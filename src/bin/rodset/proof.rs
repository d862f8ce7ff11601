//! The proof of a bound, in words.

use rodset::algebra::{Argument, DegreeBound};

/// The method's name, and the steps.
pub fn explained(proof: &DegreeBound) -> (&'static str, Vec<String>) {
    let (bound, stride) = (proof.bound / proof.stride, proof.stride);
    let mut steps = Vec::from_iter((stride > 1).then(|| {
        format!("Every length of R, and so of S, is a multiple of {stride}; count lengths in that unit.")
    }));
    steps.push(
        "For a shape ⟨d, d+c⟩, the ratios u, v of three roots obey (1-u^d)(1-v^c) = u^d v^c (1-u^c)(1-v^d)."
            .to_owned(),
    );
    let method = match &proof.argument {
        Argument::ThreeModuli { ratios: [u, v], .. } => {
            steps.push(format!("Three roots have |u| ≈ {u:.6} and |v| ≈ {v:.6}, so the triangle inequality gives max S ≤ {bound}."));
            "three moduli"
        }
        Argument::TwoModuli { ratio, first_bound, denominator, candidates, .. } => {
            steps.extend([
                format!("A conjugate pair has |v| = 1, and a third root has |u| ≈ {ratio:.6}."),
                format!("Matveev's theorem (Theorem 9.4 of Bugeaud, Mignotte and Siksek) gives max S ≤ 2^{}.", first_bound.bits() - 1),
                format!("A convergent of v's angle, with denominator {denominator}, leaves {candidates} shapes past {bound}; each fails modulo a prime."),
            ]);
            "two moduli"
        }
        _ => "other",
    };
    steps.push(format!(
        "An exact search covers max S ≤ {}. Arb's ball arithmetic certifies every inequality.",
        proof.bound
    ));
    (method, steps)
}
