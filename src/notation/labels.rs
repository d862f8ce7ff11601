//! The words around a formula, as the OEIS writes them. They are blanked, so that errors still point right.

/// A formula without its labels, and what they said.
pub(super) struct Labelled {
    pub(super) text: String,
    pub(super) is_egf: bool,
    /// The letter of `A(x) satisfies`.
    pub(super) subject: Option<char>,
    /// The letter of `in powers of x`.
    pub(super) variable: Option<char>,
}

/// Longer ones come before their own beginnings.
const OPENINGS: &[&str] = &[
    "coefficients in the",
    "coefficients in",
    "expansion of",
    "the ",
    "exponential generating function",
    "ordinary generating function",
    "generating function",
    "e.g.f.",
    "o.g.f.",
    "g.f.",
    "e.g.f",
    "o.g.f",
    "g.f",
    "satisfies",
    "satisfying",
    "is ",
    ":",
];

impl Labelled {
    pub(super) fn new(text: &str) -> Self {
        let mut labelled = Self { text: text.to_owned(), is_egf: false, subject: None, variable: None };
        let mut start = 0;
        while let Some(end) = labelled.opening(start) {
            labelled.blank(start, end);
            start = end;
        }
        labelled.remarks();
        labelled.closing();
        labelled
    }

    fn blank(&mut self, start: usize, end: usize) {
        self.text.replace_range(start..end, &" ".repeat(end - start));
    }

    /// The end of a label that comes first after `start`.
    fn opening(&mut self, start: usize) -> Option<usize> {
        let rest = self.text[start..].trim_start();
        let at = self.text.len() - rest.len();
        let is_first =
            |label: &&&str| rest.get(..label.len()).is_some_and(|head| head.eq_ignore_ascii_case(label));
        if let Some(label) = OPENINGS
            .iter()
            .find(is_first)
            .filter(|label| !label.ends_with('f') || rest[label.len()..].starts_with([':', ' ']))
        {
            self.is_egf |= label.starts_with("e.") || label.starts_with("exponential");
            return Some(at + label.len());
        }
        let (subject, after) = rest.split_once(' ')?;
        match subject.as_bytes() {
            [name, b'(', _, b')'] | [name] if name.is_ascii_alphabetic() && after.starts_with("satisf") => {
                self.subject = Some(char::from(*name));
                Some(at + subject.len())
            }
            _ => None,
        }
    }

    /// Blanks each `is the g.f. of A000108`, up to the next clause.
    fn remarks(&mut self) {
        for opening in [" is the g.f. ", " is the o.g.f. ", " is the e.g.f. ", " is g.f. "] {
            let mut from = 0;
            while let Some(start) = self.text[from..].find(opening).map(|found| from + found) {
                from = start + opening.len();
                let rest = &self.text[from..];
                let words = rest
                    .find(|c: char| !c.is_ascii_alphanumeric() && !" ()'".contains(c))
                    .unwrap_or(rest.len());
                self.blank(start, from + rest[..words].find(" and ").unwrap_or(words));
            }
        }
    }

    /// Blanks a final stop, and an `in powers of x` before it.
    fn closing(&mut self) {
        if let Some(before) = self
            .text
            .trim_end()
            .strip_suffix('.')
            .filter(|before| !before.ends_with('.') && !before.contains('#'))
        {
            self.blank(before.len(), before.len() + 1);
        }
        if let Some((before, letter)) = self.text.trim_end().rsplit_once(" in powers of ")
            && let [letter] = letter.as_bytes()
        {
            self.variable = Some(char::from(*letter));
            self.blank(before.len(), self.text.len());
        }
    }
}
