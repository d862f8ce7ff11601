use clap::Args;
use rodset::notation::Typeset;
use serde_json::json;

use crate::{
    failure::Outcome,
    operand::Operand,
    options::Format,
    output::Output,
    phrases::{brief, orders, phis},
};

/// The cyclotomic factors of a polynomial, and the cofactor, without factoring it
#[derive(Args)]
#[command(
    after_help = "Examples:\n  rodset cyclotomic '(1-x^6)(1+x)(1-x-x^2)'\n  rodset cyclotomic @polynomial.txt --json"
)]
pub struct Cyclotomic {
    /// The polynomial; a finite rod set stands for 1 - C(x)
    #[arg(allow_hyphen_values = true, value_name = "POLY")]
    poly: Operand,
    /// Write the factorization in this language
    #[arg(long, value_enum, default_value_t, conflicts_with = "json")]
    format: Format,
}

impl Cyclotomic {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let (factors, cofactor) = self.poly.expression()?.poly()?.cyclotomic_factors()?;
        if self.format != Format::Text {
            let (syntax, times) =
                (self.format.syntax(), if self.format == Format::Latex { r" \cdot " } else { "*" });
            return out.line(format_args!(
                "{}{times}({})",
                factors.typeset(syntax),
                cofactor.typeset(syntax)
            ));
        }
        out.report(
            || json!({ "cyclotomic": orders(&factors), "cofactor": cofactor }),
            || vec![("Cyclotomic factors", phis(&factors)), ("Cofactor", brief(&cofactor))],
        )
    }
}
