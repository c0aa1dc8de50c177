//! The tagged DFA of a pattern with groups.

use automata_runtime::layout::Tagged;

use super::anchored::Anchored;
use super::search::Context;
use crate::dfa::{NOW, determinize_tagged};
use crate::layout::{Acceleration, Role, Scanners, counted_lists};
use crate::limits::Allowance;
use crate::nfa::{Nfa, Style};

/// For a pattern whose search reads most of the haystack, and for one behind a selective prefilter.
const HOT: Allowance = Allowance { base: 1_000_000, per_state: 4000 };
const COLD: Allowance = Allowance { base: 40_000, per_state: 300 };

/// The tagged DFA and how many temporaries it adds to the `registers`, unless it would be large. It
/// is relaxed just as the search's `anchored` DFA is.
pub(super) fn tagged<'a>(
    context: &Context<'_, 'a>,
    anchored: Option<&Anchored>,
    registers: u32,
) -> Option<(Tagged<'a>, u32)> {
    let Context { pattern, alphabet, plan, is_hot, .. } = *context;
    let own_nfa;
    let nfa = match anchored {
        Some(anchored) => &anchored.nfa,
        None => {
            own_nfa = Nfa::new(&pattern.expr, Style::Lean);
            &own_nfa
        }
    };
    // Where there is no backtracker, the NFA is far slower.
    let allowance = if is_hot || plan.target.is_microcontroller { HOT } else { COLD };
    let tagged =
        determinize_tagged(nfa, alphabet, registers, &mut context.budget(allowance, nfa)).ok()?;
    let dfa = if pattern.expr.is_anchored() {
        tagged.dfa.minimized_from_edge(alphabet)
    } else {
        tagged.dfa.minimized()
    };

    // A lone move of the position is a save. All other moves go through a list.
    let split = |&label: &u32| match tagged.moves(label) {
        &[register @ ..256, NOW] => (register, &[][..]),
        moves => (NOW, moves),
    };
    let (saves, lists): (Vec<u32>, Vec<&[u32]>) = dfa.labels.iter().map(split).unzip();
    let (moves, positions) = counted_lists(lists.into_iter(), 2);
    let role = |(&save, position): (&u32, u32)| match (save, position) {
        (NOW, _) => Role::of(position, false),
        _ => Role::Busy,
    };
    let roles: Vec<Role> = saves.iter().zip(positions).map(role).collect();
    let scanners = Scanners { can_stop: true, ..*context.scanners() };
    let arranged = scanners.layout(&dfa, &roles, Acceleration::of_attempts(&dfa)).ok()?;
    let saves = arranged.order.iter().map(|&state| saves[state as usize] as u8).collect();
    let (saves, moves) = (plan.arena.bytes(saves), plan.arena.packed(&moves));
    Some((Tagged { scanner: arranged.scanner, saves, moves }, tagged.temporaries))
}
