//! Leftmost-first search.
//!
//! The plain algorithm tries the anchored DFA at each position in turn. The first attempt that
//! matches has the leftmost start, and the DFA knows the preferred end, so there is no reverse
//! pass. Three things keep the failed attempts from adding up:
//!
//! - a [`Prefilter`] skips to the positions that are worth an attempt;
//! - when attempts waste more than the search gains, a [sweep](sweep) takes over for a while;
//! - attempts that read far in vain are remembered as [doomed](crate::scan::Doomed), which makes
//!   the search linear.
//!
//! A pattern whose DFA would be too large runs on the [`Pike`] machine, behind the same prefilter.

mod attempts;
mod groups;
mod parallel;
mod pike;
mod set;
mod starts;
mod sweep;
mod tagged;

use attempts::Attempter;
pub(crate) use groups::{Capture, Registers, UNSET};
pub use groups::{GroupEngine, Groups, Locator, Outline};
pub use parallel::Parallel;
pub use pike::{Op, Pike};
pub(crate) use set::Collect;
pub use set::{Loner, Set, Team};
use starts::Horizon;
use sweep::Debt;
pub use tagged::Tagged;

use crate::prefilter::{self, Prefilter};
use crate::scan::{Attempt, Cycles, Guide, Memo, Scanner};
use crate::source::Source;
use crate::table::Columns;

#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    pub machine: Machine<'a>,
    pub prefilter: Option<Prefilter<'a>>,
    /// For a pattern that begins with an unbounded repeat of one set: gives column 0 to the symbols
    /// outside that set. If an attempt in a run of the set fails, so do all later ones in that run.
    pub opening: Option<&'a Columns<'a>>,
    /// The fewest bytes that a match takes.
    pub shortest: u32,
    /// Whether a match can start only at position 0.
    pub anchored: bool,
    /// Whether positions inside a character must be passed over, lest an empty match split it.
    pub keeps_chars_whole: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Machine<'a> {
    Dfa { scanner: &'a Scanner<'a>, cycles: Option<&'a Cycles<'a>>, sweep: Option<&'a Scanner<'a>> },
    Nfa { pike: &'a Pike<'a>, sweep: Option<&'a Parallel<'a>> },
}

/// What an iterator learns about a haystack, and passes from one search to the next.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    debt: Debt,
    doomed: Memo,
}

impl Memory {
    pub const EMPTY: Memory = Memory { debt: Debt::NONE, doomed: Memo::EMPTY };
}

/// One search.
struct Query<'a> {
    haystack: &'a [u8],
    from: usize,
    /// Whether any end of the leftmost match will do.
    earliest: bool,
    memory: Option<&'a mut Memory>,
}

/// The start and the end of a match.
pub(crate) type Span = (usize, usize);

/// A search, with its direct code and its scratch space.
trait Host: Guide {
    fn search(&self) -> &Search<'_>;

    fn with_scratch<R>(&self, work: impl FnOnce(&mut [usize]) -> R) -> R;
}

impl<S: Source<Tables = Search<'static>>> Host for S {
    #[inline(always)]
    fn search(&self) -> &Search<'_> {
        self.tables()
    }

    #[inline(always)]
    fn with_scratch<R>(&self, work: impl FnOnce(&mut [usize]) -> R) -> R {
        Source::with_scratch(self, work)
    }
}

/// Attempts that want only the end of the match.
struct Bare<'a, G> {
    guide: &'a G,
    scanner: &'a Scanner<'a>,
    earliest: bool,
}

impl<G: Guide> Attempter for Bare<'_, G> {
    #[inline(always)]
    fn attempt(&mut self, haystack: &[u8], start: usize) -> Attempt {
        self.scanner.attempt(self.guide, haystack, start, self.earliest)
    }
}

impl Search<'_> {
    /// Drops a prefilter that would not pay on this target.
    pub const fn for_target(mut self) -> Self {
        if !prefilter::BEATS_A_DFA && matches!(self.machine, Machine::Dfa { .. }) {
            self.prefilter = None;
        }
        self
    }
    /// The bytes of all tables.
    pub const fn bytes(&self) -> usize {
        let prefilter = if let Some(prefilter) = &self.prefilter { prefilter.bytes() } else { 0 };
        let opening = if let Some(opening) = self.opening { opening.bytes() } else { 0 };
        prefilter
            + opening
            + match self.machine {
                Machine::Dfa { scanner, cycles, sweep } => {
                    let cycles = if let Some(cycles) = cycles { cycles.bytes() } else { 0 };
                    scanner.bytes()
                        + cycles
                        + if let Some(sweep) = sweep { sweep.bytes() } else { 0 }
                }
                Machine::Nfa { pike, sweep } => {
                    pike.bytes() + if let Some(sweep) = sweep { sweep.bytes() } else { 0 }
                }
            }
    }

    /// The words of scratch space that a search may take on the stack.
    pub const fn scratch_words(&self) -> usize {
        match self.machine {
            Machine::Dfa { cycles: Some(cycles), .. } => cycles.scratch_words(),
            Machine::Dfa { cycles: None, .. } => 0,
            Machine::Nfa { pike, .. } => pike.scratch_words(),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find(host: &impl Host, query: Query<'_>) -> Option<Span> {
    match host.search().machine {
        Machine::Dfa { scanner, .. } => {
            let mut bare = Bare { guide: host, scanner, earliest: query.earliest };
            attempts::find(host, query, &mut bare)
        }
        Machine::Nfa { .. } => simulate(host, query),
    }
}

/// The search by the NFA. The scratch space is set up only once there is a place to try.
#[inline(never)]
fn simulate(host: &impl Host, Query { haystack, from, earliest, .. }: Query<'_>) -> Option<Span> {
    let mut horizon = Horizon::default();
    let mut next_window = |mut at: usize| loop {
        let search = host.search();
        let mut window = starts::window(host, haystack, at, &mut horizon)?;
        if let (Machine::Nfa { sweep: Some(sweep), .. }, true) =
            (search.machine, window.first <= window.last)
        {
            window = sweep.narrow(haystack, window)?;
        }
        if window.first <= window.last {
            return Some(window);
        }
        at = window.last + 1;
    };
    let first = next_window(from)?;
    host.with_scratch(
        #[inline(always)]
        |scratch| {
            let Machine::Nfa { pike, .. } = host.search().machine else { return None };
            pike.find(haystack, first, earliest, &mut next_window, scratch)
        },
    )
}

/// The search of one pattern.
pub(crate) trait Find: Sync + core::panic::RefUnwindSafe {
    fn find(
        &self,
        haystack: &[u8],
        from: usize,
        earliest: bool,
        memory: Option<&mut Memory>,
    ) -> Option<Span>;
}

impl<S: Source<Tables = Search<'static>>> Find for S {
    #[inline]
    fn find(
        &self,
        haystack: &[u8],
        from: usize,
        earliest: bool,
        memory: Option<&mut Memory>,
    ) -> Option<Span> {
        find(self, Query { haystack, from, earliest, memory })
    }
}
