//! Textbook notation, by recursive descent: repetition binds tightest, then concatenation, then
//! union.
//!
//! `+` is union here and repetition in Rust syntax, so the parser never guesses: whatever looks
//! like Rust syntax is an error that offers `syntax = rust`.

mod token;

use std::collections::BTreeSet;
use std::ops::Range;

pub(crate) use token::is_plain_symbol;
use token::{Kind, Token, looks_like_rust};

use super::{Expr, Parser};
use crate::error::{Error, Result};
use crate::limits::{self, NESTING};

pub(super) fn parse(parser: &mut Parser<'_>, text: &str) -> Result<Expr> {
    let tokens = token::scan(text)?;
    if let [end] = &tokens[..] {
        let error = Error::new("the pattern is empty", "write `ε` for the empty string");
        return Err(error.at(text, end.place.clone()));
    }
    let mut descent = Descent { parser, text, tokens: &tokens, at: 0, open_groups: 0 };
    let (expr, _) = descent.union()?;
    if descent.peek() != Kind::End {
        let bracket = descent.spelling(descent.at);
        let remedy = format!("remove it, or write `\\{bracket}` for the symbol");
        return Err(descent.blame(descent.at, Error::new(format!("unmatched `{bracket}`"), remedy)));
    }
    descent.refuse_mixed_notation()?;
    Ok(expr)
}

/// Reads the `alphabet` option, in which every character is a symbol.
pub(super) fn parse_alphabet(text: &str) -> Result<BTreeSet<char>> {
    let listed = text.trim_start_matches('{').trim_end_matches('}').split([',', ' ']);
    let listed: Vec<&str> = listed.filter(|item| !item.is_empty()).collect();
    let is_list = listed.len() > 1
        && listed.iter().all(|item| item.chars().count() == 1)
        && !text.starts_with([',', ' ']);
    if is_list {
        let remedy = format!(
            "write `alphabet = {:?}`; if a comma or a space is a symbol, put it first",
            listed.concat()
        );
        return Err(Error::new("the alphabet has separators", remedy).at(text, 0..text.len()));
    }
    Ok(text.chars().collect())
}

/// An expression, and how deeply repeats nest in it.
type Tree = (Expr, u32);

struct Descent<'a, 'p> {
    parser: &'a mut Parser<'p>,
    text: &'a str,
    /// The last one is `End`, which is never consumed.
    tokens: &'a [Token],
    at: usize,
    open_groups: u32,
}

