//! The ways to find a landmark, and an estimate of what each costs.
//!
//! Costs are in cycles for each byte of haystack, as measured with AVX2.

use automata_runtime::layout::{self, Needle, Needles, Probe, Run, Teddy};

use super::Bytes;
use super::prefixes::Prefixes;
use crate::layout::Arena;

/// A position that passes a sieve, but where no needle starts.
const FALSE_ALARM: f64 = 30.0;

/// Bytes of a text are not independent: a second test lets through more than its frequency says.
const CORRELATION: f64 = 1.6;

/// Internal: a kind of prefilter, for tests to force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FinderKind {
    /// Two or three rare bytes.
    Probes,
    /// Nibble tables over several strings.
    Teddy,
    /// A run of a class.
    Run,
    /// The end of the haystack.
    End,
}

#[derive(Clone, Debug)]
pub(super) enum Finder {
    /// The strings, and the offsets to test in them.
    Probes(Prefixes, Vec<usize>),
    Teddy(Prefixes, Vec<usize>),
    Run {
        bytes: Bytes,
        len: u32,
        counts_chars: bool,
    },
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Estimate {
    pub finder: Finder,
    /// The cost of finding landmarks.
    pub cost: f64,
    /// The landmarks in a byte of haystack.
    pub rate: f64,
}

impl Finder {
    pub fn kind(&self) -> FinderKind {
        match self {
            Finder::Probes(..) => FinderKind::Probes,
            Finder::Teddy(..) => FinderKind::Teddy,
            Finder::Run { .. } => FinderKind::Run,
            Finder::End => FinderKind::End,
        }
    }

    /// `is_whole` says that the landmark's expression is the whole pattern.
    pub fn layout<'a>(&self, arena: &'a Arena, is_whole: bool) -> layout::Finder<'a> {
        match self {
            Finder::Probes(prefixes, offsets) => {
                let probes = offsets.iter().map(|&offset| {
                    let (mask, value) =
                        columns(prefixes, prefixes.all.len(), offset)[0].mask_and_value();
                    Probe { offset: offset as u8, mask, value }
                });
                layout::Finder::Probes(
                    arena.slice(probes),
                    needles(prefixes, prefixes.all.len(), is_whole, arena),
                )
            }
            Finder::Teddy(prefixes, offsets) => {
                let tests = offsets.iter().map(|&offset| {
                    let nibbles: Vec<(u16, u16)> = columns(prefixes, per_bucket(prefixes), offset)
                        .into_iter()
                        .map(Bytes::nibbles)
                        .collect();
                    let table = |half: fn(&(u16, u16)) -> u16| {
                        std::array::from_fn(|nibble| {
                            nibbles
                                .iter()
                                .rfold(0, |bits, b| bits << 1 | (half(b) >> nibble & 1) as u8)
                        })
                    };
                    Teddy {
                        offset: offset as u8,
                        low: table(|bucket| bucket.0),
                        high: table(|bucket| bucket.1),
                    }
                });
                layout::Finder::Teddy(
                    arena.slice(tests),
                    needles(prefixes, per_bucket(prefixes), is_whole, arena),
                )
            }
            &Finder::Run { bytes, len, counts_chars } => layout::Finder::Run(arena.value(Run {
                bytes: bytes.layout(),
                len: len as u8,
                counts_chars,
            })),
            Finder::End => layout::Finder::End,
        }
    }
}

