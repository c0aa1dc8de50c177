//! Finds needles by testing a few of their bytes at every position.
//!
//! One loop serves two tests. *Probes* compare the rarest bytes that all needles share. *Teddy*,
//! from Hyperscan, looks both nibbles of a byte up in tables that hold a bit for each of eight
//! buckets of needles. The compiler chooses which bytes to test, and they need not be neighbours.

use super::{Evidence, Needles};
use crate::vector::{Isa, Kernel, Runner, Shuffle, Vector};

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

type Hit = Option<(usize, Evidence)>;

#[inline(always)]
pub(super) fn by_probes(
    runner: impl Runner,
    tests: &[Probe],
    needles: &Needles<'_>,
    haystack: &[u8],
    from: usize,
) -> Hit {
    match tests.len() {
        2 => find::<_, 2>(runner, tests, needles, haystack, from),
        _ => find::<_, 3>(runner, tests, needles, haystack, from),
    }
}

#[inline(always)]
pub(super) fn by_teddy(
    runner: impl Runner,
    tests: &[Teddy],
    needles: &Needles<'_>,
    haystack: &[u8],
    from: usize,
) -> Hit {
    match tests.len() {
        2 => find::<_, 2>(runner, tests, needles, haystack, from),
        3 => find::<_, 3>(runner, tests, needles, haystack, from),
        _ => find::<_, 4>(runner, tests, needles, haystack, from),
    }
}

#[inline(always)]
fn find<T: Test, const N: usize>(
    runner: impl Runner,
    tests: &[T],
    needles: &Needles<'_>,
    haystack: &[u8],
    from: usize,
) -> Hit {
    runner.run(Sieve::<T, N> { tests: tests.first_chunk()?, needles, haystack, from })
}

/// A test of one byte of a needle. Its result has a bit for each bucket that passes.
trait Test {
    const IS_CHEAP: bool = false;
    fn offset(&self) -> usize;

    fn plain(&self, byte: u8) -> u8;

    /// The vectors that [`Test::vector`] needs, made once for a search.
    fn prepare<I: Isa>(&self, isa: I) -> [I::Vector; 2];

    fn vector<I: Shuffle>(isa: I, prepared: [I::Vector; 2], bytes: I::Vector) -> I::Vector;

    /// Sets the top bit of each lane in which some bucket passed.
    fn passed<I: Isa>(isa: I, buckets: I::Vector) -> I::Vector;
}

impl Test for Probe {
    const IS_CHEAP: bool = true;
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn plain(&self, byte: u8) -> u8 {
        u8::from(byte & self.mask == self.value)
    }

    #[inline(always)]
    fn prepare<I: Isa>(&self, isa: I) -> [I::Vector; 2] {
        [isa.splat(self.mask), isa.splat(self.value)]
    }

    #[inline(always)]
    fn vector<I: Shuffle>(_: I, [mask, value]: [I::Vector; 2], bytes: I::Vector) -> I::Vector {
        bytes.and(mask).equals(value)
    }

    #[inline(always)]
    fn passed<I: Isa>(_: I, buckets: I::Vector) -> I::Vector {
        buckets
    }
}

impl Test for Teddy {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn plain(&self, byte: u8) -> u8 {
        self.low[usize::from(byte & 0xF)] & self.high[usize::from(byte >> 4)]
    }

    #[inline(always)]
    fn prepare<I: Isa>(&self, isa: I) -> [I::Vector; 2] {
        [isa.repeat(&self.low), isa.repeat(&self.high)]
    }

    #[inline(always)]
    fn vector<I: Shuffle>(isa: I, [low, high]: [I::Vector; 2], bytes: I::Vector) -> I::Vector {
        isa.lookup_nibbles(low, bytes.and(isa.splat(0xF)))
            .and(isa.lookup_nibbles(high, bytes.high_nibbles()))
    }

    #[inline(always)]
    fn passed<I: Isa>(isa: I, buckets: I::Vector) -> I::Vector {
        buckets.saturating_add(isa.splat(0x7F))
    }
}

/// One search. The offsets of the tests lie within every needle.
struct Sieve<'a, T, const N: usize> {
    tests: &'a [T; N],
    needles: &'a Needles<'a>,
    haystack: &'a [u8],
    from: usize,
}

