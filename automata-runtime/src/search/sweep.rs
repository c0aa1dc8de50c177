//! The prefilter of last resort, and the accounts that decide when to use it.
//!
//! A sweep is the unanchored DFA: it follows all attempts at once, at a steady cost for each byte,
//! until one of them matches. It notes where it was last idle, for no match starts before that.
//!
//! Failed attempts run up a [`Debt`], which progress through the haystack repays. A search that is
//! deep in debt sweeps, so the attempts outside sweeps waste little more than the haystack's
//! length.

use super::{Host, Machine};
use crate::prefilter::Window;
use crate::scan::Watcher;
use crate::table::StateId;

/// How far a sweep reads before it looks for a place to end.
const LEG: usize = 512;

/// Wasted DFA steps, held as the position by which progress will have repaid them at one a byte.
#[derive(Clone, Copy, Debug)]
pub(super) struct Debt(usize);

impl Debt {
    pub const NONE: Debt = Debt(0);

    /// The debt that is tolerated.
    const SLACK: usize = 256;

    /// What a failed attempt costs beyond its steps: mostly one mispredicted branch.
    pub const ATTEMPT: usize = 2;

    /// The same for an attempt that took a call of the prefilter.
    pub const LANDMARK: usize = 12;

    #[inline(always)]
    pub fn is_deep(self, at: usize) -> bool {
        self.0 > at + Self::SLACK
    }

    /// Adds `steps` that an attempt from `start` took in vain, and says whether to sweep now.
    #[inline(always)]
    pub fn fail(&mut self, start: usize, steps: usize) -> bool {
        self.0 = self.0.max(start).saturating_add(steps);
        let is_deep = self.is_deep(start);
        if is_deep {
            // A penalty, so that the search does not switch back and forth.
            self.0 = self.0.saturating_add(2 * LEG);
        }
        is_deep
    }

    /// Takes note that the prefilter has stopped paying at `at`.
    #[inline(always)]
    pub fn noise(&mut self, at: usize) {
        self.0 = self.0.max(at).saturating_add(8 * LEG);
    }
}

/// Tracks the last idle position. Idle states are the labelled ones that are not special.
struct Idle {
    labelled: u32,
    finals: u32,
    /// Just past the start of the last symbol after which nothing was under way.
    since: usize,
    found: bool,
}

impl Watcher for Idle {
    const UNANCHORED: bool = true;

    #[inline(always)]
    fn enter(&mut self, state: StateId, at: usize) {
        let is_idle = state.index().wrapping_sub(self.finals as usize)
            < (self.labelled - self.finals) as usize;
        self.since = core::hint::select_unpredictable(is_idle, at + 1, self.since);
    }

    #[inline(always)]
    fn label(&mut self, label: usize, _: usize) -> bool {
        self.found = label != 0;
        false
    }
}

/// The starting positions of the first match to end. If the debt is repaid before one does, the
/// window is empty and tells where to resume.
#[inline(never)]
pub(super) fn window(
    host: &impl Host,
    haystack: &[u8],
    from: usize,
    Debt(repaid): Debt,
) -> Option<Window> {
    let Machine::Dfa { sweep: Some(sweep), .. } = host.search().machine else { return None };
    haystack.get(from..)?;
    let mut idle =
        Idle { labelled: sweep.labelled, finals: sweep.finals, since: from, found: false };
    let mut cursor = sweep.begin(haystack, from);

    let mut limit = repaid;
    loop {
        limit = limit.saturating_add(LEG);
        if !sweep.walk(haystack, &mut cursor, limit, sweep.finals, &mut idle) {
            break;
        } else if cursor.at >= haystack.len() {
            sweep.finish(cursor, sweep.end_of_input(), &mut idle);
            break;
        } else if idle.since > repaid {
            return Some(Window::new(idle.since, idle.since - 1));
        }
    }
    idle.found.then_some(Window::new(idle.since, cursor.at))
}
