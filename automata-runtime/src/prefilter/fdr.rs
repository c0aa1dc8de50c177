//! Finds any of hundreds of strings, by shift-or on pairs of bytes as in Hyperscan's FDR.
//!
//! The strings are dealt into eight buckets. For each pair of neighbouring bytes, a table says which
//! buckets cannot have that pair at each of the first eight offsets. Shifting each entry to its
//! place and joining them leaves a clear bit only where a string of that bucket may start. No step
//! waits for the one before it, which makes this several times as fast as a DFA.

use super::needles::word_at;

#[derive(Clone, Copy, Debug)]
pub struct Fdr<'a> {
    /// A little-endian `u64` for each [`Fdr::index`]. Its byte `7 - n` is for the offset `n`.
    pub table: &'a [u8],
}

impl Fdr<'_> {
    pub const ENTRIES: usize = 1 << 10;

    /// The entry of a pair. Five bits of each byte fold the cases of a letter together.
    #[inline]
    pub const fn index(first: u8, second: u8) -> usize {
        (first & 0x1F) as usize | ((second & 0x1F) as usize) << 5
    }

    /// The first position from `from` on where one of the strings may start.
    pub(super) fn find(&self, haystack: &[u8], from: usize) -> Option<usize> {
        let table: &[[u8; 8]; Fdr::ENTRIES] = self.table.as_chunks().0.first_chunk()?;
        // Byte `n` of `ruled_out` is for the start at `at + n - 7`. Those before `from` are out.
        let (mut at, mut carry) = (from, u64::MAX >> 8);
        while at < haystack.len() + 7 {
            let (even, odd) = (indices(word_at(haystack, at)), indices(word_at(haystack, at + 1)));
            let mut ruled_out = u128::from(carry);
            for n in 0..8 {
                let index = [even, odd][n % 2] >> (16 * (n / 2));
                let entry = u64::from_le_bytes(table[index as usize % Self::ENTRIES]);
                ruled_out |= u128::from(entry) << (8 * n);
            }
            if ruled_out as u64 != u64::MAX {
                let start = at + (ruled_out as u64).trailing_ones() as usize / 8 - 7;
                return (start < haystack.len()).then_some(start);
            }
            (at, carry) = (at + 8, (ruled_out >> 64) as u64);
        }
        None
    }
}

/// [`Fdr::index`] of the four pairs in `word`, in 16 bits each.
#[inline]
fn indices(word: u64) -> u64 {
    const FIRSTS: u64 = 0x001F_001F_001F_001F;
    word & FIRSTS | word >> 3 & FIRSTS << 5
}
