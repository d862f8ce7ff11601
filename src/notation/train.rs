//! Trains from text.

use std::str::FromStr;

use crate::{
    Error, Result,
    trees::{Rod, Sign, Train},
};

impl FromStr for Train {
    type Err = Error;

    /// Reads `1.-2.10b`; or, as the paper writes them, `1-21` with one digit a rod and no dots.
    /// A lone rod of two digits is `12.`. Brackets may group the rods, as a parsing is printed.
    fn from_str(text: &str) -> Result<Self> {
        let (has_dots, mut rest, mut rods) =
            (text.contains(['.', ',']), text.trim().trim_start_matches(['Λ', '(']), Vec::new());
        while !rest.is_empty() {
            let unsigned = rest.strip_prefix(['-', '−', '~']);
            let (sign, body) = unsigned.map_or((Sign::Positive, rest), |body| (Sign::Negative, body));
            let (digits, body) = body.split_at(
                body.bytes().take(if has_dots { 20 } else { 1 }).take_while(u8::is_ascii_digit).count(),
            );
            let (letters, body) = body.split_at(body.bytes().take_while(u8::is_ascii_lowercase).count());
            let colour = letters.bytes().try_fold(0usize, |colour, letter| {
                colour.checked_mul(26)?.checked_add(usize::from(letter - b'a'))
            });
            let rod =
                digits.parse().ok().zip(colour).and_then(|(length, colour)| Rod::new(length, sign, colour));
            let at = text.trim_end().len() - rest.len();
            rods.push(rod.ok_or_else(|| {
                Error::notation("expected a rod, with a length of at least 1").at(text, at)
            })?);
            rest = body.trim_start_matches(['.', ',', ' ', '(', ')']);
        }
        Ok(rods.into_iter().collect())
    }
}
