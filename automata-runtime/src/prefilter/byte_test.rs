//! The tests that a packed search makes of one byte of its needles.
//!
//! *Probes* compare bytes that all needles share. *Teddy*, from Hyperscan, looks both nibbles of a
//! byte up in tables that hold a bit for each of eight buckets of needles.

use crate::vector::{Shuffle, Vector};

/// Passes where the byte at `offset` has the bits of `value` under `mask`.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub offset: u8,
    pub mask: u8,
    pub value: u8,
}

/// The buckets that allow each low and each high nibble in the byte at `offset`.
#[derive(Clone, Copy, Debug)]
pub struct Teddy {
    pub offset: u8,
    pub low: [u8; 16],
    pub high: [u8; 16],
}

/// A way to test a byte. Its result has a bit for each bucket that passes.
pub(super) trait Test {
    const HAS_BUCKETS: bool = false;
    type Data;

    fn offset(data: &Self::Data) -> usize;

    fn plain(data: &Self::Data, byte: u8) -> u8;

    /// The vectors that [`Test::vector`] needs, made once for a search.
    fn prepare<I: Shuffle>(data: &Self::Data, isa: I) -> [I::Vector; 2];

    fn vector<I: Shuffle>(isa: I, prepared: [I::Vector; 2], bytes: I::Vector) -> I::Vector;

    /// Sets the top bit of each lane in which some bucket passed.
    #[cfg_attr(optimized, inline(always))]
    fn passed<I: Shuffle>(isa: I, buckets: I::Vector) -> I::Vector {
        if Self::HAS_BUCKETS { buckets.saturating_add(isa.splat(0x7F)) } else { buckets }
    }
}

/// Probes, with their masks or, where those are full, without.
pub(super) struct Compare<const IS_MASKED: bool>;
pub(super) type Masked = Compare<true>;
pub(super) type Equal = Compare<false>;

impl<const IS_MASKED: bool> Test for Compare<IS_MASKED> {
    type Data = Probe;

    #[inline]
    fn offset(probe: &Probe) -> usize {
        probe.offset.into()
    }

    #[inline]
    fn plain(probe: &Probe, byte: u8) -> u8 {
        u8::from(byte & probe.mask == probe.value)
    }

    #[cfg_attr(optimized, inline(always))]
    fn prepare<I: Shuffle>(probe: &Probe, isa: I) -> [I::Vector; 2] {
        [isa.splat(if IS_MASKED { probe.mask } else { 0xFF }), isa.splat(probe.value)]
    }

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(_: I, [mask, value]: [I::Vector; 2], bytes: I::Vector) -> I::Vector {
        bytes.and(mask).equals(value)
    }
}

pub(super) struct Nibbles;

impl Test for Nibbles {
    const HAS_BUCKETS: bool = true;
    type Data = Teddy;

    #[inline]
    fn offset(teddy: &Teddy) -> usize {
        teddy.offset.into()
    }

    #[inline]
    fn plain(teddy: &Teddy, byte: u8) -> u8 {
        teddy.low[usize::from(byte & 0xF)] & teddy.high[usize::from(byte >> 4)]
    }

    #[cfg_attr(optimized, inline(always))]
    fn prepare<I: Shuffle>(teddy: &Teddy, isa: I) -> [I::Vector; 2] {
        [isa.repeat(&teddy.low), isa.repeat(&teddy.high)]
    }

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(isa: I, [low, high]: [I::Vector; 2], bytes: I::Vector) -> I::Vector {
        isa.lookup_nibbles(low, bytes.and(isa.splat(0xF)))
            .and(isa.lookup_nibbles(high, bytes.high_nibbles()))
    }
}
