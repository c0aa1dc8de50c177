//! One pattern that is searched for, with the sets that it refers to.

use crate::alphabet::Alphabet;
use crate::error::Result;
use crate::limits::Limits;
use crate::options::Options;
use crate::syntax::{Expr, GroupNames, Look, Parser, Sets, Unit};

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub expr: Expr,
    pub sets: Sets,
    /// Whether the haystack is `&str`.
    pub is_text: bool,
}

impl Pattern {
    pub fn parse(text: &str, options: &Options, is_text: bool) -> Result<(Pattern, GroupNames)> {
        let mut parser = Parser::new(options, is_text)?;
        let (expr, groups) = parser.parse_with_groups(text)?;
        Ok((Pattern { expr, sets: parser.sets, is_text }, groups))
    }

    /// Whether the pattern might match the empty string inside a character, and not before it.
    pub fn splits_chars(&self) -> bool {
        self.expr.is_nullable()
            && self.expr.has_look(|look| look.is_word() && !look.is_unicode_word())
    }

    /// The expression over its alphabet.
    pub fn classified(&self, limits: Limits) -> Result<(Expr, Alphabet)> {
        let mut expr = self.expr.clone();
        let alphabet = Alphabet::new(std::slice::from_mut(&mut expr), &self.sets, limits)?;
        Ok((expr, alphabet))
    }

    /// As [`Pattern::classified`], for a machine that moves the start of the match along itself.
    /// In bytes, that start can be inside a character.
    pub fn classified_for_nfa(&self, limits: Limits) -> Result<(Expr, Alphabet)> {
        if self.is_text || !self.splits_chars() {
            return self.classified(limits);
        }
        let mut expr = self.expr.clone();
        let alphabet = Alphabet::of_bytes(std::slice::from_mut(&mut expr), &self.sets, limits)?;
        Ok((expr, alphabet))
    }
}

/// Checks that the classes of `alphabet` decide every assertion in `exprs`, as a DFA needs.
pub(crate) fn check_assertions(exprs: &[Expr], alphabet: &Alphabet) -> Result<()> {
    if alphabet.unit == Unit::Byte && exprs.iter().any(|expr| expr.has_look(Look::is_unicode_word))
    {
        return Err(crate::Error::new(
            "a DFA cannot combine a Unicode word boundary with bytes outside ASCII",
            "write `(?-u:\\b)` for the ASCII boundary, or let `bytes::regex!` fall back to its NFA",
        ));
    }
    Ok(())
}
