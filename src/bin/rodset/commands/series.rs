use clap::Args;
use itertools::Itertools;
use rodset::notation::{Syntax, Typeset};
use serde_json::json;

use crate::{failure::Outcome, number, operand::Operand, options::Format, output::Output};

const HELP: &str = "\
Functions: sqrt, exp, log, revert, compose(f, g), derivative, integral, rational powers, Phi(n); and for
rational functions section(f, step, start) and hadamard(f, g).

Examples:
  rodset series '(1-sqrt(1-4x))/(2x)' --terms 10
  rodset series 'hadamard(1/(1-x-x^2), 1/(1-x-x^2))' --exact --format latex";

/// Exactly N terms of a power series over the rationals
#[derive(Args)]
#[command(after_help = HELP)]
pub struct Series {
    /// The series, in any one letter
    #[arg(allow_hyphen_values = true, value_name = "EXPR")]
    expression: Operand,
    /// How many coefficients to give
    #[arg(long, value_name = "N", default_value = "12", value_parser = number::size, allow_negative_numbers = true)]
    terms: usize,
    /// Give the reduced rational function instead
    #[arg(long, conflicts_with = "terms")]
    exact: bool,
    /// Write a series with its O-term in this language [default: a list of coefficients]
    #[arg(long, value_enum, conflicts_with = "json")]
    format: Option<Format>,
}

impl Series {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let expression = self.expression.expression()?;
        if self.exact {
            let function = expression.rational_function()?.typeset(self.format.unwrap_or_default().syntax());
            return if out.json {
                out.line(json!({ "generating_function": function }))
            } else {
                out.line(function)
            };
        }
        let series = expression.series(self.terms)?;
        let coefficients = series.coefficients().map(|coefficient| coefficient.typeset(Syntax::Text));
        match self.format {
            Some(format) => out.line(series.typeset(format.syntax())),
            None if out.json => out.object_with_list(
                &json!({ "terms": self.terms }),
                "coefficients",
                coefficients.map(|text| Ok(text.into())),
            ),
            None => out.line(coefficients.format(", ")),
        }
    }
}
