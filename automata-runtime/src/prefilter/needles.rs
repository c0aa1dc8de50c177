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
        let Some(text) = text.first_chunk::<{ Needle::MAX_LEN }>() else {
            return self.starts_short(text);
        };
        let words = |bytes: &[u8; Needle::MAX_LEN], index: usize| {
            u64::from_ne_bytes(bytes.as_chunks().0[index])
        };
        let differences = |index: usize| {
            words(text, index) & words(&self.mask, index) ^ words(&self.value, index)
        };
        differences(0) | differences(1) | differences(2) | differences(3) == 0
    }

    #[inline(never)]
    fn starts_short(&self, text: &[u8]) -> bool {
        let mut wanted = self.mask.iter().zip(&self.value).zip(text);
        text.len() >= self.len.into() && wanted.all(|((mask, value), byte)| byte & mask == *value)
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
