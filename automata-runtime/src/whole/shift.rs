//! The shift DFA, for at most ten states.
//!
//! A byte's column is packed into one word, six bits for each state, and a state is the position of
//! its field. Loading the word does not depend on the state, so a step waits for one shift: a
//! cycle, where a load takes five.

use crate::table::{StateId, Table};

#[derive(Clone, Copy, Debug)]
pub struct Shift<'a> {
    /// A little-endian `u64` for each byte.
    pub rows: &'a [u8],
}

impl Shift<'_> {
    /// The bits of a field.
    pub const BITS: usize = 6;

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn run(&self, table: &Table<'_>, state: StateId, mut input: &[u8]) -> StateId {
        let Some(rows) = self.rows.as_chunks::<8>().0.first_chunk::<256>() else {
            return StateId::DEAD;
        };
        // The shift ignores all but the low six bits of its count, so the other fields can stay.
        let step = |field: u64, byte: &u8| {
            u64::from_le_bytes(rows[usize::from(*byte)]).wrapping_shr(field as u32)
        };
        let mut field = (state.index() * Self::BITS) as u64;
        while let Some((chunk, rest)) = input.split_first_chunk::<32>() {
            field = chunk.iter().fold(field, step);
            if field.is_multiple_of(64) {
                return StateId::DEAD;
            }
            input = rest;
        }
        table.state((input.iter().fold(field, step) % 64) as usize / Self::BITS)
    }
}
