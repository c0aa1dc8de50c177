//! Maps from symbols to the columns of a table.

use automata_runtime::layout::{ByteMap, CharMap, Columns};

use super::{Arena, Optimize, Plan};
use crate::alphabet::{Alphabet, INVALID};
use crate::dfa::Interner;
use crate::syntax::{Sets, SymbolSet, Unit};

/// The characters under an entry of `blocks`, and the blocks under an entry of `pages`.
const FAN_OUT: u32 = 64;

/// A column number for each symbol.
#[derive(Debug)]
pub(super) struct SymbolMap {
    pub unit: Unit,
    /// Each run's first symbol and its column, ascending from 0.
    runs: Vec<(u32, u32)>,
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
    fn columns(&self, first: u32, count: u32) -> Vec<u32> {
        let mut columns = Vec::with_capacity(count as usize);
        let mut run = self.run(first);
        while columns.len() < count as usize {
            let end = self.runs.get(run + 1).map_or(count, |next| count.min(next.0 - first));
            columns.resize(end as usize, self.runs[run].1);
            run += 1;
        }
        columns
    }

    /// The map for a table whose columns have `height` cells.
    pub fn layout<'a>(&self, height: u32, optimize: Optimize, arena: &'a Arena) -> Columns<'a> {
        let scaled = |columns: &[u32]| {
            arena.packed(&columns.iter().map(|column| column * height).collect::<Vec<_>>())
        };
        if self.unit == Unit::Byte {
            let columns = self.single_bytes();
            let listed = |other: u32| {
                let first = columns.iter().position(|&column| column != other).unwrap_or(0);
                first
                    ..columns.iter().rposition(|&column| column != other).map_or(0, |last| last + 1)
            };
            let other = if listed(columns[0]).len() <= listed(columns[255]).len() {
                columns[0]
            } else {
                columns[255]
            };
            // With all bytes listed, the runtime's range check is optimized away.
            let range = if optimize == Optimize::Size { listed(other) } else { 0..256 };
            return Columns::Bytes(ByteMap {
                first: range.start as u8,
                columns: scaled(&columns[range]),
                other: other * height,
            });
        }
        let two_bytes_directly = optimize == Optimize::Speed && self.common(0x80, 0x7FF).is_none();
        let [pages, blocks, classes] = self.trie();
        Columns::Chars(CharMap {
            direct: scaled(&self.columns(0, if two_bytes_directly { 0x800 } else { 0x80 })),
            pages: arena.packed(super::without_last_zeros(&pages)),
            blocks: arena.packed(super::without_last_zeros(&blocks)),
            classes: arena.squeezed(&classes),
            height,
            invalid: self.column(INVALID) * height,
        })
    }

    /// The three levels of the trie. Node 0 of each level is all zeros, as is ASCII.
    fn trie(&self) -> [Vec<u32>; 3] {
        let zeros = [0; FAN_OUT as usize];
        let (mut middles, mut leaves) = (Interner::new(), Interner::new());
        // The interner's number 0 is taken, so its numbers are one too high.
        let mut middle = |blocks: &[u32]| middles.intern(blocks) - 1;
        let mut leaf = |columns: &[u32]| leaves.intern(columns) - 1;
        middle(&zeros);
        leaf(&zeros);

        let page_size = FAN_OUT * FAN_OUT;
        let pages = (0..INVALID).step_by(page_size as usize).map(|page| {
            match self.common(page, page + page_size - 1) {
                Some(0) => 0,
                Some(column) => middle(&[leaf(&[column; FAN_OUT as usize]); FAN_OUT as usize]),
                None => {
                    let block = |first: u32| {
                        if first < 0x80 { 0 } else { leaf(&self.columns(first, FAN_OUT)) }
                    };
                    middle(
                        &(page..page + page_size)
                            .step_by(FAN_OUT as usize)
                            .map(block)
                            .collect::<Vec<_>>(),
                    )
                }
            }
        });
        [pages.collect(), middles.concatenated(), leaves.concatenated()]
    }
}

/// A map that gives column 1 to the members of `set`, and 0 to all other symbols.
pub(crate) fn membership<'a>(set: &SymbolSet, plan: Plan<'a>) -> Option<&'a Columns<'a>> {
    let mut sets = Sets::default();
    let id = sets.intern(set.clone());
    let alphabet = Alphabet::new(&mut [], &sets, plan.limits).ok()?;
    let columns: Vec<u32> =
        (0..alphabet.end()).map(|class| alphabet.members(id).contains(&class).into()).collect();
    Some(plan.arena.value(SymbolMap::new(&alphabet, &columns).layout(1, plan.optimize, plan.arena)))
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
