//! The strings that a packed search looks for, and the check of what it found.

/// Strings in which some bits are left open, which covers the cases of a letter.
///
/// A needle is a word whose first byte is its length, and then `words` pairs of a mask of the bits
/// that count and of their values. Past the length, both are zero. A word has 8 bytes.
#[derive(Clone, Copy, Debug)]
pub struct Needles<'a> {
    /// The preferred one first.
    pub records: &'a [u8],
    pub words: u8,
    /// The needles are dealt in order into eight buckets of this size.
    pub per_bucket: u8,
}

impl Needles<'_> {
    pub const MAX_LEN: usize = 64;

    /// The length of the first needle that stands at `at`, among the `buckets` that have a bit.
    #[inline]
    pub(super) fn verify(&self, mut buckets: u8, haystack: &[u8], at: usize) -> Option<u8> {
        let size = 1 + 2 * usize::from(self.words);
        let head = word_at(haystack, at);
        while buckets != 0 {
            let first = buckets.trailing_zeros() as usize * usize::from(self.per_bucket);
            let mut records = self.records.as_chunks::<8>().0.get(first * size..)?;
            for _ in 0..self.per_bucket {
                let ([[len, ..], mask, value, rest @ ..], others) =
                    records.split_at_checked(size)?
                else {
                    return None;
                };
                let is_there = |word: u64, mask: &[u8; 8], value: &[u8; 8]| {
                    word & u64::from_le_bytes(*mask) == u64::from_le_bytes(*value)
                };
                let mut later_words = rest.as_chunks().0.iter().zip((at + 8..).step_by(8));
                if is_there(head, mask, value)
                    && later_words
                        .all(|([mask, value], at)| is_there(word_at(haystack, at), mask, value))
                    && at + usize::from(*len) <= haystack.len()
                {
                    return Some(*len);
                }
                records = others;
            }
            buckets &= buckets - 1;
        }
        None
    }
}

/// The 8 bytes from `at` on, little-endian, with zeros for those past the end.
#[inline]
pub(super) fn word_at(haystack: &[u8], at: usize) -> u64 {
    let rest = haystack.get(at..).unwrap_or_default();
    match (rest.first_chunk(), haystack.last_chunk()) {
        (Some(word), _) => u64::from_le_bytes(*word),
        (None, Some(last)) => u64::from_le_bytes(*last).unbounded_shr(8 * (8 - rest.len() as u32)),
        (None, None) => rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}
