//! Packed search: finds needles by testing a few of their bytes at every position.
//!
//! One loop serves two tests. *Probes* compare the rarest bytes that all needles share. *Teddy*,
//! from Hyperscan, looks both nibbles of a byte up in tables that hold a bit for each of eight
//! buckets of needles. The compiler chooses which bytes to test, and they need not be neighbours.

use core::num::NonZero;

use super::Needles;
use crate::vector::{Isa, Kernel, Shuffle, Vector, dispatch};

#[derive(Clone, Copy, Debug)]
pub struct PackedSearch<'a> {
    pub tests: Tests<'a>,
    pub needles: Needles<'a>,
}

/// The offsets of the tests lie within every needle.
#[derive(Clone, Copy, Debug)]
pub enum Tests<'a> {
    /// From one to three.
    Probes(&'a [Probe]),
    /// From one to four.
    Teddy(&'a [Teddy]),
}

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

/// Where a packed search has stopped. No needle starts before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub start: usize,
    /// The length of the needle there, or [`Hit::GAVE_UP`]. Having no zero, it lets an
    /// `Option<Hit>` be returned in two registers.
    len: NonZero<usize>,
}

impl Hit {
    const GAVE_UP: NonZero<usize> = NonZero::<usize>::MAX;

    /// The length of the needle, unless the search has stopped for too many false alarms.
    #[inline]
    pub fn needle_len(self) -> Option<usize> {
        (self.len != Self::GAVE_UP).then_some(self.len.get())
    }
}

impl PackedSearch<'_> {
    /// The first needle from `from` on.
    #[inline]
    pub(crate) fn find(&self, haystack: &[u8], from: usize) -> Option<Hit> {
        match self.tests {
            Tests::Probes(tests @ [_]) => self.find_by::<_, 1>(tests, haystack, from),
            Tests::Probes(tests @ [_, _]) => self.find_by::<_, 2>(tests, haystack, from),
            Tests::Probes(tests) => self.find_by::<_, 3>(tests, haystack, from),
            Tests::Teddy(tests @ [_]) => self.find_by::<_, 1>(tests, haystack, from),
            Tests::Teddy(tests @ [_, _]) => self.find_by::<_, 2>(tests, haystack, from),
            Tests::Teddy(tests @ [_, _, _]) => self.find_by::<_, 3>(tests, haystack, from),
            Tests::Teddy(tests) => self.find_by::<_, 4>(tests, haystack, from),
        }
    }

    #[inline]
    fn find_by<T: Test, const N: usize>(
        &self,
        tests: &[T],
        haystack: &[u8],
        from: usize,
    ) -> Option<Hit> {
        dispatch(
            Searcher::<T, N> { tests: tests.first_chunk()?, needles: &self.needles },
            haystack,
            from,
        )
    }
}

/// A test of one byte of a needle. Its result has a bit for each bucket that passes.
trait Test {
    /// Whether the test costs less than the loop around it, which is then worth unrolling further.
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

    #[inline]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline]
    fn plain(&self, byte: u8) -> u8 {
        u8::from(byte & self.mask == self.value)
    }

    #[cfg_attr(optimized, inline(always))]
    fn prepare<I: Isa>(&self, isa: I) -> [I::Vector; 2] {
        [isa.splat(self.mask), isa.splat(self.value)]
    }

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(_: I, [mask, value]: [I::Vector; 2], bytes: I::Vector) -> I::Vector {
        bytes.and(mask).equals(value)
    }

    #[cfg_attr(optimized, inline(always))]
    fn passed<I: Isa>(_: I, buckets: I::Vector) -> I::Vector {
        buckets
    }
}

impl Test for Teddy {
    #[inline]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline]
    fn plain(&self, byte: u8) -> u8 {
        self.low[usize::from(byte & 0xF)] & self.high[usize::from(byte >> 4)]
    }

    #[cfg_attr(optimized, inline(always))]
    fn prepare<I: Isa>(&self, isa: I) -> [I::Vector; 2] {
        [isa.repeat(&self.low), isa.repeat(&self.high)]
    }

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(isa: I, [low, high]: [I::Vector; 2], bytes: I::Vector) -> I::Vector {
        isa.lookup_nibbles(low, bytes.and(isa.splat(0xF)))
            .and(isa.lookup_nibbles(high, bytes.high_nibbles()))
    }

    #[cfg_attr(optimized, inline(always))]
    fn passed<I: Isa>(isa: I, buckets: I::Vector) -> I::Vector {
        buckets.saturating_add(isa.splat(0x7F))
    }
}

struct Searcher<'a, T, const N: usize> {
    tests: &'a [T; N],
    needles: &'a Needles<'a>,
}

