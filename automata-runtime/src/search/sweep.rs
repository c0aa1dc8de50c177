//! The prefilter of last resort, and the accounts that decide when to use it.
//!
//! A sweep is the unanchored DFA: it follows all attempts at once, at a steady cost for each byte,
//! until one of them matches. It notes where it was last idle, for no match starts before that.
//!
//! *Credit* is the time saved over sweeping, in units of one DFA step. Ground that the prefilter
//! covers earns it, and failed attempts spend it. A search in debt sweeps until it is repaid, so the
//! attempts outside sweeps never waste more than the length of the haystack.

use crate::prefilter::{Evidence, Window};
use crate::scan::{Scanner, Watcher};
use crate::table::StateId;

pub(super) const FIRST_CREDIT: isize = 64;
const MOST_CREDIT: isize = 1024;

/// What a failed attempt costs beyond its steps: mostly one mispredicted branch.
const FAILURE: usize = 2;

/// Added to a new debt, so that the search does not switch back and forth.
const PENALTY: usize = 512;

#[inline(always)]
pub(super) fn after_window(credit: isize, window: Window, searched_from: usize) -> isize {
    match window.evidence {
        Evidence::Noise => credit.min(0).saturating_sub_unsigned(8 * PENALTY),
        _ => earn(credit, window.first - searched_from),
    }
}

/// A sweep would have read the match once more.
#[inline(always)]
pub(super) fn after_match(credit: isize, len: usize) -> isize {
    earn(credit, len + FAILURE)
}

#[inline(always)]
pub(super) fn after_failure(credit: isize, steps: usize) -> isize {
    let credit = credit.saturating_sub_unsigned(steps + FAILURE);
    if credit < 0 { credit.saturating_sub_unsigned(PENALTY) } else { credit }
}

#[inline(always)]
fn earn(credit: isize, steps: usize) -> isize {
    credit.saturating_add_unsigned(steps).min(MOST_CREDIT)
}

/// Tracks the last idle position. Idle states are the labelled ones that are not special.
struct Idle {
    labelled: u32,
    finals: u32,
    /// The position of the last symbol after which nothing was under way, if any.
    after: Option<usize>,
    found: bool,
}

impl Watcher for Idle {
    const UNANCHORED: bool = true;

    #[inline(always)]
    fn enter(&mut self, state: StateId, at: usize) {
        let is_idle = state.index().wrapping_sub(self.finals as usize)
            < (self.labelled - self.finals) as usize;
        self.after = core::hint::select_unpredictable(is_idle, Some(at), self.after);
    }

    #[inline(always)]
    fn label(&mut self, label: usize, _: usize) -> bool {
        self.found = label != 0;
        false
    }
}

/// The starting positions of the first match to end. If `debt` is repaid before one does, the window
/// is empty and tells where to resume.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn window(
    sweep: &Scanner<'_>,
    haystack: &[u8],
    from: usize,
    debt: isize,
) -> Option<Window> {
    haystack.get(from..)?;
    let mut idle =
        Idle { labelled: sweep.labelled, finals: sweep.finals, after: None, found: false };
    let mut cursor = sweep.begin(haystack, from);
    let repaid = from.saturating_add(debt.unsigned_abs());
    let mut limit = repaid;
    loop {
        limit = limit.saturating_add(PENALTY);
        if !sweep.walk(haystack, &mut cursor, limit, sweep.finals, &mut idle) {
            break;
        } else if cursor.at >= haystack.len() {
            sweep.finish(cursor, sweep.end_of_input(), &mut idle);
            break;
        } else if let Some(last) = idle.after.filter(|&at| at >= repaid) {
            return Some(Window { first: last + 1, last, evidence: Evidence::Landmark });
        }
    }
    let first = idle.after.map_or(from, |at| at + 1);
    idle.found.then_some(Window { first, last: cursor.at, evidence: Evidence::Landmark })
}