/// The sieves that find `prefixes`.
pub(super) fn sieves(prefixes: &Prefixes) -> Vec<Estimate> {
    let len = prefixes.shortest();
    if len == 0 {
        return Vec::new();
    }
    let needle_rate =
        |bytes: &[Bytes]| joint(bytes.iter().take(12).map(|set| set.masked_frequency()));
    let verified: f64 = prefixes.all.iter().map(|prefix| needle_rate(&prefix.bytes)).sum();
    let mut estimates = Vec::new();
    let mut add = |finder: fn(Prefixes, Vec<usize>) -> Finder,
                   per_bucket: usize,
                   frequency: fn(Bytes) -> f64,
                   costs: &[f64]| {
        let at = |offset: usize| {
            columns(prefixes, per_bucket, offset).into_iter().map(frequency).collect()
        };
        let frequencies: Vec<Vec<f64>> = (0..len).map(at).collect();
        let mut offsets = vec![rarest(&frequencies, &[])];

        let alarm = FALSE_ALARM + 4.0 * per_bucket as f64;
        for cost in costs {
            offsets.push(rarest(&frequencies, &offsets));
            let passed = pass_rate(&frequencies, &offsets);
            let finder = finder(prefixes.clone(), offsets.clone());
            estimates.push(Estimate {
                finder,
                cost: cost + passed * alarm,
                rate: passed.min(verified),
            });
        }
    };
    add(Finder::Probes, prefixes.all.len(), Bytes::masked_frequency, &[0.04, 0.044]);
    add(Finder::Teddy, per_bucket(prefixes), Bytes::nibble_frequency, &[0.10, 0.14, 0.18]);
    estimates
}

/// The search for at least `len` symbols made of `bytes`, where a match starts with one of `first`.
pub(super) fn run(bytes: Bytes, first: Bytes, len: u32, counts_chars: bool) -> Estimate {
    let len = len.min(Run::MAX_LEN.into());
    let frequency = bytes.frequency();
    // If a match can start where the run does, the rest of the run is seldom searched again.
    let starts = if first.frequency() > 0.8 * frequency { (1.2 - frequency).min(1.0) } else { 1.0 };
    let rate = frequency.powi(len as i32) * starts;
    Estimate { finder: Finder::Run { bytes, len, counts_chars }, cost: 0.2, rate }
}

fn per_bucket(prefixes: &Prefixes) -> usize {
    prefixes.all.len().div_ceil(8)
}

/// For each bucket, the bytes that its strings have at `offset`.
fn columns(prefixes: &Prefixes, per_bucket: usize, offset: usize) -> Vec<Bytes> {
    let buckets = prefixes.all.chunks(per_bucket);
    buckets
        .map(|bucket| {
            bucket.iter().fold(Bytes::default(), |all, prefix| all.union(prefix.bytes[offset]))
        })
        .collect()
}

/// The offset that, tested with those `chosen`, lets the least through. An offset far from them is
/// more independent of them.
fn rarest(frequencies: &[Vec<f64>], chosen: &[usize]) -> usize {
    let score = |&offset: &usize| {
        let crowding =
            if chosen.iter().any(|other| other.abs_diff(offset) == 1) { 1.3 } else { 1.0 };
        crowding * pass_rate(frequencies, &[chosen, &[offset]].concat())
    };
    let unused = (0..frequencies.len()).filter(|offset| !chosen.contains(offset));
    unused.min_by(|a, b| score(a).total_cmp(&score(b))).unwrap_or(0)
}

fn pass_rate(frequencies: &[Vec<f64>], offsets: &[usize]) -> f64 {
    let distinct = &offsets[..offsets.len().min(frequencies.len())];
    (0..frequencies[0].len())
        .map(|bucket| joint(distinct.iter().map(|&offset| frequencies[offset][bucket])))
        .sum()
}

/// How often several tests all pass.
fn joint(frequencies: impl Iterator<Item = f64>) -> f64 {
    frequencies.reduce(|rate, next| rate * (next * CORRELATION).min(next.sqrt())).unwrap_or(1.0)
}

fn needles<'a>(
    prefixes: &Prefixes,
    per_bucket: usize,
    is_whole: bool,
    arena: &'a Arena,
) -> &'a Needles<'a> {
    let mut exact = is_whole && prefixes.are_exact();
    let all = arena.slice(prefixes.all.iter().map(|prefix| {
        let mut needle = Needle { len: prefix.bytes.len() as u8, mask: [0; _], value: [0; _] };
        for (at, bytes) in prefix.bytes.iter().enumerate() {
            (needle.mask[at], needle.value[at]) = bytes.mask_and_value();
            exact &= bytes.len() == 1 << needle.mask[at].count_zeros();
        }
        needle
    }));
    arena.value(Needles { all, per_bucket: per_bucket as u8, exact })
}
