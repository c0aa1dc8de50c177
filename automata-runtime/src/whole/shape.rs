//! Languages of one length, in which each position has its own set of bytes: dates, UUIDs, codes.
//!
//! They need no automaton. Windows of 16 bytes cover the input, the last one overlapping the one
//! before it, and each is a few comparisons. An input under 16 bytes is one window made of its
//! first eight bytes and its last eight, and one under eight bytes likewise of four and four, twice
//! over.

use crate::vector::Ranges;

#[derive(Clone, Copy, Debug)]
pub struct Shape<'a> {
    /// At least 4.
    pub len: u8,
    /// The `Ranges` of each window, all of one size.
    pub ranges: &'a [u8],
}

impl Shape<'_> {
    /// Whether `input` is in the language, if the shape can tell. Where the DFA reads characters,
    /// the shape describes only the ASCII strings of the language.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn judge(&self, input: &[u8], reads_chars: bool) -> Option<bool> {
        let fits = input.len() == usize::from(self.len);
        if fits && self.outside(input) == Some(0) {
            Some(true)
        } else {
            (!reads_chars).then_some(false)
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn outside(&self, input: &[u8]) -> Option<u32> {
        let len = usize::from(self.len);
        if len < 8 {
            let ends: [[u8; 4]; 2] = [*input.first_chunk()?, *input.last_chunk()?];
            return Some(
                Ranges { rows: self.ranges }
                    .outside([ends; 2].as_flattened().as_flattened().first_chunk()?),
            );
        } else if len < 16 {
            let halves: [[u8; 8]; 2] = [*input.first_chunk()?, *input.last_chunk()?];
            return Some(
                Ranges { rows: self.ranges }.outside(halves.as_flattened().first_chunk()?),
            );
        }
        let (windows, mut outside) = (len.div_ceil(16), 0);
        let size = self.ranges.len() / windows;
        for window in 0..windows {
            let rows = self.ranges.get(window * size..(window + 1) * size)?;
            outside |=
                Ranges { rows }.outside(input.get((window * 16).min(len - 16)..)?.first_chunk()?);
        }
        Some(outside)
    }
}
