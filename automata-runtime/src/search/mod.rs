//! Leftmost-first search.
//!
//! The plain algorithm tries the anchored DFA at each position in turn. The first attempt that
//! matches has the leftmost start, and the DFA knows the preferred end, so there is no reverse pass.
//! Three things keep the failed attempts from adding up:
//!
//! - a [`Prefilter`] skips to the positions that are worth an attempt;
//! - when attempts waste more than the search gains, a [sweep](sweep) takes over for a while;
//! - attempts that read far in vain are remembered as [`Doomed`], which makes the search linear.
//!
//! A pattern whose DFA would be too large runs on the [`Pike`] machine, behind the same prefilter.

mod groups;
mod pike;
mod set;
mod sweep;
mod tagged;

pub(crate) use groups::{Capture, Registers, UNSET};
pub use groups::{GroupEngine, Groups, Locator, Outline};
pub use pike::{Op, Pike};
pub(crate) use set::Collect;
pub use set::{Loner, Set, Team};
use sweep::Debt;
pub use tagged::Tagged;

use crate::prefilter::{Evidence, Prefilter, Window};
use crate::scan::{Attempt, Cycles, Doomed, Memo, Scanner};
use crate::source::{Lend, Source};
use crate::utf8;

#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    pub machine: Machine<'a>,
    pub prefilter: Option<Prefilter<'a>>,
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
    Nfa(&'a Pike<'a>),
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
pub(crate) struct Query<'a> {
    pub haystack: &'a [u8],
    pub from: usize,
    /// Whether any end of the leftmost match will do.
    pub earliest: bool,
    pub memory: Option<&'a mut Memory>,
}

/// The start and the end of a match.
pub(crate) type Span = (usize, usize);

/// A way to try one starting position.
pub(crate) trait Attempter {
    /// Whether the caller is likely to expect a match at position 0, as one who parses lines does.
    const HOPEFUL: bool = false;
    fn attempt(&mut self, haystack: &[u8], start: usize) -> Attempt;

    /// Learns of a match that was found without [`Attempter::attempt`].
    #[inline(always)]
    fn adopt(&mut self, _haystack: &[u8], _span: Span) {}
}

/// Attempts that want only the end of the match.
struct Bare<'a> {
    scanner: &'a Scanner<'a>,
    earliest: bool,
}

impl Attempter for Bare<'_> {
    #[inline(always)]
    fn attempt(&mut self, haystack: &[u8], start: usize) -> Attempt {
        self.scanner.attempt(haystack, start, self.earliest)
    }
}

