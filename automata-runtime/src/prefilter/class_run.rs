//! Finds a run of so many symbols from one set, as in `[0-9a-f]{32}` or `\w{12,}`.
//!
//! Vectors turn 64 bytes into a bit mask of members, and the run is found by arithmetic on the
//! mask, so that the many runs that are too short cost no branches.

use core::num::NonZero;
use core::ops::Range;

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
    fn members<I: Shuffle>(&self, isa: I, bytes: I::Vector) -> u64 {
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
            let members = self.set.members(isa, isa.load(tail)) << (64 - I::LANES);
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

    /// A position from `from` on, such that no long enough run starts before it. The range goes on
    /// over members of one byte, though perhaps not over all of them.
    #[inline]
    pub(crate) fn find(&self, haystack: &[u8], from: usize) -> Option<Range<usize>> {
        let (start, len) = dispatch(self, haystack, from)?;
        Some(start..start + len.get() - 1)
    }

    /// Bits for the 64 bytes from `at` on: those that are members, and those that are known to be
    /// symbols by themselves or the end of the haystack, with only such symbols before them.
    pub(crate) fn block_at(&self, haystack: &[u8], at: usize) -> (u64, u64) {
        dispatch(Block(self), haystack, at)
    }

    /// The bits of `members` from which on at least `len` are set.
    #[inline]
    pub(crate) fn starts(members: u64, len: u32) -> u64 {
        // After each round, a bit stands for twice as many members from there on.
        let (mut starts, mut covered) = (members, 1);
        while covered * 2 <= len {
            starts &= starts >> covered;
            covered *= 2;
        }
        starts & starts >> (len - covered)
    }

    /// Where the members of one byte from `at` on end.
    pub(crate) fn end_of_run(&self, haystack: &[u8], at: usize) -> usize {
        dispatch(Forward(self), haystack, at)
    }

    #[inline]
    fn is_single_member(&self, byte: u8) -> bool {
        self.bytes.contains(byte) && (byte.is_ascii() || !self.counts_chars)
    }

    /// The first bit where a long enough run starts, given the bits of members and of
    /// continuations.
    #[cfg_attr(optimized, inline(always))]
    fn first_in(&self, members: u64, continuations: u64) -> Option<usize> {
        let len = u32::from(self.len);
        if !self.counts_chars || members & continuations == 0 || len == 1 {
            let starts =
                Self::starts(members, len) & if self.counts_chars { !continuations } else { !0 };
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

    /// The masks of the first lanes' worth of `text`.
    #[cfg_attr(optimized, inline(always))]
    fn masks<I: Shuffle>(&self, isa: I, text: &[u8]) -> Masks {
        let bytes = isa.load(text);
        Masks {
            members: self.bytes.members(isa, bytes),
            continuations: isa.splat(0xC0).signed_greater(bytes).mask(),
            beyond_ascii: bytes.mask(),
        }
    }

    /// The masks of up to 64 bytes from `from` on. Unless the instruction set loads parts of
    /// vectors, the haystack must hold at least one.
    #[cfg_attr(optimized, inline(always))]
    fn block<I: Shuffle>(&self, isa: I, haystack: &[u8], from: usize) -> Masks {
        let rest = haystack.get(from..).unwrap_or_default();
        let mut all = Masks::default();
        if let Some(block) = rest.first_chunk::<64>() {
            for (index, text) in block.chunks_exact(I::LANES).enumerate() {
                all.add(self.masks(isa, text), 0, index * I::LANES);
            }
        } else if I::LOADS_PARTS {
            all = self.masks(isa, rest);
            all.members &= (1 << rest.len()) - 1;
        } else {
            // The last vector overlaps the one before it.
            for at in (from..haystack.len()).step_by(I::LANES) {
                let start = at.min(haystack.len() - I::LANES);
                all.add(
                    self.masks(isa, haystack.get(start..).unwrap_or_default()),
                    at - start,
                    at - from,
                );
            }
        }
        all
    }

    #[inline]
    fn single_members(&self, masks: &Masks) -> u64 {
        if self.counts_chars { masks.members & !masks.beyond_ascii } else { masks.members }
    }
}

/// A bit for each byte of a block.
#[derive(Default)]
struct Masks {
    members: u64,
    continuations: u64,
    beyond_ascii: u64,
}

impl Masks {
    /// Puts the bits of `part`, without the first `skipped`, at `place`.
    #[inline]
    fn add(&mut self, part: Masks, skipped: usize, place: usize) {
        self.members |= part.members >> skipped << place;
        self.continuations |= part.continuations >> skipped << place;
        self.beyond_ascii |= part.beyond_ascii >> skipped << place;
    }
}

impl Kernel for &ClassRun {
    const IS_WIDE: bool = true;
    /// The start, and the length plus one. Having no zero, that fits two registers.
    type Output = Option<(usize, NonZero<usize>)>;

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(self, isa: I, haystack: &[u8], mut from: usize) -> Self::Output {
        if !I::LOADS_PARTS && haystack.len() < I::LANES {
            return isa.run_narrower(self, haystack, from);
        }
        loop {
            let masks = self.block(isa, haystack, from);
            let Masks { members, continuations, .. } = masks;
            let start =
                if members == u64::MAX { Some(0) } else { self.first_in(members, continuations) };
            if let Some(start) = start {
                let len = self.single_members(&masks).wrapping_shr(start as u32).trailing_ones();
                return Some((from + start, NonZero::<usize>::MIN.saturating_add(len as usize)));
            } else if from + 64 >= haystack.len() {
                return None;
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
    }

    #[inline(never)]
    fn plain(self, haystack: &[u8], from: usize) -> Self::Output {
        let (mut start, mut count) = (from, 0);
        for (offset, &byte) in haystack.get(from..)?.iter().enumerate() {
            if !self.bytes.contains(byte) {
                (start, count) = (from + offset + 1, 0);
            } else if !(self.counts_chars && utf8::is_continuation(byte)) {
                count += 1;
                if count == self.len {
                    return Some((start, NonZero::<usize>::MIN));
                }
            }
        }
        None
    }
}

struct Forward<'a>(&'a ClassRun);

impl Kernel for Forward<'_> {
    const IS_WIDE: bool = true;
    type Output = usize;

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(self, isa: I, haystack: &[u8], mut at: usize) -> usize {
        if !I::LOADS_PARTS && haystack.len() < I::LANES {
            return self.plain(haystack, at);
        }
        loop {
            match self.0.single_members(&self.0.block(isa, haystack, at)) {
                u64::MAX => at += 64,
                members => return at + members.trailing_ones() as usize,
            }
        }
    }

    fn plain(self, haystack: &[u8], at: usize) -> usize {
        let rest = haystack.get(at..).unwrap_or_default();
        at + rest.iter().take_while(|&&byte| self.0.is_single_member(byte)).count()
    }
}

struct Block<'a>(&'a ClassRun);

impl Kernel for Block<'_> {
    const IS_WIDE: bool = true;
    type Output = (u64, u64);

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(self, isa: I, haystack: &[u8], at: usize) -> (u64, u64) {
        if !I::LOADS_PARTS && haystack.len() < I::LANES {
            return self.plain(haystack, at);
        }
        let masks = self.0.block(isa, haystack, at);
        let foreign = if self.0.counts_chars { masks.beyond_ascii } else { 0 };
        (masks.members, foreign.wrapping_sub(1) & !foreign)
    }

    /// Without vectors nothing is known, and the caller's own loop is the plain one.
    fn plain(self, _: &[u8], _: usize) -> (u64, u64) {
        (0, 0)
    }
}
