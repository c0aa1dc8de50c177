//! Runs several parts of one input at once, so that their loads overlap.
//!
//! The state at the start of a part is not known yet, so it is guessed from the bytes just before:
//! most DFAs soon forget where they began. Each guess is checked against the true state at the end
//! of the part before, and a wrong one costs one plain run over that part. A DFA that keeps
//! defeating the guesses goes back to the plain loop.

use crate::table::{StateId, Table};
use crate::utf8;

const LANES: usize = 8;
const PART: usize = 512;
pub(super) const BLOCK: usize = LANES * PART;

/// How many bytes a guess is made from.
const WARM_UP: usize = 32;

#[cfg_attr(optimized, inline(always))]
pub(super) fn run(
    table: &Table<'_>,
    mut state: StateId,
    mut input: &[u8],
    plain: &dyn Fn(StateId, &[u8]) -> StateId,
) -> StateId {
    let next = |state: StateId, byte: u8| table.next(state, table.columns.of_byte(byte));
    let mut trust = 2 * LANES as isize;
    while let Some(parts) = input.as_chunks::<PART>().0.first_chunk::<LANES>()
        && trust > 0
        && !state.is_dead()
    {
        let mut len = BLOCK;
        if table.columns.reads_chars() && !parts.as_flattened().is_ascii() {
            len = utf8::next_boundary(input, BLOCK);
            state = plain(state, input.get(..len).unwrap_or(input));
        } else {
            // A guess that dies was wrong, and starts again from a state known to occur.
            let mut guesses = [state; LANES];
            for at in PART - WARM_UP..PART {
                for (guess, before) in guesses[1..].iter_mut().zip(parts) {
                    let stepped = next(*guess, before[at]);
                    *guess = core::hint::select_unpredictable(stepped.is_dead(), state, stepped);
                }
            }
            let mut ends = guesses;
            for at in 0..PART {
                for (end, part) in ends.iter_mut().zip(parts) {
                    *end = next(*end, part[at]);
                }
            }
            for lane in 0..LANES {
                let was_right = guesses[lane] == state;
                trust += if was_right { 1 } else { -1 };
                state = if was_right { ends[lane] } else { plain(state, &parts[lane]) };
            }
        }
        input = input.get(len..).unwrap_or_default();
    }
    plain(state, input)
}
