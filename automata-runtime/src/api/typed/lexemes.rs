//! Tokens with values: a lexer whose tokens are the numbers of its rules, and a conversion.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::ParseError;
use super::convert::Part;
use crate::api::{Haystack, Lexeme, Lexer, Tokens};

/// A type that derives `Lex`.
pub trait FromRule<'s, H: ?Sized + 'static>: Sized {
    /// The lexer whose tokens are the numbers of its rules.
    const RULES: &'static Lexer<u32, H>;

    /// The value of a token that the rule with this number has matched.
    fn from_rule(rule: u32, token: Part<'s, H>) -> Result<Self, ParseError>;
}

/// The tokens of `source` from `start` on.
#[cfg_attr(optimized, inline(always))]
pub fn lex_at<'s, T: FromRule<'s, H>, H: Haystack + ?Sized>(
    source: &'s H,
    start: usize,
) -> Lexemes<'s, T, H> {
    Lexemes { rules: T::RULES.tokens_at(source, start), token: PhantomData }
}

/// The iterator of `lex` and `lex_at`, on a type that derives `Lex`. Clone it to look ahead.
///
/// ```
/// use automata_regex::{Lex, Lexemes};
///
/// #[derive(Lex, Debug, PartialEq)]
/// enum Token { #[regex("[0-9]+")] Length(usize), #[token(":")] Colon }
///
/// let mut tokens: Lexemes<Token> = Token::lex("3:a:c2:de");
/// assert_eq!(tokens.next().unwrap().unwrap().token, Token::Length(3));
/// tokens.next();
/// assert_eq!((&tokens.rest()[..3], tokens.offset()), ("a:c", 2));
/// tokens.bump(3);
/// assert_eq!(tokens.next().unwrap().unwrap().span, 5..6);
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Lexemes<'s, T, H: ?Sized = str> {
    rules: Tokens<'s, u32, H>,
    token: PhantomData<fn() -> T>,
}

impl<'s, T, H: Haystack + ?Sized> Lexemes<'s, T, H> {
    /// The source after the last item.
    #[doc(alias = "remainder")]
    #[must_use]
    pub fn rest(&self) -> &'s H {
        self.rules.rest()
    }

    /// Where [`rest`](Self::rest) starts in the source.
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.rules.offset()
    }

    /// Passes over `bytes` bytes that the caller has read by hand, as [`Tokens::bump`] does.
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        self.rules.bump(bytes);
    }
}

impl<'s, T: FromRule<'s, H>, H: Haystack + ?Sized> Iterator for Lexemes<'s, T, H> {
    type Item = Result<Lexeme<'s, T, H>, ParseError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.rules.next_by(*T::RULES)? {
            Ok(Lexeme { token: rule, span, text }) => {
                let part = Part { text, start: span.start, end: span.end };
                T::from_rule(rule, part).map(|token| Lexeme { token, span, text })
            }
            Err(error) => Err(ParseError::no_match(error.span)),
        })
    }
}

impl<'s, T: FromRule<'s, H>, H: Haystack + ?Sized> FusedIterator for Lexemes<'s, T, H> {}

impl<T, H: ?Sized> Clone for Lexemes<'_, T, H> {
    fn clone(&self) -> Self {
        Lexemes { rules: self.rules.clone(), token: PhantomData }
    }
}

impl<T, H: Haystack + ?Sized> fmt::Debug for Lexemes<'_, T, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexemes").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