impl Search<'_> {
    /// The bytes of all tables.
    pub const fn bytes(&self) -> usize {
        let prefilter = if let Some(prefilter) = &self.prefilter { prefilter.bytes() } else { 0 };
        prefilter
            + match self.machine {
                Machine::Dfa { scanner, cycles, sweep } => {
                    let cycles = if let Some(cycles) = cycles { cycles.bytes() } else { 0 };
                    scanner.bytes()
                        + cycles
                        + if let Some(sweep) = sweep { sweep.bytes() } else { 0 }
                }
                Machine::Nfa(pike) => pike.bytes(),
            }
    }

    /// The words of scratch space that a search may take on the stack.
    pub const fn scratch_words(&self) -> usize {
        match self.machine {
            Machine::Dfa { cycles: Some(cycles), .. } => cycles.scratch_words(),
            Machine::Dfa { cycles: None, .. } => 0,
            Machine::Nfa(pike) => pike.scratch_words(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find(&self, query: Query<'_>, lender: &dyn Lend) -> Option<Span> {
        match self.machine {
            Machine::Dfa { scanner, .. } => {
                let mut bare = Bare { scanner, earliest: query.earliest };
                self.find_by_attempts(query, lender, &mut bare)
            }
            Machine::Nfa(pike) => {
                let Query { haystack, from, earliest, .. } = query;
                let mut found = None;
                lender.lend(&mut |scratch| {
                    found = pike.find(
                        haystack,
                        from,
                        earliest,
                        &|at| self.starts(haystack, at),
                        scratch,
                    );
                });
                found
            }
        }
    }

    /// The next starting positions from `at` on.
    #[inline(always)]
    fn starts(&self, haystack: &[u8], mut at: usize) -> Option<Window> {
        if self.anchored {
            (at == 0).then_some(Window::new(0, 0))
        } else if let Some(prefilter) = &self.prefilter {
            prefilter.window(haystack, at)
        } else if self.keeps_chars_whole {
            at = utf8::next_boundary(haystack, at);
            (at <= haystack.len()).then_some(Window::new(at, at))
        } else {
            (at <= haystack.len()).then_some(Window::new(at, haystack.len()))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_by_attempts<A: Attempter>(
        &self,
        query: Query<'_>,
        lender: &dyn Lend,
        attempter: &mut A,
    ) -> Option<Span> {
        let Machine::Dfa { scanner, cycles, sweep } = self.machine else { return None };
        let Query { haystack, from: mut at, earliest, mut memory } = query;
        if haystack.len().checked_sub(at)? < self.shortest as usize {
            return None;
        }
        let mut debt = memory.as_ref().map_or(Debt::NONE, |memory| memory.debt);
        let mut careful = memory.as_ref().is_some_and(|memory| !memory.doomed.is_empty());

        let span = 'search: loop {
            if let Some(cycles) = cycles.filter(|_| careful) {
                let memo = memory.as_mut().map(|memory| &mut memory.doomed);
                let careful = Careful {
                    scanner,
                    cycles,
                    keeps_chars_whole: self.keeps_chars_whole,
                    earliest,
                };
                match careful.search(haystack, at, memo, lender) {
                    Ok(span) => {
                        attempter.adopt(haystack, span);
                        break span;
                    }
                    Err(resume) => at = resume,
                }
            }

            let sweep_now = sweep.filter(|_| debt.is_deep(at));
            let window = match sweep_now {
                Some(sweep) => sweep::window(sweep, haystack, at, debt)?,
                None if A::HOPEFUL && at == 0 && self.prefilter.is_some() => Window::new(0, 0),
                None => self.starts(haystack, at)?,
            };
            match window.evidence {
                Evidence::Landmark => {}
                Evidence::Noise => debt.noise(window.last),
                Evidence::Match(len) => {
                    let span = (window.first, window.first + usize::from(len));
                    attempter.adopt(haystack, span);
                    break span;
                }
            }

            at = window.first;
            while at <= window.last {
                let attempt = attempter.attempt(haystack, at);
                let matched = attempt.label != 0;
                let overran = cycles.is_some() && attempt.overran();
                if matched && !(overran && memory.is_some()) {
                    break 'search (at, attempt.end);
                } else if sweep.is_some() && sweep_now.is_none() && !matched {
                    let is_landmark = self.prefilter.is_some() && at == window.last;
                    if debt.fail(
                        at,
                        attempt.stop - at
                            + if is_landmark { Debt::LANDMARK } else { Debt::ATTEMPT },
                    ) {
                        (at, careful) = (at + 1, false);
                        continue 'search;
                    }
                } else if overran {
                    careful = true;
                    continue 'search;
                }
                at += 1;
            }
            (at, careful) = (window.last + 1, false);
        };
        if let Some(memory) = memory.filter(|_| sweep.is_some()) {
            memory.debt = debt;
        }
        Some(span)
    }
}

/// The search while some states are known to be doomed.
struct Careful<'a> {
    scanner: &'a Scanner<'a>,
    cycles: &'a Cycles<'a>,
    keeps_chars_whole: bool,
    earliest: bool,
}

impl Careful<'_> {
    /// Finds the next match or, once nothing is doomed any more, gives the position to resume from.
    #[cold]
    #[inline]
    fn search(
        &self,
        haystack: &[u8],
        mut at: usize,
        mut memo: Option<&mut Memo>,
        lender: &dyn Lend,
    ) -> Result<Span, usize> {
        let mut end = None;
        lender.lend(&mut |scratch| {
            let mut doomed =
                Doomed::new(self.scanner, self.cycles, haystack, memo.as_deref(), scratch);
            loop {
                if self.keeps_chars_whole {
                    at = utf8::next_boundary(haystack, at);
                }
                if at > haystack.len() {
                    break;
                }
                let attempt = doomed.attempt(at, self.earliest);
                if attempt.label != 0 {
                    end = Some(attempt.end);
                    break;
                }
                at += 1;
                if doomed.is_empty() {
                    break;
                }
            }
            if let Some(memo) = &mut memo {
                doomed.save(memo);
            }
        });
        end.map(|end| (at, end)).ok_or(at)
    }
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
        self.tables().find(Query { haystack, from, earliest, memory }, self)
    }
}
