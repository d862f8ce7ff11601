use clap::{Args, ValueEnum};
use itertools::Itertools;
use num_traits::One;
use rodset::{
    RodSet,
    algebra::{NoGuess, Recurrence},
    notation::{Sequence, Typeset},
    rods::{AnyRodSet, TruncatedRodSet},
};
use serde_json::{Value, json};

use crate::{
    failure::{Outcome, refuse},
    number,
    operand::Operand,
    options::Format,
    output::{Output, note},
    phrases::{SHOWN_LENGTHS, brief, counted, decimals, first_rods, shifted, short_form},
};

const HELP: &str = "\
TERMS is a list, or a file: an OEIS b-file, entry, stripped line or JSON; one term a line; or a CSV or TSV table.

Examples:
  rodset guess 2,1,3,4,7,11,18,29 --next 5
  rodset guess b000045.txt --format latex
  rodset guess 1,1,2,5,14,42 --truncated";

/// Conjecture the shortest recurrence, the generating function and the rod set from terms
#[derive(Args)]
#[command(after_help = HELP)]
pub struct Guess {
    /// The terms
    #[arg(allow_hyphen_values = true, value_name = "TERMS")]
    terms: Operand,
    /// The column of a table that holds the terms
    #[arg(long, value_name = "NAME|NUMBER")]
    column: Option<String>,
    /// How many further terms to predict
    #[arg(long, value_name = "K", default_value = "5", value_parser = number::size)]
    next: usize,
    /// How many terms must confirm a guess, beyond those that fix it
    #[arg(long, value_name = "N", default_value = "2", value_parser = number::size)]
    spare: usize,
    /// Which train count the first term is [default: f0 if it is 1, and else f1]
    #[arg(long, value_enum)]
    first_term: Option<FirstTerm>,
    /// Guess nothing, and give the rods that the terms determine (Theorem 1.7)
    #[arg(long, conflicts_with_all = ["next", "spare"])]
    truncated: bool,
    /// Write only the generating function, or the truncated rod set, in this language
    #[arg(long, value_enum, default_value_t, conflicts_with = "json")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FirstTerm {
    /// F(0), so it must be 1
    F0,
    /// F(1), with a 1 put before it
    F1,
}