impl<T: Test, const N: usize> Sieve<'_, T, N> {
    /// Examines the position `at`. If that makes too many false `alarms`, it gives up there.
    #[inline(always)]
    fn examine(&self, at: usize, alarms: &mut usize) -> Hit {
        let text = self.haystack.get(at..)?;
        let mut buckets = 0xFF;
        for test in self.tests {
            buckets &= test.plain(*text.get(test.offset())?);
        }
        if let Some(evidence) = self.needles.verify(buckets, text) {
            return Some((at, evidence));
        }
        *alarms += usize::from(buckets != 0);
        (*alarms > 32 + (at - self.from) / 8).then_some((at, Evidence::Noise))
    }

    /// Examines `base + n` for each bit `n` of `candidates`.
    #[inline(always)]
    fn examine_all(&self, base: usize, mut candidates: u64, alarms: &mut usize) -> Hit {
        while candidates != 0 {
            if let hit @ Some(_) = self.examine(base + candidates.trailing_zeros() as usize, alarms)
            {
                return hit;
            }
            candidates &= candidates - 1;
        }
        None
    }

    /// The largest offset.
    #[inline(always)]
    fn reach(&self) -> usize {
        self.tests.iter().fold(0, |reach, test| reach.max(test.offset()))
    }

    /// Which positions from `at` on pass all tests.
    ///
    /// # Safety
    ///
    /// The haystack must hold `at + self.reach() + I::LANES` bytes.
    #[inline(always)]
    unsafe fn sift<I: Shuffle>(
        &self,
        isa: I,
        prepared: &[[I::Vector; 2]; N],
        at: usize,
    ) -> I::Vector {
        let mut buckets = isa.splat(0xFF);
        for (test, &prepared) in self.tests.iter().zip(prepared) {
            // SAFETY: no offset is more than the reach.
            let bytes = unsafe { isa.load_unchecked(self.haystack, at + test.offset()) };
            buckets = buckets.and(T::vector(isa, prepared, bytes));
        }
        T::passed(isa, buckets)
    }

    /// Searches with vectors, unless the haystack is too short for one.
    #[inline(always)]
    fn search<I: Shuffle>(&self, isa: I) -> Option<Hit> {
        let last = self.haystack.len().checked_sub(self.reach() + I::LANES)?;
        let mut prepared = [[isa.splat(0); 2]; N];
        for (prepared, test) in prepared.iter_mut().zip(self.tests) {
            *prepared = test.prepare(isa);
        }
        let first_load = self.haystack.as_ptr().addr() + self.tests.first().map_or(0, Test::offset);
        let (mut at, mut alarms) = (self.from, 0);
        while at < last + I::LANES {
            let (candidates, next) = loop {
                if at == self.from || at + I::LANES > last {
                    // The last vector overlaps the one before it.
                    let start = at.min(last);
                    // SAFETY: `start` is at most `last`.
                    let passed = unsafe { self.sift(isa, &prepared, start) };
                    // After the first one, one load in each round is aligned.
                    let slack = if at < last { (first_load + start) % I::LANES } else { 0 };
                    break (u64::from(passed.mask()) >> (at - start), start + I::LANES - slack);
                }
                // Two probes cost less than the loop around them, which is worth halving.
                if T::IS_CHEAP && N == 2 && at + 3 * I::LANES <= last {
                    let mut passed = isa.splat(0);
                    for index in 0..4 {
                        // SAFETY: all four positions are at most `last`.
                        passed =
                            passed.or(unsafe { self.sift(isa, &prepared, at + index * I::LANES) });
                    }
                    if !passed.any() {
                        at += 4 * I::LANES;
                        continue;
                    }
                }
                // SAFETY: both positions are at most `last`.
                let (a, b) = unsafe {
                    (self.sift(isa, &prepared, at), self.sift(isa, &prepared, at + I::LANES))
                };
                if a.or(b).any() {
                    break (
                        u64::from(a.mask()) | u64::from(b.mask()) << I::LANES,
                        at + 2 * I::LANES,
                    );
                }
                at += 2 * I::LANES;
            };
            if let hit @ Some(_) = self.examine_all(at, candidates, &mut alarms) {
                return Some(hit);
            }
            at = next;
        }
        Some(None)
    }
}

impl<T: Test, const N: usize> Kernel for Sieve<'_, T, N> {
    type Output = Hit;

    #[inline(always)]
    fn vector<I: Shuffle>(self, isa: I) -> Hit {
        if let Some(hit) = self.search(isa) {
            hit
        } else if let Some(hit) = self.search(isa.narrow()) {
            hit
        } else {
            self.plain()
        }
    }

    #[inline(always)]
    fn plain(self) -> Hit {
        let (rarest, mut alarms) = (self.tests.first()?, 0);
        for (at, &byte) in self.haystack.get(rarest.offset()..)?.iter().enumerate().skip(self.from)
        {
            if rarest.plain(byte) != 0
                && let hit @ Some(_) = self.examine(at, &mut alarms)
            {
                return hit;
            }
        }
        None
    }
}
