//! The OEIS's own forms: entries, `stripped` lines, JSON and `LinearRecurrence`.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use serde_json::Value;

use super::{Cell, Line, Table, listed};
use crate::{Error, Result, algebra::Recurrence};

/// The sequence, if the lines are in one of these forms.
pub(super) fn read<T: Cell>(lines: &[Line]) -> Result<Option<Table<T>>> {
    let (offset, terms) = if lines.iter().any(|line| line.text.starts_with("%S ")) {
        entry(lines)?
    } else if let Some(terms) = lines.first().and_then(|&line| stripped(line)) {
        if let Some(second) = lines.get(1).filter(|&&line| stripped(line).is_some()) {
            return second.fail("a second sequence starts here; give one at a time");
        }
        (0, listed(std::iter::once(terms).chain(lines[1..].iter().copied()))?)
    } else if lines.first().is_some_and(|line| line.text.starts_with("LinearRecurrence")) {
        let text = lines.iter().map(|line| line.text).join(" ");
        (0, linear_recurrence(Line { number: lines[0].number, text: &text })?)
    } else {
        return Ok(None);
    };
    Ok(Some(Table { offset, terms, headings: Vec::new() }))
}

pub(super) fn is_json(text: &str) -> bool {
    let inside = text.trim_start().trim_start_matches('[').trim_start();
    inside.strip_prefix('{').is_some_and(|keys| keys.trim_start().starts_with('"')) && text.contains(':')
}

/// One entry, a list of one, or the `results` of a search.
pub(super) fn json<T: Cell>(text: &str) -> Result<Table<T>> {
    let whole: Value = serde_json::from_str(text)
        .map_err(|error| Error::notation(format!("the JSON is damaged: {error}")))?;
    let found = whole.get("results").unwrap_or(&whole);
    let entry = match found.as_array().map(Vec::as_slice) {
        Some([entry]) => entry,
        Some(entries) => {
            return Err(Error::notation(format!(
                "the JSON has {} entries; give one at a time",
                entries.len()
            )));
        }
        None => found,
    };
    let Some(data) = entry["data"].as_str() else {
        return Err(Error::notation(
            "the JSON has no terms: an OEIS entry holds them as text, under \"data\"",
        ));
    };
    let offset = match &entry["offset"] {
        Value::Null => 0,
        Value::String(text) => first_index(Line { number: 1, text })?,
        other => first_index(Line { number: 1, text: &other.to_string() })?,
    };
    Ok(Table { offset, terms: Line { number: 1, text: data }.terms()?, headings: Vec::new() })
}

fn first_index(line: Line) -> Result<i64> {
    match line.terms::<BigInt>()?.first().and_then(ToPrimitive::to_i32) {
        Some(offset) => Ok(offset.into()),
        None => line.fail("the offset is missing or too large"),
    }
}

/// What follows an A-number at the start of the line.
fn after_a_number(line: Line) -> Option<Line> {
    let rest = line.text.strip_prefix('A')?;
    let text = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() - text.len() >= 6).then_some(Line { text: text.trim(), ..line })
}

/// The terms of a line such as `A000045 ,0,1,1,2,`.
fn stripped(line: Line) -> Option<Line> {
    after_a_number(line).filter(|terms| {
        terms.text.starts_with(',')
            && terms.text.contains(|c: char| c.is_ascii_digit())
            && !terms.text.contains(char::is_alphabetic)
    })
}

fn entry<T: Cell>(lines: &[Line]) -> Result<(i64, Vec<T>)> {
    let tagged = |tag: &'static str| {
        let found = lines
            .iter()
            .filter_map(move |line| Some(Line { text: line.text.strip_prefix(tag)?.trim(), ..*line }));
        found.map(|line| after_a_number(line).unwrap_or(line))
    };
    // Old entries keep the signed terms in %V %W %X, beside their absolute values.
    let tags = if tagged("%V ").next().is_some() { ["%V ", "%W ", "%X "] } else { ["%S ", "%T ", "%U "] };
    if let Some(second) = tags.into_iter().find_map(|tag| tagged(tag).nth(1)) {
        return second.fail("a second entry starts here; give one at a time");
    }
    if let (None, Some(last)) = (tagged(tags[1]).next(), tagged(tags[2]).next()) {
        return last.fail(format!(
            "the {}line before this one is missing, which leaves a gap in the terms",
            tags[1]
        ));
    }
    let is_untagged_data =
        |line: &&Line| line.text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == ',');
    if let Some([_, wrapped]) = lines
        .windows(2)
        .find(|pair| tags.iter().any(|tag| pair[0].text.starts_with(tag)) && is_untagged_data(&&pair[1]))
    {
        return wrapped.fail("these terms have no tag; was the line before wrapped?");
    }
    let offset = tagged("%O ").next().map_or(Ok(0), first_index)?;
    Ok((offset, listed(tags.into_iter().flat_map(tagged))?))
}

fn linear_recurrence<T: Cell>(line: Line) -> Result<Vec<T>> {
    let text: String = line.text.split_whitespace().collect();
    let parts = text.strip_prefix("LinearRecurrence[{").and_then(|rest| {
        let (signature, rest) = rest.split_once("},{")?;
        let (initial, rest) = rest.split_once("},")?;
        let (count, after) = rest.split_once(']')?;
        // The OEIS signs its programs with a comment.
        (matches!(after, "" | ";") || (after.starts_with("(*") && after.ends_with("*)"))).then_some((
            signature,
            initial,
            count.parse::<usize>().ok()?,
        ))
    });
    let Some((signature, initial, count)) = parts else {
        return line.fail("expected LinearRecurrence[{c1, ..., cd}, {a1, ..., ad}, count]");
    };
    let [signature, initial] = [signature, initial].map(|text| Line { text, ..line }.terms::<BigInt>());
    Recurrence::from_initial(signature?, initial?)
        .and_then(|sequence| Ok(sequence.first(count)?.into_iter().map(T::from).collect()))
        .map_err(|error| error.on_line(line.number))
}
