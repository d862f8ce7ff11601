//! Lists of rods, and the arithmetic progressions that an ellipsis stands for.

use super::Parser;
use crate::{
    Limit, Result,
    flint::Integer,
    notation::{
        syntax::{List, Node, Term},
        token::Kind,
    },
};

type Item = (u64, Integer);

impl Parser<'_> {
    /// `[…]`, `[[…]]` or `{…}`.
    pub(super) fn bracketed_list(&mut self) -> Result<Term> {
        let (at, closer) =
            (self.here(), if self.peek() == Kind::OpenCurly { Kind::CloseCurly } else { Kind::CloseSquare });
        self.position += 1;
        let is_doubled = closer == Kind::CloseSquare && self.eat(Kind::OpenSquare);
        let mut list = self.list(closer)?;
        if is_doubled {
            self.expect(closer, "a second ']'")?;
        }
        list.at = at;
        Ok(list)
    }

    /// Rods up to and including `closer`.
    pub(super) fn list(&mut self, closer: Kind) -> Result<Term> {
        let (at, mut items, mut ellipsis) = (self.here(), Vec::new(), None);
        while !self.eat(closer) {
            if self.peek() == Kind::Ellipsis && ellipsis.is_none() {
                ellipsis = Some((self.here(), items.len()));
                self.position += 1;
                self.eat(Kind::Comma);
                continue;
            }
            items.push(self.item()?);
            if !self.eat(Kind::Comma) && self.peek() != closer && self.peek() != Kind::Ellipsis {
                return self.expected(match closer {
                    Kind::CloseSquare => "',' or ']'",
                    Kind::CloseCurly => "',' or '}'",
                    _ => "','",
                });
            }
        }
        let list = match ellipsis {
            None => List::Finite(items),
            Some((at, split)) => match progression(&items[..split], &items[split..]) {
                Ok(list) => list,
                Err(fault) => return self.fail(at, format!("'...' continues only an arithmetic progression, and {fault}; write any other pattern with rods(f)")),
            },
        };
        Ok(Term { at, node: Node::List(Box::new(list)) })
    }

    fn item(&mut self) -> Result<Item> {
        let is_overlined = self.eat(Kind::Bar);
        let is_braced = is_overlined && self.eat(Kind::OpenCurly);
        let mut is_negative = is_overlined || self.eat(Kind::Minus);
        if !is_negative {
            self.eat(Kind::Plus);
        }
        if !matches!(self.peek(), Kind::Number | Kind::Barred) {
            return self.expected("a rod's length");
        }
        if self.text().len() == 3 && self.text().starts_with('0') {
            return self.two_ways(
                self.here(),
                "this comma",
                "a separator of thousands",
                "a separator of rods",
            );
        }
        is_negative ^= self.peek() == Kind::Barred;
        let (at, length) = (self.here(), self.number());
        let length = match length.to_u64() {
            Some(0) => return self.fail(at, "a rod's length must be at least 1"),
            Some(length) => length,
            None => return Err(self.place(Limit::Degree.passed("this rod's length is above 2^64"), at)),
        };
        let mut count = self.multiplicity()?;
        if is_braced {
            self.expect(Kind::CloseCurly, "'}'")?;
            count = count.map_or_else(|| self.multiplicity(), |count| Ok(Some(count)))?;
        }
        let count = count.unwrap_or(Integer::ONE);
        Ok((length, if is_negative { -count } else { count }))
    }

    fn multiplicity(&mut self) -> Result<Option<Integer>> {
        if self.peek() == Kind::Superscript {
            return Ok(Some(self.number()));
        }
        if !self.eat(Kind::Caret) {
            return Ok(None);
        }
        let closer = self.peek().closer();
        self.position += usize::from(closer.is_some());
        let is_negative = !self.eat(Kind::Plus) && self.eat(Kind::Minus);
        if self.peek() != Kind::Number {
            return self.expected("a multiplicity");
        }
        let count = self.number();
        if let Some((closer, sign)) = closer {
            self.expect(closer, &format!("'{sign}'"))?;
        }
        Ok(Some(if is_negative { -count } else { count }))
    }
}

/// Neighbours of one length and sign, added up.
fn grouped(items: &[Item]) -> Vec<Item> {
    let runs = items.chunk_by(|a, b| a.0 == b.0 && a.1.is_negative() == b.1.is_negative());
    runs.map(|run| (run[0].0, run.iter().fold(Integer::ZERO, |sum, item| &sum + &item.1))).collect()
}

/// The progression that has `head` before the ellipsis and `tail` after it, or what is wrong.
fn progression(head: &[Item], tail: &[Item]) -> Result<List, &'static str> {
    let (head, tail) = (grouped(head), grouped(tail));
    let [(start, count), (second, _), ..] = head.as_slice() else {
        return Err("two lengths must come before it to show the step");
    };
    let step = second.checked_sub(*start).filter(|&step| step > 0).ok_or("these lengths do not rise")?;
    let is_even =
        |items: &[Item]| items.windows(2).all(|pair| pair[1].0.checked_sub(pair[0].0) == Some(step));
    if !is_even(&head) || !is_even(&tail) {
        return Err("these steps are not equal");
    }
    if head.iter().chain(&tail).any(|item| item.1 != *count) {
        return Err("these signs or multiplicities differ");
    }
    if tail.first().is_some_and(|next| next.0 <= head[head.len() - 1].0 || (next.0 - start) % step != 0) {
        return Err("the length after it is not a later term");
    }
    Ok(List::Progression { start: *start, step, count: count.clone(), last: tail.last().map(|item| item.0) })
}
