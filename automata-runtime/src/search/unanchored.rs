//! Unanchored automata, which follow the attempts from all positions at once.
//!
//! One costs the same for each byte, however many attempts would fail. It runs to the first end of
//! a match, and notes where it was last *idle*, with no attempt under way, for no match starts
//! before that. If that was long ago, a reverse DFA finds the start of the oldest attempt that is
//! still alive.

use core::ops::Range;

use super::{Outcome, Searcher, Want};
use crate::nfa::BitParallel;
use crate::scan::{Scanner, Start, Verdict, Visitor};
use crate::table::StateId;

/// How far the DFA reads before it looks for a place to end.
const STRETCH: usize = 256;

/// Up to this many starts are quicker to try than to narrow down by a reverse DFA.
const FEW_STARTS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Unanchored<'a> {
    pub engine: UnanchoredEngine<'a>,
    pub reverse: Option<&'a Scanner<'a>>,
    /// Whether it finds only true matches. Otherwise it stands for a more permissive pattern.
    pub is_exact: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum UnanchoredEngine<'a> {
    /// It cannot begin at position 0, which spares it the branches that begin with `^`. Its idle
    /// states are the labelled ones that are not special.
    Dfa(&'a Scanner<'a>),
    BitParallel(&'a BitParallel<'a>),
}

/// How far an unanchored automaton has come.
pub(crate) enum Progress {
    /// A match may end at `end`, none ends earlier, and none starts before `idle_at`.
    Reached { idle_at: usize, end: usize },
    /// No match starts before this position.
    IdleAt(usize),
    /// There is no match.
    Exhausted,
}

/// What an unanchored automaton leaves to do.
pub(super) enum Narrowed {
    /// No match starts before these positions.
    Starts(Range<usize>),
    Settled(Outcome),
}

impl Searcher<'_> {
    /// Looks for the first match from `at` on. It may stop once it is past `until`.
    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    pub(super) fn narrow(&self, unanchored: &Unanchored<'_>, at: usize, until: usize) -> Narrowed {
        let haystack = self.haystack;
        let progress = match unanchored.engine {
            UnanchoredEngine::Dfa(dfa) => run(dfa, haystack, at, until),
            UnanchoredEngine::BitParallel(nfa) => nfa.run(haystack, at, until),
        };
        match progress {
            Progress::Exhausted => Narrowed::Settled(Outcome::ResumeAt(haystack.len() + 1)),
            Progress::IdleAt(next) => Narrowed::Settled(Outcome::ResumeAt(next)),
            Progress::Reached { end, .. }
                if unanchored.is_exact && self.want == Want::Existence =>
            {
                Narrowed::Settled(Outcome::Found((end, end)))
            }
            Progress::Reached { mut idle_at, end } => {
                if let Some(reverse) = unanchored.reverse
                    && end > idle_at + FEW_STARTS
                    && let Start::At(start) = reverse.find_start(haystack, idle_at, end, false)
                {
                    idle_at = start;
                }
                Narrowed::Starts(idle_at..end + 1)
            }
        }
    }
}

/// Tracks the last idle position.
struct LastIdle {
    /// The first idle state, and how many there are.
    idle_states: (usize, usize),
    /// Just past the start of the last symbol after which nothing was under way.
    at: usize,
    has_found: bool,
}

impl Visitor for LastIdle {
    const UNANCHORED: bool = true;

    #[inline]
    fn enter(&mut self, state: StateId, at: usize) {
        let is_idle = state.index().wrapping_sub(self.idle_states.0) < self.idle_states.1;
        self.at = core::hint::select_unpredictable(is_idle, at + 1, self.at);
    }

    #[inline]
    fn label(&mut self, label: usize, _: usize) -> bool {
        self.has_found = Verdict::of(label) != Verdict::NoMatch;
        false
    }
}

#[cfg_attr(specialized, inline(always))]
fn run(dfa: &Scanner<'_>, haystack: &[u8], from: usize, until: usize) -> Progress {
    let idle_states = (dfa.specials as usize, (dfa.labelled - dfa.specials) as usize);
    let mut idle = LastIdle { idle_states, at: from, has_found: false };
    let mut cursor = dfa.begin(haystack, from);
    loop {
        let limit = cursor.at.max(until).saturating_add(STRETCH);
        if !dfa.walk(haystack, &mut cursor, limit, dfa.specials, &mut idle) {
            break;
        } else if cursor.at >= haystack.len() {
            dfa.finish(cursor, dfa.classes.edge(), &mut idle);
            break;
        } else if idle.at > until {
            return Progress::IdleAt(idle.at);
        }
    }
    if idle.has_found {
        Progress::Reached { idle_at: idle.at, end: cursor.at }
    } else {
        Progress::Exhausted
    }
}
