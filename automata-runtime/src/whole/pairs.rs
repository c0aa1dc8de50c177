//! Takes two bytes in one step, for DFAs with too many states to shift.
//!
//! A short input is one chain of dependent loads, and a column for each pair of classes halves it.

use crate::table::{Columns, StateId, Table};

/// The column of a pair is the sum of what `table` gives its first byte and `seconds` its second.
/// Every such sum is a column of the table, and with nothing added it is that of the first byte
/// alone.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a> {
    pub table: Table<'a>,
    pub seconds: Columns<'a>,
}

impl Pairs<'_> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn run(&self, mut state: StateId, input: &[u8]) -> StateId {
        let Pairs { table, seconds } = self;
        let (pairs, _) = input.as_chunks();
        for chunk in pairs.chunks(64) {
            for &[first, second] in chunk {
                state =
                    table.next(state, table.columns.of_byte(first).plus(seconds.of_byte(second)));
            }
            if state.is_dead() {
                return state;
            }
        }
        // Whether the length is odd is as hard to predict as a coin.
        let Some(&last) = input.last() else { return state };
        let odd = table.next(state, table.columns.of_byte(last));
        core::hint::select_unpredictable(input.len() % 2 == 1, odd, state)
    }

    pub(super) const fn bytes(&self) -> usize {
        self.table.bytes() + self.seconds.bytes()
    }
}
