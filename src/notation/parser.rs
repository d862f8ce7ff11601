//! The expression grammar, by recursive descent.

use std::ops::Range;

use itertools::Itertools;

use super::{
    syntax::{FUNCTIONS, Function, List, Node, Term, deeper},
    token::{Kind, Token, plain_digits, tokenize},
};
use crate::{Error, Limit, Result, flint::Integer};

pub(super) struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    /// For each opening bracket, whether a word stands inside it: then it groups, and is no list.
    holds_word: Vec<bool>,
    pub(super) position: usize,
    depth: usize,
    variable: Option<&'a str>,
}

/// What a text says, and what it says if a rod set is wanted: `2^3` is 8, or three rods.
pub(crate) struct Parsed {
    pub(crate) root: Term,
    pub(crate) as_rods: Option<Term>,
}

pub(crate) fn parse(source: &str, part: Range<usize>) -> Result<Parsed> {
    let tokens = tokenize(source, part)?;
    let mut parser = Parser {
        source,
        holds_word: brackets_with_words(&tokens),
        tokens,
        position: 0,
        depth: 0,
        variable: None,
    };
    if parser.peek() == Kind::End {
        return Err(Error::notation("the expression is empty; the empty rod set is written []"));
    }
    let has = |kinds: &[Kind]| parser.tokens.iter().any(|token| kinds.contains(&token.kind));
    let starts_list =
        matches!(parser.peek(), Kind::Number | Kind::Barred | Kind::Minus | Kind::Plus | Kind::Bar);
    let mut as_rods = None;
    if starts_list && !has(&[Kind::Word, Kind::OpenSquare]) {
        let is_list = has(&[Kind::Comma, Kind::Bar, Kind::Barred]);
        match parser.list(Kind::End) {
            Ok(root) if is_list => return Ok(Parsed { root, as_rods: None }),
            Err(error) if is_list => return Err(error),
            list => as_rods = list.ok(),
        }
        parser.position = 0;
    }
    let root = parser.sum()?;
    parser.expect(Kind::End, "an operator or the end")?;
    Ok(Parsed { root, as_rods })
}

fn brackets_with_words(tokens: &[Token]) -> Vec<bool> {
    let (mut holds_word, mut waiting) = (vec![false; tokens.len()], Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::OpenSquare | Kind::OpenCurly => waiting.push(index),
            Kind::CloseSquare | Kind::CloseCurly => _ = waiting.pop(),
            Kind::Word => waiting.drain(..).for_each(|open| holds_word[open] = true),
            _ => {}
        }
    }
    holds_word
}

fn flattened(at: usize, mut terms: Vec<Term>, node: fn(Vec<Term>) -> Node) -> Term {
    if terms.len() == 1 { terms.swap_remove(0) } else { Term { at, node: node(terms) } }
}

fn negative(at: usize, term: Term) -> Term {
    Term { at, node: Node::Negative(Box::new(term)) }
}

impl<'a> Parser<'a> {
    pub(super) fn peek(&self) -> Kind {
        self.tokens[self.position].kind
    }

    pub(super) fn peek_second(&self) -> Kind {
        self.tokens.get(self.position + 1).map_or(Kind::End, |token| token.kind)
    }

    pub(super) fn here(&self) -> usize {
        self.tokens[self.position].start
    }

