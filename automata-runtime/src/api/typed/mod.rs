//! What the derives stand on: they generate one function from the groups or the token to a value,
//! and everything around that function is here.

mod convert;
mod error;
mod lexemes;

pub use error::ParseError;
pub use lexemes::Lexemes;

/// Internal: what the code of the derives calls. It changes without notice.
#[doc(hidden)]
pub mod __derive {
    use core::iter::FusedIterator;

    use super::ParseError;
    pub use super::convert::{FromText, Part, View, always_set, by_function, by_type};
    pub use super::error::Field;
    pub use super::lexemes::{FromRule, lex_at};
    use crate::api::{Captures, Haystack, Regex};

    /// A type that derives `FromRegex`.
    pub trait FromCaptures<'h, H: ?Sized>: Sized {
        /// The value of one match.
        fn from_captures<const GROUPS: usize>(
            captures: &Captures<'h, GROUPS, H>,
        ) -> Result<Self, ParseError>;
    }

    /// The value that all of `input` stands for. `regex` is anchored at both ends.
    #[inline(always)]
    pub fn parse<'h, T: FromCaptures<'h, H>, const GROUPS: usize, H: Haystack + ?Sized>(
        regex: &Regex<GROUPS, H>,
        input: &'h H,
    ) -> Result<T, ParseError> {
        match &regex.captures(input) {
            Some(captures) => T::from_captures(captures),
            None => Err(ParseError::no_match(0..input.as_ref().len())),
        }
    }

    /// The value of each match in `input`.
    #[inline(always)]
    pub fn find_iter<'h, T: FromCaptures<'h, H>, const GROUPS: usize, H: Haystack + ?Sized>(
        regex: &'static Regex<GROUPS, H>,
        input: &'h H,
    ) -> impl FusedIterator<Item = Result<T, ParseError>> {
        regex.captures_iter(input).map(|captures| T::from_captures(&captures))
    }

    /// The group with this `number`, if it took part in the match.
    #[inline(always)]
    pub fn group<'h, const GROUPS: usize, H: Haystack + ?Sized>(
        captures: &Captures<'h, GROUPS, H>,
        number: usize,
    ) -> Option<Part<'h, H>> {
        let group = captures.get(number)?;
        Some(Part { text: group.text(), start: group.start(), end: group.end() })
    }
}
