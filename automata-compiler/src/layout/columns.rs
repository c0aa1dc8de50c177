//! Maps from symbols to the columns of a table.

use std::ops::Range;

use automata_runtime::layout::{ByteMap, CharMap, Columns, UNICODE};

use super::{Optimize, Plan, trie};
use crate::alphabet::{Alphabet, INVALID};
use crate::syntax::Unit;

/// A column number for each symbol.
#[derive(Debug)]
pub(super) struct SymbolMap {
    pub unit: Unit,
    /// Each run's first symbol and its column, ascending from 0.
    pub runs: Vec<(u32, u32)>,
}

impl SymbolMap {
    pub fn new(alphabet: &Alphabet, column_of_class: &[u32]) -> SymbolMap {
        let mut runs: Vec<(u32, u32)> =
            alphabet.runs.iter().map(|run| (run.0, column_of_class[run.1 as usize])).collect();
        runs.dedup_by_key(|run| run.1);
        SymbolMap { unit: alphabet.unit, runs }
    }

    pub fn column(&self, symbol: u32) -> u32 {
        self.runs[self.run(symbol)].1
    }

    /// The one column of all symbols from `first` to `last`, if they share it.
    pub fn common(&self, first: u32, last: u32) -> Option<u32> {
        let run = self.run(first);
        self.runs.get(run + 1).is_none_or(|next| next.0 > last).then_some(self.runs[run].1)
    }

    /// The column that each byte has by itself. Among characters, only ASCII is valid that way.
    pub fn single_bytes(&self) -> Vec<u32> {
        let mut columns = self.columns(0, 256);
        if self.unit == Unit::Char {
            columns[0x80..].fill(self.column(INVALID));
        }
        columns
    }

    fn run(&self, symbol: u32) -> usize {
        self.runs.partition_point(|run| run.0 <= symbol) - 1
    }

    /// The columns of `count` symbols from `first` on.
    pub fn columns(&self, first: u32, count: u32) -> Vec<u32> {
        let mut columns = Vec::with_capacity(count as usize);
        let mut run = self.run(first);
        while columns.len() < count as usize {
            let end = self.runs.get(run + 1).map_or(count, |next| count.min(next.0 - first));
            columns.resize(end as usize, self.runs[run].1);
            run += 1;
        }
        columns
    }

    /// The bytes that need an entry each, and the column of all others.
    pub fn listed_bytes(&self, optimize: Optimize) -> (Range<usize>, u32) {
        let count = if self.unit == Unit::Byte { 256 } else { 128 };
        let columns = self.columns(0, count as u32);
        // With all bytes listed, the runtime's range check never fails, or is optimized away.
        if optimize == Optimize::Speed {
            return (0..count, 0);
        }
        let listed = |other: u32| {
            let first = columns.iter().position(|&column| column != other).unwrap_or(0);
            let end =
                columns.iter().rposition(|&column| column != other).map_or(0, |last| last + 1);
            (first..end, other)
        };
        std::cmp::min_by_key(listed(columns[0]), listed(columns[count - 1]), |all| all.0.len())
    }

    /// The map of bytes for a table in which each column starts at its `place`.
    pub fn of_bytes<'a>(&self, place: impl Fn(u32) -> u32, plan: Plan<'a>) -> Columns<'a> {
        let (range, other) = self.listed_bytes(plan.optimize);
        let places: Vec<u32> =
            self.columns(range.start as u32, range.len() as u32).into_iter().map(&place).collect();
        Columns::Bytes(ByteMap {
            first: range.start as u8,
            columns: plan.arena.packed(&places),
            other: place(other),
        })
    }

    /// The map for a table whose columns have `height` cells.
    pub fn layout<'a>(&self, height: u32, plan: Plan<'a>) -> Columns<'a> {
        let scaled = |columns: Vec<u32>| {
            plan.arena.packed(&columns.iter().map(|column| column * height).collect::<Vec<_>>())
        };
        if self.unit == Unit::Byte {
            return self.of_bytes(|column| column * height, plan);
        }
        let direct = if plan.optimize == Optimize::Speed { trie::low_chars(self) } else { 0x80 };
        let shared = trie::shared(self, direct, plan);
        Columns::Chars(CharMap {
            direct: scaled(self.columns(0, direct)),
            trie: if shared.is_some() {
                &UNICODE
            } else {
                trie::own(self, Optimize::Size, plan.arena)
            },
            renumbered: shared.map(|columns| plan.arena.packed(&columns)),
            height,
            invalid: self.column(INVALID) * height,
        })
    }
}

/// Numbers the groups that classes belong to, so that those outside ASCII come first and the
/// numbers do not depend on ASCII. Returns the number for each class and how many there are.
pub(super) fn number_columns(alphabet: &Alphabet, group_of_class: &[u32]) -> (Vec<u32>, usize) {
    let mut numbers: Vec<Option<u32>> =
        vec![None; group_of_class.iter().max().map_or(0, |&last| last as usize + 1)];
    let mut count = 0;
    let valid = alphabet.runs.iter().rev().filter(|run| run.0 != INVALID);
    for &(_, class) in valid.chain(alphabet.runs.last()) {
        numbers[group_of_class[class as usize] as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    (
        group_of_class.iter().map(|&group| numbers[group as usize].unwrap_or(0)).collect(),
        count as usize,
    )
}
