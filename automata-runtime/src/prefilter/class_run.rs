//! Finds a run of so many symbols from one set, as in `[0-9a-f]{32}` or `\w{12,}`.
//!
//! Vectors turn 64 bytes into a bit mask of members, and the run is found by arithmetic on the
//! mask, so that the many runs that are too short cost no branches.

use crate::utf8;
use crate::vector::{Kernel, Shuffle, Vector, dispatch};

/// A set of bytes, arranged for shuffles: the byte `0xHL` is bit `H % 8` of `rows[H / 8][L]`.
#[derive(Clone, Copy, Debug)]
pub struct ByteSet {
    pub rows: [[u8; 16]; 2],
}

impl ByteSet {
    #[inline]
    fn contains(&self, byte: u8) -> bool {
        self.rows[usize::from(byte >> 7)][usize::from(byte & 0xF)] >> (byte >> 4 & 7) & 1 != 0
    }

    /// A bit for each lane that holds a member.
    #[cfg_attr(optimized, inline(always))]
    fn members<I: Shuffle>(&self, isa: I, bytes: I::Vector) -> u32 {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let low = isa.lookup(isa.repeat(&self.rows[0]), bytes);
        let high = isa.lookup(isa.repeat(&self.rows[1]), bytes.xor(isa.splat(0x80)));
        let bit = isa.lookup_nibbles(isa.repeat(&BITS), bytes.high_nibbles());
        low.or(high).and(bit).equals(bit).mask()
    }

    /// Where the members at the end of `text` begin, or `floor` if that is later.
    pub(super) fn start_of_run(&self, text: &[u8], floor: usize) -> usize {
        dispatch(Backward { set: self, floor }, text, text.len())
    }
}

struct Backward<'a> {
    set: &'a ByteSet,
    floor: usize,
}

impl Kernel for Backward<'_> {
    type Output = usize;

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(self, isa: I, text: &[u8], mut end: usize) -> usize {
        while let Some(tail) = text.get(end.wrapping_sub(I::LANES)..) {
            let members = self.set.members(isa, isa.load(tail)) << (32 - I::LANES);
            end -= members.leading_ones() as usize;
            if members.leading_ones() < I::LANES as u32 || end <= self.floor {
                return end.max(self.floor);
            }
        }
        self.plain(text, end)
    }

    #[inline]
    fn plain(self, text: &[u8], end: usize) -> usize {
        let text = text.get(self.floor..end).unwrap_or_default();
        self.floor + text.iter().rposition(|&byte| !self.set.contains(byte)).map_or(0, |at| at + 1)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ClassRun {
    pub bytes: ByteSet,
    /// From 1 to [`ClassRun::MAX_LEN`].
    pub len: u8,
    /// Whether `len` counts characters, which leaves continuation bytes out.
    pub counts_chars: bool,
}

impl ClassRun {
    pub const MAX_LEN: u8 = 32;

    /// A position from `from` on, such that no long enough run starts before it.
    #[inline]
    pub(super) fn find(&self, haystack: &[u8], from: usize) -> Option<usize> {
        dispatch(self, haystack, from)
    }

    /// The first bit where a long enough run starts, given the bits of members and of
    /// continuations.
    #[cfg_attr(optimized, inline(always))]
    fn first_in(&self, members: u64, continuations: u64) -> Option<usize> {
        let len = u32::from(self.len);
        // After each round, a bit stands for twice as many members from there on.
        let (mut starts, mut covered) = (members, 1);
        while covered * 2 <= len {
            starts &= starts >> covered;
            covered *= 2;
        }
        starts &= starts >> (len - covered);
        if !self.counts_chars || members & continuations == 0 {
            return (starts != 0).then_some(starts.trailing_zeros() as usize);
        }
        // Every marker moves on by one character: the carry of the sum runs through continuations.
        let leads = members & !continuations;
        let mut markers = leads;
        for _ in 1..len {
            markers = (markers << 1).wrapping_add(continuations) & leads;
        }
        let gaps_before = !members & markers.wrapping_sub(1) & !markers;
        (markers != 0).then_some(64 - gaps_before.leading_zeros() as usize)
    }

    /// The members and the continuation bytes among the first lanes' worth of `text`.
    #[cfg_attr(optimized, inline(always))]
    fn masks<I: Shuffle>(&self, isa: I, text: &[u8]) -> (u64, u64) {
        let bytes = isa.load(text);
        (self.bytes.members(isa, bytes).into(), isa.splat(0xC0).signed_greater(bytes).mask().into())
    }

    /// Searches the last bytes, fewer than 64, of a haystack that holds at least one vector.
    #[cfg_attr(optimized, inline(always))]
    fn tail<I: Shuffle>(&self, isa: I, haystack: &[u8], from: usize) -> Option<usize> {
        let last = haystack.len() - I::LANES;
        let (mut members, mut continuations) = (0, 0);
        for at in (from..haystack.len()).step_by(I::LANES) {
            let start = at.min(last);
            let masks = self.masks(isa, haystack.get(start..)?);
            members |= masks.0 >> (at - start) << (at - from);
            continuations |= masks.1 >> (at - start) << (at - from);
        }
        Some(from + self.first_in(members, continuations)?)
    }
}

impl Kernel for &ClassRun {
    type Output = Option<usize>;

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(self, isa: I, haystack: &[u8], mut from: usize) -> Option<usize> {
        while let Some(block) = haystack.get(from..)?.first_chunk::<64>() {
            let (mut members, mut continuations) = (0, 0);
            for (index, text) in block.chunks_exact(I::LANES).enumerate() {
                let masks = self.masks(isa, text);
                members |= masks.0 << (index * I::LANES);
                continuations |= masks.1 << (index * I::LANES);
            }
            if members == u64::MAX {
                return Some(from);
            } else if let Some(start) = self.first_in(members, continuations) {
                return Some(from + start);
            }
            // The next block overlaps what may be the start of a run. A fixed overlap lets it load
            // before this one is done.
            if self.counts_chars && members & continuations != 0 {
                core::hint::cold_path();
                from += 64 - members.leading_ones() as usize;
            } else {
                from += 65 - usize::from(self.len);
            }
        }
        match haystack.len() {
            len if len >= I::LANES => self.tail(isa, haystack, from),
            16.. => self.tail(isa.narrow(), haystack, from),
            _ => self.plain(haystack, from),
        }
    }

    #[inline]
    fn plain(self, haystack: &[u8], from: usize) -> Option<usize> {
        let (mut start, mut count) = (from, 0);
        for (offset, &byte) in haystack.get(from..)?.iter().enumerate() {
            if !self.bytes.contains(byte) {
                (start, count) = (from + offset + 1, 0);
            } else if !(self.counts_chars && utf8::is_continuation(byte)) {
                count += 1;
                if count == self.len {
                    return Some(start);
                }
            }
        }
        None
    }
}
