//! Finds a run of so many symbols from one set, as in `[0-9a-f]{32}` or `\w{12,}`.
//!
//! Vectors turn 64 bytes into a bit mask of members, and the run is found by arithmetic on the
//! mask, so that the many runs that are too short cost no branches.

use crate::utf8;
use crate::vector::{Kernel, Runner, Shuffle, Vector};

/// A set of bytes, arranged for shuffles: the byte `0xHL` is bit `H % 8` of `rows[H / 8][L]`.
#[derive(Clone, Copy, Debug)]
pub struct ByteSet {
    pub rows: [[u8; 16]; 2],
}

impl ByteSet {
    #[inline(always)]
    fn contains(&self, byte: u8) -> bool {
        self.rows[usize::from(byte >> 7)][usize::from(byte & 0xF)] >> (byte >> 4 & 7) & 1 != 0
    }

    /// A bit for each lane that holds a member.
    #[inline(always)]
    fn members<I: Shuffle>(&self, isa: I, bytes: I::Vector) -> u32 {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let low = isa.lookup(isa.repeat(&self.rows[0]), bytes);
        let high = isa.lookup(isa.repeat(&self.rows[1]), bytes.xor(isa.splat(0x80)));
        let bit = isa.lookup_nibbles(isa.repeat(&BITS), bytes.high_nibbles());
        low.or(high).and(bit).equals(bit).mask()
    }

    /// Where the members at the end of `text` begin.
    #[inline(always)]
    pub(super) fn start_of_last_run(&self, runner: impl Runner, text: &[u8]) -> usize {
        runner.run(Backwards { set: self, text })
    }
}

struct Backwards<'a> {
    set: &'a ByteSet,
    text: &'a [u8],
}

impl Kernel for Backwards<'_> {
    type Output = usize;

    #[inline(always)]
    fn vector<I: Shuffle>(mut self, isa: I) -> usize {
        while let Some((rest, tail)) =
            self.text.split_at_checked(self.text.len().wrapping_sub(I::LANES))
        {
            let members =
                (self.set.members(isa, isa.load(tail)) << (32 - I::LANES)).leading_ones() as usize;
            if members < I::LANES {
                return self.text.len() - members;
            }
            self.text = rest;
        }
        self.plain()
    }

    #[inline]
    fn plain(self) -> usize {
        self.text.iter().rposition(|&byte| !self.set.contains(byte)).map_or(0, |at| at + 1)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub bytes: ByteSet,
    /// From 1 to [`Run::MAX_LEN`].
    pub len: u8,
    /// Whether `len` counts characters, which leaves continuation bytes out.
    pub counts_chars: bool,
}

impl Run {
    pub const MAX_LEN: u8 = 32;

    /// A position from `from` on, such that no long enough run starts before it.
    #[inline(always)]
    pub(super) fn find(&self, runner: impl Runner, haystack: &[u8], from: usize) -> Option<usize> {
        runner.run(Forwards { run: self, haystack, from })
    }

    /// The first bit where a long enough run starts, given the bits of members and of
    /// continuations.
    #[inline(always)]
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
}

struct Forwards<'a> {
    run: &'a Run,
    haystack: &'a [u8],
    from: usize,
}

impl Forwards<'_> {
    /// The members and the continuation bytes among the first lanes' worth of `text`.
    #[inline(always)]
    fn masks<I: Shuffle>(&self, isa: I, text: &[u8]) -> (u64, u64) {
        let bytes = isa.load(text);
        (
            self.run.bytes.members(isa, bytes).into(),
            isa.splat(0xC0).signed_greater(bytes).mask().into(),
        )
    }

    /// Searches the last bytes, fewer than 64, of a haystack that holds at least one vector.
    #[inline(always)]
    fn tail<I: Shuffle>(&self, isa: I) -> Option<usize> {
        let last = self.haystack.len() - I::LANES;
        let (mut members, mut continuations) = (0, 0);
        for at in (self.from..self.haystack.len()).step_by(I::LANES) {
            let start = at.min(last);
            let masks = self.masks(isa, self.haystack.get(start..)?);
            members |= masks.0 >> (at - start) << (at - self.from);
            continuations |= masks.1 >> (at - start) << (at - self.from);
        }
        Some(self.from + self.run.first_in(members, continuations)?)
    }
}

impl Kernel for Forwards<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn vector<I: Shuffle>(mut self, isa: I) -> Option<usize> {
        while let Some(block) = self.haystack.get(self.from..)?.first_chunk::<64>() {
            let (mut members, mut continuations) = (0, 0);
            for (index, text) in block.chunks_exact(I::LANES).enumerate() {
                let masks = self.masks(isa, text);
                members |= masks.0 << (index * I::LANES);
                continuations |= masks.1 << (index * I::LANES);
            }
            if members == u64::MAX {
                return Some(self.from);
            } else if let Some(start) = self.run.first_in(members, continuations) {
                return Some(self.from + start);
            }
            // The next block overlaps what may be the start of a run. A fixed overlap lets it load
            // before this one is done.
            if self.run.counts_chars && members & continuations != 0 {
                core::hint::cold_path();
                self.from += 64 - members.leading_ones() as usize;
            } else {
                self.from += 65 - usize::from(self.run.len);
            }
        }
        match self.haystack.len() {
            len if len >= I::LANES => self.tail(isa),
            16.. => self.tail(isa.narrow()),
            _ => self.plain(),
        }
    }

    #[inline]
    fn plain(self) -> Option<usize> {
        let (mut start, mut count) = (self.from, 0);
        for (offset, &byte) in self.haystack.get(self.from..)?.iter().enumerate() {
            if !self.run.bytes.contains(byte) {
                (start, count) = (self.from + offset + 1, 0);
            } else if !(self.run.counts_chars && utf8::is_continuation(byte)) {
                count += 1;
                if count == self.run.len {
                    return Some(start);
                }
            }
        }
        None
    }
}
