//! Values from matches: a `Regex`, and a conversion of its groups.

use core::iter::FusedIterator;

use super::ParseError;
use super::convert::Part;
use crate::api::regex::located::Located;
use crate::api::{Haystack, Regex};

/// A type that derives `FromRegex`.
pub trait FromGroups<'h, H: ?Sized>: Sized {
    /// The value of one match.
    fn from_groups(groups: &Groups<'_, 'h, H>) -> Result<Self, ParseError>;
}

/// The groups of one match.
pub struct Groups<'r, 'h, H: ?Sized> {
    input: &'h H,
    located: Located<'r>,
}

/// The group with this `number`, if it took part in the match.
#[cfg_attr(optimized, inline(always))]
pub fn group<'h, H: Haystack + ?Sized>(
    groups: &Groups<'_, 'h, H>,
    number: usize,
) -> Option<Part<'h, H>> {
    let (start, end) = groups.located.get(number)?;
    Some(Part { text: groups.input.part(start..end), start, end })
}

/// The value that all of `input` stands for. `regex` is anchored at both ends.
#[cfg_attr(optimized, inline(always))]
pub fn parse<'h, T: FromGroups<'h, H>, const GROUPS: usize, H: Haystack + ?Sized>(
    regex: &Regex<GROUPS, H>,
    input: &'h H,
) -> Result<T, ParseError> {
    match &regex.captures(input) {
        Some(captures) => T::from_groups(&Groups { input, located: regex.groups_in(captures) }),
        None => Err(ParseError::no_match(0..input.as_ref().len())),
    }
}

/// The value of each match in `input`. A closure, unlike a reference, keeps the `regex` a constant
/// wherever the iterator goes.
#[cfg_attr(optimized, inline(always))]
pub fn find_iter<'h, T: FromGroups<'h, H>, const GROUPS: usize, H: Haystack + ?Sized>(
    regex: impl Fn() -> &'static Regex<GROUPS, H>,
    input: &'h H,
) -> impl FusedIterator<Item = Result<T, ParseError>> {
    regex().captures_iter(input).map(move |captures| {
        T::from_groups(&Groups { input, located: regex().groups_in(&captures) })
    })
}
