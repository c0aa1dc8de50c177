//! Packed search: finds needles by testing a few of their bytes at every position.
//!
//! The compiler chooses which bytes to test, and they need not be neighbours.

use core::hint::select_unpredictable;
use core::num::NonZero;

use super::Needles;
use super::byte_test::{Equal, Masked, Nibbles, Probe, Teddy, Test};
use crate::vector::{Kernel, Shuffle, Vector, dispatch};

#[derive(Clone, Copy, Debug)]
pub struct PackedSearch<'a> {
    pub tests: Tests<'a>,
    pub needles: Needles<'a>,
}

/// The offsets of the tests lie within every needle.
#[derive(Clone, Copy, Debug)]
pub enum Tests<'a> {
    /// Two or three probes whose masks are full.
    Bytes(&'a [Probe]),
    /// From one to three.
    Probes(&'a [Probe]),
    /// From one to four.
    Teddy(&'a [Teddy]),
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

/// Positions that pass all tests: `base + n` for each bit `n`. None passes before them.
type Passed = (usize, u64);

impl PackedSearch<'_> {
    /// The first needle from `from` on.
    #[inline]
    pub(crate) fn find(&self, haystack: &[u8], from: usize) -> Option<Hit> {
        match self.tests.run(haystack, from) {
            (_, 0) => None,
            passed => self.verify(haystack, from, passed),
        }
    }

    /// Checks the positions that have `passed`, and later ones. If that makes too many false alarms
    /// since `from`, it gives up.
    #[inline(never)]
    fn verify(&self, haystack: &[u8], from: usize, (mut base, mut bits): Passed) -> Option<Hit> {
        let mut alarms = 0;
        while bits != 0 {
            let at = base + bits.trailing_zeros() as usize;
            if let Some(len) = self.needles.verify(self.tests.buckets(haystack, at), haystack, at) {
                return Some(Hit { start: at, len: NonZero::new(len.into())? });
            }
            (alarms, bits) = (alarms + 1, bits & (bits - 1));
            if bits == 0 {
                if alarms > 32 + (at - from) / 8 {
                    return Some(Hit { start: at, len: Hit::GAVE_UP });
                }
                (base, bits) = self.tests.run(haystack, at + 1);
            }
        }
        None
    }
}

impl Tests<'_> {
    /// The first positions from `from` on that pass.
    #[inline(never)]
    fn run(&self, haystack: &[u8], from: usize) -> Passed {
        macro_rules! by {
            ($test:ty, $tests:ident, $count:literal) => {
                $tests.first_chunk().map_or((0, 0), |tests| {
                    dispatch(Filter::<$test, $count>(tests), haystack, from)
                })
            };
        }
        match *self {
            Tests::Bytes(tests @ [_, _]) => by!(Equal, tests, 2),
            Tests::Bytes(tests) => by!(Equal, tests, 3),
            Tests::Probes(tests @ [_]) => by!(Masked, tests, 1),
            Tests::Probes(tests @ [_, _]) => by!(Masked, tests, 2),
            Tests::Probes(tests) => by!(Masked, tests, 3),
            Tests::Teddy(tests @ [_]) => by!(Nibbles, tests, 1),
            Tests::Teddy(tests @ [_, _]) => by!(Nibbles, tests, 2),
            Tests::Teddy(tests @ [_, _, _]) => by!(Nibbles, tests, 3),
            Tests::Teddy(tests) => by!(Nibbles, tests, 4),
        }
    }

    /// The buckets that pass at a position where some do.
    #[inline]
    fn buckets(&self, haystack: &[u8], at: usize) -> u8 {
        if let Tests::Teddy(tests) = self { buckets::<Nibbles>(tests, haystack, at) } else { 1 }
    }
}

#[inline]
fn buckets<T: Test>(tests: &[T::Data], haystack: &[u8], at: usize) -> u8 {
    let passing =
        |test: &T::Data| haystack.get(at + T::offset(test)).map_or(0, |&byte| T::plain(test, byte));
    tests.iter().fold(0xFF, |buckets, test| buckets & passing(test))
}

struct Filter<'a, T: Test, const N: usize>(&'a [T::Data; N]);