    /// Takes the next token, which is not `End`, and returns its text.
    pub(super) fn take(&mut self) -> &'a str {
        let token = self.tokens[self.position];
        self.position += 1;
        &self.source[token.start..token.end]
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        // Keep these as branches. Rust 1.95 miscompiles a comparison that is both added and returned.
        if self.peek() != kind {
            return false;
        }
        if kind != Kind::End {
            self.position += 1;
        }
        true
    }

    pub(super) fn fail<T>(&self, at: usize, message: impl Into<String>) -> Result<T> {
        Err(Error::notation(message).at(self.source, at))
    }

    pub(super) fn place(&self, error: Error, at: usize) -> Error {
        error.at(self.source, at)
    }

    pub(super) fn expected<T>(&self, wanted: &str) -> Result<T> {
        let token = self.tokens[self.position];
        let text: String = self.source[token.start..token.end].chars().take(20).collect();
        match token.kind {
            Kind::End => self.fail(token.start, format!("expected {wanted}, but the text ends")),
            Kind::Dot if self.peek_second() == Kind::Number => {
                self.fail(token.start, "decimals are not exact: write an integer, or a fraction such as 3/2")
            }
            _ => self.fail(token.start, format!("expected {wanted}, but found '{text}'")),
        }
    }

    pub(super) fn expect(&mut self, kind: Kind, wanted: &str) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { self.expected(wanted) }
    }

    /// Takes a number in any of its spellings.
    pub(super) fn number(&mut self) -> Integer {
        let text = self.take();
        let number = Integer::from_digits(text)
            .or_else(|| Integer::from_digits(&plain_digits(text)))
            .unwrap_or_default();
        if text.starts_with('⁻') { -number } else { number }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        Limit::Nesting
            .check(self.depth as f64, "the expression")
            .map_err(|error| self.place(error, self.here()))?;
        let parsed = deeper(|| parse(self));
        self.depth -= 1;
        parsed
    }

    fn sum(&mut self) -> Result<Term> {
        let (at, mut terms) = (self.here(), Vec::new());
        while terms.is_empty() || matches!(self.peek(), Kind::Plus | Kind::Minus) {
            let (at, is_negative) = (self.here(), self.signs());
            let product = self.product()?;
            terms.push(if is_negative { negative(at, product) } else { product });
        }
        Ok(flattened(at, terms, Node::Sum))
    }

    /// Takes a run of signs, and says whether it negates.
    fn signs(&mut self) -> bool {
        let mut is_negative = false;
        while matches!(self.peek(), Kind::Plus | Kind::Minus) {
            is_negative ^= self.peek() == Kind::Minus;
            self.position += 1;
        }
        is_negative
    }

    fn product(&mut self) -> Result<Term> {
        let (at, first) = (self.here(), self.power()?);
        let (mut factors, mut after_division) = (vec![first], false);
        loop {
            let operator = self.here();
            match self.peek() {
                Kind::Dot if !matches!(self.peek_second(), Kind::OpenSquare | Kind::Word | Kind::Bar) => {
                    break;
                }
                Kind::Times | Kind::Dot => {
                    self.position += 1;
                    factors.push(self.signed_power()?);
                    after_division = false;
                }
                Kind::Slash => {
                    self.position += 1;
                    factors
                        .push(Term { at: operator, node: Node::Reciprocal(Box::new(self.signed_power()?)) });
                    after_division = true;
                }
                Kind::Word
                | Kind::Fraction
                | Kind::Bar
                | Kind::OpenRound
                | Kind::OpenSquare
                | Kind::OpenCurly => {
                    if after_division {
                        return self.fail(
                            operator,
                            "a/b c is ambiguous, as it reads two ways: write a/(b c) or (a/b)*c",
                        );
                    }
                    factors.push(self.power()?);
                }
                _ => break,
            }
        }
        Ok(flattened(at, factors, Node::Product))
    }

    fn signed_power(&mut self) -> Result<Term> {
        let (at, is_negative) = (self.here(), self.signs());
        let power = self.power()?;
        Ok(if is_negative { negative(at, power) } else { power })
    }

    fn power(&mut self) -> Result<Term> {
        let (base, at) = (self.primary()?, self.here());
        let exponent = match self.peek() {
            Kind::Superscript => Term { at, node: Node::Number(self.number()) },
            Kind::Caret => {
                self.position += 1;
                match (self.peek(), self.peek_second()) {
                    (Kind::OpenCurly | Kind::OpenSquare, _) => self.group()?,
                    (Kind::Number, next) if !matches!(next, Kind::Caret | Kind::Superscript) => {
                        self.primary()?
                    }
                    _ => self.nested(Self::signed_power)?,
                }
            }
            _ => return Ok(base),
        };
        Ok(Term { at, node: Node::Power(Box::new([base, exponent])) })
    }

    fn primary(&mut self) -> Result<Term> {
        let at = self.here();
        let node = match self.peek() {
            Kind::Number => Node::Number(self.number()),
            Kind::Word => return self.word(),
            Kind::OpenRound => return self.group(),
            Kind::OpenSquare | Kind::OpenCurly if self.holds_word[self.position] => return self.group(),
            Kind::OpenSquare | Kind::OpenCurly => return self.bracketed_list(),
            Kind::Empty => {
                self.position += 1;
                Node::List(Box::new(List::Finite(Vec::new())))
            }
            Kind::Bar => {
                self.position += 1;
                let inner =
                    if self.peek() == Kind::OpenCurly { self.group() } else { self.nested(Self::primary) };
                Node::Call(Function::Anti, vec![inner?])
            }
            Kind::Fraction => {
                self.position += 1;
                let (top, below) = (self.group()?, self.here());
                Node::Product(vec![top, Term { at: below, node: Node::Reciprocal(Box::new(self.group()?)) }])
            }
            _ => return self.expected("a number, a variable, a function or a bracket"),
        };
        Ok(Term { at, node })
    }

    fn group(&mut self) -> Result<Term> {
        let Some((closer, sign)) = self.peek().closer() else { return self.expected("an opening bracket") };
        self.position += 1;
        let inner = self.nested(Self::sum)?;
        if self.peek() == Kind::Comma {
            return self.fail(self.here(), "a list of rods goes in square brackets, and holds only numbers");
        }
        self.expect(closer, &format!("an operator or '{sign}'"))?;
        Ok(inner)
    }

    fn word(&mut self) -> Result<Term> {
        let (at, text) = (self.here(), self.take());
        // LaTeX writes a name as `\exp` or `\operatorname{rods}`.
        let name = text.trim_end_matches('}').rsplit(['{', '\\']).next().unwrap_or(text);
        let is_letter = name.chars().count() == 1;
        let known = FUNCTIONS.iter().find(|entry| {
            entry
                .1
                .iter()
                .any(|known| if is_letter { *known == name } else { known.eq_ignore_ascii_case(name) })
        });
        match known {
            Some(&(function, _, least, most)) if name != "O" || self.peek() == Kind::OpenRound => {
                let arguments = self.arguments(function)?;
                if !(least..=most).contains(&arguments.len()) {
                    let wanted = if least == most { least.to_string() } else { format!("{least} or {most}") };
                    let plural = if most == 1 { "" } else { "s" };
                    return self.fail(
                        at,
                        format!(
                            "{} takes {wanted} argument{plural}, not {}",
                            function.name(),
                            arguments.len()
                        ),
                    );
                }
                Ok(Term { at, node: Node::Call(function, arguments) })
            }
            _ if is_letter => match *self.variable.get_or_insert(text) {
                first if first == text => Ok(Term { at, node: Node::Variable }),
                first => {
                    let hint = if first == "e" || text == "e" { "; the exponential is exp(x)" } else { "" };
                    self.fail(at, format!("'{text}' is a second variable: only one is allowed, and '{first}' came first{hint}"))
                }
            },
            _ => {
                let (name, names): (String, _) =
                    (name.chars().take(40).collect(), FUNCTIONS.iter().map(|entry| entry.1[0]).join(", "));
                self.fail(
                    at,
                    format!("unknown name '{name}': a variable is one letter, and the functions are {names}"),
                )
            }
        }
    }

    fn arguments(&mut self, function: Function) -> Result<Vec<Term>> {
        if function == Function::Cyclotomic && matches!(self.peek(), Kind::Subscript | Kind::Number) {
            let mut arguments = vec![Term { at: self.here(), node: Node::Number(self.number()) }];
            if self.peek() == Kind::OpenRound {
                arguments.push(self.group()?);
            }
            return Ok(arguments);
        }
        let takes_list = function.gives_rods() && function != Function::Signature;
        if takes_list && self.peek() == Kind::OpenSquare {
            return Ok(vec![self.nested(Self::primary)?]);
        }
        let Some((closer, sign)) = self.peek().closer() else {
            return self.expected(&format!("'(' after {}", function.name()));
        };
        self.position += 1;
        let mut arguments = Vec::new();
        while !self.eat(closer) {
            if !arguments.is_empty() {
                self.expect(Kind::Comma, &format!("an operator, ',' or '{sign}'"))?;
            }
            arguments.push(self.nested(Self::sum)?);
        }
        Ok(arguments)
    }
}
