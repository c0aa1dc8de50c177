//! The strings that a sieve looks for, and the check of what it found.

use super::Evidence;

/// A string in which some bits are left open, which covers the cases of a letter.
#[derive(Clone, Copy, Debug)]
pub struct Needle {
    pub len: u8,
    /// The bits that count. Zero past the length.
    pub mask: [u8; Needle::MAX_LEN],
    pub value: [u8; Needle::MAX_LEN],
}

impl Needle {
    pub const MAX_LEN: usize = 32;

    #[inline(always)]
    fn starts(&self, text: &[u8]) -> bool {
        let len = usize::from(self.len).min(Self::MAX_LEN);
        if text.len() < len.max(8) {
            let mut wanted = self.mask.iter().zip(&self.value).zip(text);
            return text.len() >= len && wanted.all(|((mask, value), byte)| byte & mask == *value);
        }
        // Four words cover any needle. Those that would reach past it overlap the ones before.
        let differences = |at: usize| {
            let word = |bytes: &[u8]| {
                bytes
                    .get(at.min(len.max(8) - 8)..)
                    .and_then(<[u8]>::first_chunk)
                    .map_or(0, |word| u64::from_ne_bytes(*word))
            };
            word(text) & word(&self.mask) ^ word(&self.value)
        };
        differences(0) == 0 && differences(8) | differences(16) | differences(24) == 0
    }
}

/// Needles in eight buckets.
#[derive(Clone, Copy, Debug)]
pub struct Needles<'a> {
    /// The preferred one first.
    pub all: &'a [Needle],
    pub per_bucket: u8,
    /// Whether the needles are exactly the strings that the pattern matches.
    pub exact: bool,
}

impl Needles<'_> {
    /// Whether `text` starts with a needle from one of the `buckets`, which has a bit for each.
    #[inline(always)]
    pub(super) fn verify(&self, mut buckets: u8, text: &[u8]) -> Option<Evidence> {
        let size = usize::from(self.per_bucket);
        while buckets != 0 {
            let first = buckets.trailing_zeros() as usize * size;
            for needle in self.all.get(first..)?.iter().take(size) {
                if needle.starts(text) {
                    return Some(if self.exact {
                        Evidence::Match(needle.len)
                    } else {
                        Evidence::Landmark
                    });
                }
            }
            buckets &= buckets - 1;
        }
        None
    }
}
