//! Goes back from an inner literal over the part of the pattern before it.

use super::ByteSet;
use crate::scan::{Scanner, Start};

#[derive(Clone, Copy, Debug)]
pub enum Prefix<'a> {
    /// It has one length.
    Fixed,
    /// It is made of these parts, the last one first.
    Parts(&'a [PrefixPart]),
    /// It repeats something longer than a symbol, which only a reverse DFA can count.
    Reverse(&'a Scanner<'a>),
}

/// Bytes of one set.
#[derive(Clone, Copy, Debug)]
pub struct PrefixPart {
    pub bytes: ByteSet,
    /// The most bytes that it takes if all are ASCII, and the most otherwise.
    pub longest: Option<[u32; 2]>,
}

impl Prefix<'_> {
    /// The earliest position from `floor` on where a prefix can start that reaches `literal`. That
    /// includes prefixes which go on past it, since their match may use a later inner literal.
    pub(super) fn first_start(
        &self,
        haystack: &[u8],
        floor: usize,
        literal: usize,
    ) -> Option<usize> {
        match *self {
            Prefix::Fixed => Some(floor),
            // Taking as much as possible for each part is safe, because a part that ends later
            // cannot start earlier.
            Prefix::Parts(parts) => {
                Some(parts.iter().fold(literal, |end, part| part.first_start(haystack, floor, end)))
            }
            Prefix::Reverse(scanner) => match scanner.find_start(haystack, floor, literal, false) {
                Start::Nowhere => None,
                Start::At(start) => Some(start),
                Start::Unknown => Some(floor),
            },
        }
    }
}

impl PrefixPart {
    /// The earliest position from `floor` on where it can start and reach `end`.
    pub(crate) fn first_start(&self, haystack: &[u8], floor: usize, end: usize) -> usize {
        let within = |longest: u32| end.saturating_sub(longest as usize).max(floor);
        let floor = match self.longest {
            None => floor,
            Some([ascii, any]) => {
                let is_narrow =
                    ascii == any || haystack.get(within(ascii)..end).is_some_and(<[u8]>::is_ascii);
                within(if is_narrow { ascii } else { any })
            }
        };
        self.bytes.start_of_run(haystack.get(..end).unwrap_or_default(), floor)
    }
}
