//! Sets of bytes as the rows of `Ranges`.

use crate::prefilter::Bytes;

/// The most ranges that one test compares with.
pub(super) const MAX_RANGES: usize = 4;

/// The first and the last byte of a range, which may wrap from 0xFF to 0.
pub(super) type Range = (u8, u8);

/// The fewest ranges that make up `set`.
pub(super) fn ranges(set: Bytes) -> Vec<Range> {
    if set.len() == 256 {
        return vec![(0, 0xFF)];
    }
    let firsts = set.iter().filter(|byte| !set.contains(byte.wrapping_sub(1)));
    let last = |first: u8| {
        (0..=255).map(|step| first.wrapping_add(step)).take_while(|&byte| set.contains(byte)).last()
    };
    firsts.filter_map(|first| Some((first, last(first)?))).collect()
}

pub(super) fn members((first, last): Range) -> Bytes {
    if first <= last {
        Bytes::range(first, last)
    } else {
        Bytes::range(first, 0xFF).union(Bytes::range(0, last))
    }
}

/// The rows that test 16 lanes against `count` ranges. A lane with fewer ranges repeats them.
pub(super) fn rows(lanes: [&[Range]; 16], count: usize) -> impl Iterator<Item = u8> {
    (0..count).flat_map(move |index| {
        let row = lanes.map(|ranges| ranges[index % ranges.len()]);
        let biases = row.map(|(first, _)| 0x80u8.wrapping_sub(first));
        let tops = row.map(|(first, last)| last.wrapping_sub(first) ^ 0x80);
        biases.into_iter().chain(tops)
    })
}
