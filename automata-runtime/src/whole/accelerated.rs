//! For DFAs whose only cycle is one state, such as that of `[ -~]*`: a long input is almost all one
//! run of the bytes that the state stays on, and vectors pass over it.

use crate::table::StateId;
use crate::vector::Ranges;

/// The bytes that the plain loop takes between tries.
const STEP: usize = 16;

pub(super) fn run(
    looping: StateId,
    stays: Ranges<'_>,
    mut state: StateId,
    mut input: &[u8],
    plain: &dyn Fn(StateId, &[u8]) -> StateId,
) -> StateId {
    while let Some((head, rest)) = input.split_at_checked(STEP) {
        state = plain(state, head);
        if state.is_dead() {
            return state;
        }
        let passed = if state == looping { stays.skip_blocks(rest, 0) } else { 0 };
        input = rest.get(passed..).unwrap_or_default();
    }
    plain(state, input)
}