/// Counts the positions that passed the tests but held no needle.
struct FalseAlarms {
    count: usize,
    since: usize,
}

impl<T: Test, const N: usize> Searcher<'_, T, N> {
    /// Examines the position `at`. If that makes too many false `alarms`, it gives up there.
    #[cfg_attr(optimized, inline(always))]
    fn examine(&self, haystack: &[u8], at: usize, alarms: &mut FalseAlarms) -> Option<Hit> {
        let mut buckets = 0xFF;
        for test in self.tests {
            buckets &= test.plain(*haystack.get(at + test.offset())?);
        }
        if let Some(len) = self.needles.verify(buckets, haystack, at) {
            return Some(Hit { start: at, len: NonZero::new(len.into())? });
        }
        alarms.count += usize::from(buckets != 0);
        (alarms.count > 32 + (at - alarms.since) / 8)
            .then_some(Hit { start: at, len: Hit::GAVE_UP })
    }

    /// The largest offset.
    #[inline]
    fn reach(&self) -> usize {
        self.tests.iter().fold(0, |reach, test| reach.max(test.offset()))
    }

    /// Searches with vectors. The last position that one can be loaded for is `last`.
    ///
    /// # Safety
    ///
    /// The haystack must hold `last + self.reach() + I::LANES` bytes.
    #[cfg_attr(optimized, inline(always))]
    unsafe fn search<I: Shuffle>(
        &self,
        isa: I,
        haystack: &[u8],
        from: usize,
        last: usize,
    ) -> Option<Hit> {
        let mut prepared = [[isa.splat(0); 2]; N];
        for (prepared, test) in prepared.iter_mut().zip(self.tests) {
            *prepared = test.prepare(isa);
        }
        let offsets = self.tests.each_ref().map(Test::offset);
        // The lanes from `at` on that pass all tests.
        macro_rules! passed {
            ($at:expr) => {{
                debug_assert!($at <= last);
                let mut buckets = isa.splat(0xFF);
                for n in 0..N {
                    // SAFETY: each use is for a position up to `last`, and no offset is more than
                    // the reach.
                    let bytes = unsafe { isa.load_unchecked(haystack, $at + offsets[n]) };
                    buckets = buckets.and(T::vector(isa, prepared[n], bytes));
                }
                T::passed(isa, buckets)
            }};
        }

        let mut alarms = FalseAlarms { count: 0, since: from };
        let mut at = from;
        while at < last + I::LANES {
            // Far into a long haystack, one load in each round is aligned, and rounds are long.
            let mut next = at + I::LANES;
            if at > from && at + 4 * I::LANES <= last {
                at -= (haystack.as_ptr().addr() + offsets[0] + at) % I::LANES;
                while at + 3 * I::LANES <= last {
                    let half = passed!(at).or(passed!(at + I::LANES));
                    if T::IS_CHEAP
                        && !half.or(passed!(at + 2 * I::LANES).or(passed!(at + 3 * I::LANES))).any()
                    {
                        at += 4 * I::LANES;
                    } else if half.any() {
                        break;
                    } else {
                        at += 2 * I::LANES;
                    }
                }
                next = at + I::LANES;
            }
            // The last vectors overlap those before them.
            let (first, second) = (at.min(last), next.min(last));
            let (low, high) = (u64::from(passed!(first).mask()), u64::from(passed!(second).mask()));
            let mut candidates = (low | high << (second - first)) >> (at - first);
            while candidates != 0 {
                let position = at + candidates.trailing_zeros() as usize;
                if let hit @ Some(_) = self.examine(haystack, position, &mut alarms) {
                    return hit;
                }
                candidates &= candidates - 1;
            }
            at = second + I::LANES;
        }
        None
    }
}

impl<T: Test, const N: usize> Kernel for Searcher<'_, T, N> {
    type Output = Option<Hit>;

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(self, isa: I, haystack: &[u8], from: usize) -> Option<Hit> {
        match haystack.len().checked_sub(self.reach() + I::LANES) {
            // SAFETY: that is how `last` was found.
            Some(last) => unsafe { self.search(isa, haystack, from, last) },
            None => isa.run_narrower(self, haystack, from),
        }
    }

    #[inline(never)]
    fn plain(self, haystack: &[u8], from: usize) -> Option<Hit> {
        let (rarest, mut alarms) = (self.tests.first()?, FalseAlarms { count: 0, since: from });
        for (at, &byte) in (from..).zip(haystack.get(from + rarest.offset()..)?) {
            if rarest.plain(byte) != 0
                && let hit @ Some(_) = self.examine(haystack, at, &mut alarms)
            {
                return hit;
            }
        }
        None
    }
}