impl<T: Test, const N: usize> Kernel for Filter<'_, T, N> {
    const IS_WIDE: bool = true;
    type Output = Passed;

    #[cfg_attr(optimized, inline(always))]
    fn vector<I: Shuffle>(self, isa: I, haystack: &[u8], mut at: usize) -> Passed {
        let offsets = self.0.each_ref().map(T::offset);
        // The positions below this have a byte for every test.
        let end = haystack.len().saturating_sub(offsets.into_iter().fold(0, usize::max));
        if !I::LOADS_PARTS && end < I::LANES {
            return isa.run_narrower(self, haystack, at);
        }
        let mut prepared = [[isa.splat(0); 2]; N];
        for (prepared, test) in prepared.iter_mut().zip(self.0) {
            *prepared = T::prepare(test, isa);
        }
        // The lanes that pass all tests, among so many positions from one on.
        macro_rules! passing {
            ($at:expr, $count:expr) => {{
                let mut buckets = isa.splat(0xFF);
                for n in 0..N {
                    // SAFETY: each use is for positions below `end`, and for fewer than a vector
                    // holds only if the instruction set loads parts.
                    let bytes = unsafe { isa.load_part(haystack, $at + offsets[n], $count) };
                    buckets = buckets.and(T::vector(isa, prepared[n], bytes));
                }
                T::passed(isa, buckets)
            }};
        }

        let round = if T::HAS_BUCKETS || (I::LANES == 64 && N > 1) { 2 } else { 4 };
        if end.saturating_sub(at) > (round + 2) * I::LANES {
            if let bits @ 1.. = passing!(at, I::LANES).mask() {
                return (at, bits);
            }
            // From here on, one load in each round is aligned.
            at += I::LANES - (haystack.as_ptr().addr() + offsets[0] + at) % I::LANES;
            while at + round * I::LANES <= end {
                let mut vectors = [isa.splat(0); 4];
                for (index, vector) in vectors.iter_mut().enumerate().take(round) {
                    *vector = passing!(at + index * I::LANES, I::LANES);
                }
                let [a, b, c, d] = vectors;
                if a.or(b).or(c.or(d)).any() {
                    let first = first_of::<I>(at, [a.mask(), b.mask()]);
                    let second = first_of::<I>(at + 2 * I::LANES, [c.mask(), d.mask()]);
                    return select_unpredictable(round == 2 || first.1 != 0, first, second);
                }
                at += round * I::LANES;
            }
        }
        while at < end {
            // Two vectors at a time spare most lines of text a branch on their length.
            let mut masks = [0; 2];
            for (start, mask) in [at, at + I::LANES].into_iter().zip(&mut masks) {
                *mask = if I::LOADS_PARTS {
                    let count = end.saturating_sub(start).min(I::LANES);
                    passing!(start.min(end), count).mask() & !u64::MAX.unbounded_shl(count as u32)
                } else {
                    // The last vector overlaps the one before it.
                    let first = start.min(end - I::LANES);
                    passing!(first, I::LANES).mask() >> (start - first).min(63)
                };
            }
            if masks != [0; 2] {
                return first_of::<I>(at, masks);
            }
            at += 2 * I::LANES;
        }
        (at, 0)
    }

    #[inline(never)]
    fn plain(self, haystack: &[u8], from: usize) -> Passed {
        let rarest = &self.0[0];
        let mut bytes = (from..).zip(haystack.get(from + T::offset(rarest)..).unwrap_or_default());
        let passed = bytes.find(|&(at, &byte)| {
            T::plain(rarest, byte) != 0 && buckets::<T>(self.0, haystack, at) != 0
        });
        passed.map_or((from, 0), |(at, _)| (at, 1))
    }
}

/// The masks of two vectors from `at` on, or the first of them that is not zero if they do not fit
/// one word.
#[inline]
fn first_of<I: Shuffle>(at: usize, [first, second]: [u64; 2]) -> Passed {
    match I::LANES {
        64 => select_unpredictable(first != 0, (at, first), (at + 64, second)),
        lanes => (at, first | second << lanes),
    }
}
