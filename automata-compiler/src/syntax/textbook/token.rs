//! The spellings of textbook notation.

use std::ops::Range;

use crate::error::{Error, Result};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Symbol(char),
    Epsilon,
    EmptySet,
    Sigma,
    Union,
    Concat,
    /// At least and at most so many times.
    Repeat(u32, Option<u32>),
    Open,
    Close,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub place: Range<usize>,
}

pub(super) fn looks_like_rust(cause: impl Into<String>, remedy: &str) -> Error {
    Error::new(cause, format!("{remedy}; for the regex crate's syntax, add `syntax = rust`"))
}

/// Splits `text` into tokens, the last of which is `End`.
pub(super) fn scan(text: &str) -> Result<Vec<Token>> {
    let mut cursor = Cursor { rest: text, after_operand: false };
    let mut tokens = Vec::new();
    loop {
        cursor.skip_space();
        let start = text.len() - cursor.rest.len();
        let kind = cursor.token();
        let place = start..text.len() - cursor.rest.len();
        let kind = kind.map_err(|error| error.at(text, place.clone()))?;
        tokens.push(Token { kind, place });
        cursor.after_operand = !matches!(kind, Kind::Union | Kind::Concat | Kind::Open);
        if kind == Kind::End {
            return Ok(tokens);
        }
    }
}

/// The meaning of a character that is a token by itself.
fn operator(c: char) -> Option<Kind> {
    Some(match c {
        '+' | '|' | '∪' | '/' => Kind::Union,
        '·' | '•' | '∘' | '.' => Kind::Concat,
        '*' | '∗' => Kind::Repeat(0, None),
        '⁺' => Kind::Repeat(1, None),
        '?' => Kind::Repeat(0, Some(1)),
        'ε' | 'ϵ' | 'λ' | 'Λ' => Kind::Epsilon,
        '∅' | 'φ' | 'ϕ' | 'Φ' => Kind::EmptySet,
        'Σ' => Kind::Sigma,
        '(' | '[' => Kind::Open,
        ')' | ']' => Kind::Close,
        _ => return None,
    })
}

/// Whether `c` is a symbol without a backslash before it.
pub(crate) fn is_plain_symbol(c: char) -> bool {
    // `ⁿ` is a letter to Unicode, and an exponent to anyone who writes `aⁿ`.
    c.is_alphanumeric() && operator(c).is_none() && !SUPERSCRIPTS.contains(c) && c != 'ⁿ'
}

struct Cursor<'a> {
    rest: &'a str,
    /// Whether the last token can be repeated.
    after_operand: bool,
}

impl<'a> Cursor<'a> {
    fn token(&mut self) -> Result<Kind> {
        let raised = self.take_while(|c| SUPERSCRIPTS.contains(c));
        if !raised.is_empty() {
            let lowered = |c: char| SUPERSCRIPTS.chars().zip('0'..).find(|pair| pair.0 == c);
            return power(
                &raised.chars().filter_map(lowered).map(|pair| pair.1).collect::<String>(),
            );
        }
        match self.take() {
            None => Ok(Kind::End),
            Some('\\') => self.escape(),
            Some('^') => self.exponent(),
            Some('{') => self.braced_count(),
            Some('$') => Err(anchor('$')),
            Some('ⁿ') => Err(variable_power()),
            Some(c) if is_plain_symbol(c) => Ok(Kind::Symbol(c)),
            Some(c) => operator(c).ok_or_else(|| {
                let cause = format!("{c:?} has no meaning in textbook notation");
                looks_like_rust(cause, "put `\\` before it for the symbol")
            }),
        }
    }

    fn escape(&mut self) -> Result<Kind> {
        match self.take() {
            Some(c) if is_plain_symbol(c) => Err(looks_like_rust(
                format!("`\\{c}` has no meaning in textbook notation"),
                &format!("write `{c}` for the symbol"),
            )),
            Some(c) => Ok(Kind::Symbol(c)),
            None => Err(Error::new("the pattern ends in `\\`", "write `\\\\` for a backslash")),
        }
    }

    /// What follows `^`.
    fn exponent(&mut self) -> Result<Kind> {
        self.skip_space();
        let digits = self.take_while(|c| c.is_ascii_digit());
        if digits.len() > 1 {
            let (first, others) = digits.split_at(1);
            let (digits, others) =
                (&digits[..digits.len().min(20)], &others[..others.len().min(19)]);
            return Err(Error::new(
                format!("`^{digits}` is ambiguous, since digits are symbols too"),
                format!("write `^{{{digits}}}` or `^{{{first}}}{others}`"),
            ));
        } else if !digits.is_empty() {
            return power(digits);
        }
        let spellings = [("*", 0), ("∗", 0), ("{*}", 0), ("+", 1), ("{+}", 1)];
        match spellings.into_iter().find(|(spelling, _)| self.eat(spelling)) {
            Some((_, min)) => Ok(Kind::Repeat(min, None)),
            None if self.eat("{") => self.braced_count(),
            None if self.after_operand && self.rest.starts_with(char::is_alphabetic) => {
                Err(variable_power())
            }
            None => Err(anchor('^')),
        }
    }

    /// What follows `{`.
    fn braced_count(&mut self) -> Result<Kind> {
        let digits = self.take_while(|c| c.is_ascii_digit() || c.is_whitespace()).trim();
        if digits.is_empty() || digits.contains(char::is_whitespace) || !self.eat("}") {
            let cause = "braces hold one number in textbook notation";
            return Err(looks_like_rust(cause, "write a power as `a{3}` or `a^{12}`"));
        }
        power(digits)
    }

    fn take(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let c = chars.next();
        self.rest = chars.as_str();
        c
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start();
    }
}

fn power(digits: &str) -> Result<Kind> {
    match digits.parse() {
        Ok(count) => Ok(Kind::Repeat(count, Some(count))),
        Err(_) => {
            Err(Error::new(format!("the power is over the limit of {}", u32::MAX), "lower it"))
        }
    }
}

fn variable_power() -> Error {
    looks_like_rust(
        "a power must be a number",
        "write `*` for any number of times, or a count such as `^3`",
    )
}

fn anchor(c: char) -> Error {
    looks_like_rust(
        format!("`{c}` looks like an anchor, but the whole input is always matched"),
        "remove it (`^` is for `^*`, `^+` and powers such as `^3`)",
    )
}