type Rows = Vec<(&'static str, String)>;

impl Guess {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let sequence = self.terms.read(|text| {
            self.column.as_ref().map_or_else(|| text.parse(), |column| Sequence::from_column(text, column))
        })?;
        let Sequence { offset, terms, headings, .. } = &sequence;
        let first = self.first_term.unwrap_or(if terms[0].is_one() { FirstTerm::F0 } else { FirstTerm::F1 });
        if first == FirstTerm::F0 && !terms[0].is_one() {
            return refuse(format!("F(0) is always 1, but the first term is {}", brief(&terms[0])));
        }
        let object = json!({ "terms": terms.len(), "offset": offset, "headings": headings, "first_term": if first == FirstTerm::F0 { "f0" } else { "f1" } });
        let mut rows: Rows = headings
            .iter()
            .map(|heading| ("Heading", brief(heading.replace(char::is_control, " "))))
            .collect();
        rows.push((
            "Terms",
            format!("{}: a({offset}) to a({})", terms.len(), offset + terms.len() as i64 - 1),
        ));
        let reading = match first {
            FirstTerm::F0 => format!("the first term, a({offset}), is taken as F(0)"),
            FirstTerm::F1 => format!("a 1 is put before the terms, so a({offset}) is F(1)"),
        };
        if !self.truncated {
            return self.conjecture(&sequence, (first, reading), (object, rows), out);
        }
        let rods = TruncatedRodSet::counted_by_one_then(
            terms.iter().skip(usize::from(first == FirstTerm::F0)).cloned(),
        )?;
        if self.format != Format::Text {
            return out.line(rods.typeset(self.format.syntax()));
        }
        rows.extend([
            ("Rod set", format!("{}  # known to length {}", rods.known_rods(), rods.known_to())),
            ("", reading),
        ]);
        let multiplicities = (1..).map_while(|length| rods.multiplicity(length)).collect_vec();
        out.report(|| joined(object, json!({ "rods": rods, "known_to": rods.known_to(), "multiplicities": decimals(&multiplicities) })), || rows)
    }

    fn conjecture(
        &self,
        sequence: &Sequence,
        (first, reading): (FirstTerm, String),
        (object, mut rows): (Value, Rows),
        out: &mut Output,
    ) -> Outcome {
        let count = sequence.terms.len();
        let guess = match Recurrence::guess(&sequence.terms, self.spare)? {
            Ok(guess) => guess,
            Err(fault) => return self.no_guess(fault, count, object, out),
        };
        let recurrence = &guess.recurrence;
        let next = decimals(&recurrence.first(count.saturating_add(self.next))?[count..]);
        let function = shifted(recurrence.generating_function(), sequence.offset, self.format);
        if self.format != Format::Text {
            return out.line(function);
        }
        let rods = match first {
            FirstTerm::F0 => RodSet::counted_by(recurrence.clone())?,
            FirstTerm::F1 => RodSet::counted_by_one_then(recurrence)?,
        };
        let (signature, valid_from) =
            (decimals(&recurrence.signature()), sequence.offset + recurrence.valid_from() as i64);
        let form = short_form(|| recurrence.generating_function().closed_form_from(sequence.offset));
        if out.json {
            return out.line(joined(object, json!({
                "signature": signature, "next": next, "generating_function": function, "valid_from": valid_from,
                "spare_terms": guess.spare_terms, "rods": rods, "closed_form": form.map(|form| form.to_string()),
            })));
        }
        rows.extend([
            ("Conjecture", format!("a(n) = {}, for n ≥ {valid_from}", brief(right_side(&signature)))),
            ("", format!("it fits every term, with {} to spare", guess.spare_terms)),
            ("Signature", brief(format!("({})", signature.join(", ")))),
            ("Generating function", brief(function)),
        ]);
        rows.extend(form.map(|form| ("Closed form", format!("{form}, for n ≥ {}", form.valid_from))));
        rows.extend([("Next terms", next.join(", ")), ("Rod set", brief(&rods))]);
        rows.extend(first_rods(&AnyRodSet::Exact(rods), SHOWN_LENGTHS)?.map(|first| ("", brief(first))));
        rows.push(("", reading));
        out.rows(&rows)
    }

    fn no_guess(&self, fault: NoGuess, count: usize, object: Value, out: &mut Output) -> Outcome {
        let reason = match fault {
            NoGuess::FractionalCoefficients => "the shortest recurrence has coefficients that are not integers; a longer one needs more terms".to_owned(),
            _ => format!("no integer recurrence fits {} with {} to spare; more terms are needed", counted(count, "term"), self.spare),
        };
        out.verdict(false);
        note(format_args!("no guess: {reason}\nhint: --truncated gives the rods that these terms determine"));
        if out.json {
            out.line(joined(object, json!({ "signature": null, "reason": reason })))
        } else {
            Ok(())
        }
    }
}

fn joined(first: Value, second: Value) -> Value {
    [first, second]
        .into_iter()
        .filter_map(|part| if let Value::Object(fields) = part { Some(fields) } else { None })
        .flatten()
        .collect()
}

fn right_side(signature: &[String]) -> String {
    let terms = (1..).zip(signature).filter(|(_, weight)| *weight != "0").map(|(lag, weight)| {
        match weight.as_str() {
            "1" => format!("a(n-{lag})"),
            "-1" => format!("-a(n-{lag})"),
            _ => format!("{weight} a(n-{lag})"),
        }
    });
    if signature.is_empty() { "0".to_owned() } else { terms.format(" + ").to_string().replace("+ -", "- ") }
}