impl<'a> Descent<'a, '_> {
    fn union(&mut self) -> Result<Tree> {
        let mut branches = vec![self.concatenation()?];
        while self.peek() == Kind::Union {
            self.at += 1;
            branches.push(self.concatenation()?);
        }
        Ok(join(branches, Expr::union))
    }

    fn concatenation(&mut self) -> Result<Tree> {
        let mut items = vec![self.repetition()?];
        while !matches!(self.peek(), Kind::Union | Kind::Close | Kind::End) {
            self.at += usize::from(self.peek() == Kind::Concat);
            items.push(self.repetition()?);
        }
        Ok(join(items, Expr::concat))
    }

    fn repetition(&mut self) -> Result<Tree> {
        let (mut expr, mut depth) = self.atom()?;
        while let Kind::Repeat(min, max) = self.peek() {
            (expr, depth) = (expr.repeat(min, max), depth + 1);
            if depth > NESTING {
                return Err(self.blame(self.at, limits::too_deep()));
            }
            self.at += 1;
        }
        Ok((expr, depth))
    }

    fn atom(&mut self) -> Result<Tree> {
        let expr = match self.peek() {
            Kind::Open => return self.group(),
            Kind::Symbol(symbol) => self.symbol(symbol)?,
            Kind::Epsilon => Expr::Empty,
            Kind::EmptySet => Expr::Union(Vec::new()),
            Kind::Sigma if self.parser.options.alphabet.is_some() => {
                let any = self.parser.any_symbol();
                Expr::Symbol(self.parser.sets.intern(any))
            }
            Kind::Sigma => {
                let cause = "`Σ` stands for any symbol, but no alphabet is given";
                let remedy = "list the symbols, as in `alphabet = \"01\"`";
                return Err(self.blame(self.at, Error::new(cause, remedy)));
            }
            _ => return Err(self.missing_operand()),
        };
        self.at += 1;
        Ok((expr, 0))
    }

    fn symbol(&mut self, symbol: char) -> Result<Expr> {
        if self.parser.symbols.insert(symbol) && self.parser.options.alphabet.is_some() {
            let cause = format!("{symbol:?} is not in the alphabet");
            let remedy = "add it to `alphabet`, or remove it from the pattern";
            return Err(self.blame(self.at, Error::new(cause, remedy)));
        }
        Ok(Expr::Symbol(self.parser.sets.single(symbol)))
    }

    fn group(&mut self) -> Result<Tree> {
        let open = self.at;
        let opener = self.spelling(open);
        let closer = if opener == "(" { ")" } else { "]" };
        if self.open_groups == NESTING {
            return Err(self.blame(open, limits::too_deep()));
        }
        self.at += 1;
        self.open_groups += 1;
        let inner = if self.peek() == Kind::End { (Expr::Empty, 0) } else { self.union()? };
        self.open_groups -= 1;

        let found = self.spelling(self.at);
        if self.peek() == Kind::End {
            let remedy = format!("add the missing `{closer}`");
            return Err(self.blame(open, Error::new(format!("unclosed `{opener}`"), remedy)));
        } else if found != closer {
            let cause = format!("`{found}` cannot close `{opener}`");
            return Err(self.blame(self.at, Error::new(cause, format!("write `{closer}`"))));
        }
        let is_bare = |token: &Token| matches!(token.kind, Kind::Symbol(_));
        if opener == "[" && self.tokens[open + 1..self.at].iter().all(is_bare) {
            let cause = "brackets around bare symbols look like a character class";
            let error = looks_like_rust(cause, "write `(a+b)` for a choice or `(ab)` for a group");
            return Err(error.at(self.text, self.place(open).start..self.place(self.at).end));
        }
        self.at += 1;
        Ok(inner)
    }

    /// Explains why no operand starts at the current token.
    fn missing_operand(&self) -> Error {
        let previous = self.at.checked_sub(1).map(|at| (at, self.tokens[at].kind));
        let (culprit, side) = match (previous, self.peek()) {
            (Some((at, Kind::Union | Kind::Concat)), _) => (at, "right"),
            (Some((at, _)), Kind::Close) => {
                let error = looks_like_rust("the group is empty", "write `ε` for the empty string");
                return self.blame(at, error);
            }
            (None, Kind::Close) => {
                let cause = format!("unmatched `{}`", self.spelling(0));
                return self.blame(0, Error::new(cause, "remove it, or open a group before it"));
            }
            _ => (self.at, "left"),
        };
        let operator = self.spelling(culprit);
        let (meaning, remedy) = match self.tokens[culprit].kind {
            Kind::Union if operator == "+" && side == "right" => {
                ("union", "write `^+` for one or more")
            }
            Kind::Union => ("union", "write `ε` for the empty string"),
            Kind::Concat => ("concatenation", "write `Σ` for any symbol"),
            _ => ("repetition", "put what repeats before it"),
        };
        let cause = format!("`{operator}` is {meaning} here, and has nothing on its {side}");
        self.blame(culprit, looks_like_rust(cause, remedy))
    }

    /// Whoever writes `|` or `?` is likely to mean "one or more" by `+`.
    fn refuse_mixed_notation(&self) -> Result<()> {
        let find =
            |spelling: &str| (0..self.tokens.len()).find(|&at| self.spelling(at) == spelling);
        let (Some(plus), Some(other)) = (find("+"), find("|").or_else(|| find("?"))) else {
            return Ok(());
        };
        let other = self.spelling(other);
        let cause = format!("`+` beside `{other}` could mean union or one or more");
        let remedy = "write `|` for every union and `^+` for one or more";
        Err(self.blame(plus, looks_like_rust(cause, remedy)))
    }

    fn peek(&self) -> Kind {
        self.tokens[self.at].kind
    }

    fn place(&self, token: usize) -> Range<usize> {
        self.tokens[token].place.clone()
    }

    fn spelling(&self, token: usize) -> &'a str {
        &self.text[self.place(token)]
    }

    fn blame(&self, token: usize, error: Error) -> Error {
        error.at(self.text, self.place(token))
    }
}

fn join(trees: Vec<Tree>, operator: fn(Vec<Expr>) -> Expr) -> Tree {
    let depth = trees.iter().map(|tree| tree.1).max().unwrap_or(0);
    (operator(trees.into_iter().map(|tree| tree.0).collect()), depth)
}
