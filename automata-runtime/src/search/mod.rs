//! Leftmost-first search.
//!
//! The compiler chooses a [`Strategy`] for each pattern. Most make *attempts*: they run the anchored
//! DFA from each position where a match may start. The first attempt that matches has the leftmost
//! start, and the DFA knows the preferred end.
//!
//! Where the true DFA would be too large, a smaller one settles the common cases and leaves the
//! others undecided; see [`AnchoredDfa`]. The NFA decides those.

mod attempts;
mod groups;
mod set;
mod tagged;
mod unanchored;
mod waste;

pub use attempts::{AnchoredDfa, Attempts};
pub(crate) use groups::{Capture, UNSET};
pub use groups::{GroupEngine, Groups, Locator, Outline};
pub(crate) use set::Collect;
pub use set::{Set, Shard, Single};
pub use tagged::Tagged;
use unanchored::Narrowed;
pub(crate) use unanchored::Progress;
pub use unanchored::{Unanchored, UnanchoredEngine};
use waste::Waste;

use crate::nfa::{Nfa, Simulated, Simulation, Starts};
use crate::prefilter::{PackedSearch, Prefilter};
use crate::scan::{Failures, Scanner, Start, Verdict};
use crate::source::Source;

#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    pub strategy: Strategy<'a>,
    /// Present if the strategy may need it.
    pub nfa: Option<&'a Nfa<'a>>,
    /// The fewest bytes that a match takes.
    pub shortest: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Strategy<'a> {
    /// The pattern is a few strings, and needs no automaton.
    Literals(PackedSearch<'a>),
    /// A match can start only at position 0.
    Anchored {
        dfa: Option<AnchoredDfa<'a>>,
        /// The longest haystack that can match, if a match must also reach its end.
        longest: Option<u32>,
    },
    /// A match can end only at the end of the haystack, so a reverse DFA finds its start.
    ReverseAnchored(&'a Scanner<'a>),
    /// Attempts from one position after another.
    Attempts(Attempts<'a>),
    /// There is no anchored DFA.
    Nfa { prefilter: Option<&'a Prefilter<'a>>, unanchored: Option<Unanchored<'a>> },
}

/// The start and the end of a match.
pub(crate) type Span = (usize, usize);

/// What the caller wants to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// Only whether there is a match. The span may be any.
    Existence,
    /// The leftmost start, and any end of a match from there.
    AnyEnd,
    /// The leftmost start and the preferred end.
    Match,
}

/// What an iterator learns about a haystack, and passes from one search to the next.
#[derive(Clone, Debug)]
pub struct History {
    waste: Waste,
    failures: Option<Failures>,
}

impl History {
    #[inline]
    pub(crate) const fn new() -> History {
        History { waste: Waste::NONE, failures: None }
    }
}

/// How one stage of a search has ended.
enum Outcome {
    Found(Span),
    /// No match starts before this position.
    ResumeAt(usize),
}

/// One search.
struct Searcher<'a> {
    search: &'a Search<'a>,
    haystack: &'a [u8],
    want: Want,
    /// The failures that earlier searches of an iterator have proved.
    failures: Option<&'a mut Option<Failures>>,
    waste: Waste,
    /// If present, it makes the attempts, so that a match is read only once.
    tagged: Option<&'a Tagged<'a>>,
    /// Empty unless groups are wanted, and all unset between attempts.
    registers: &'a mut [usize],
    /// Whether the engine that found the match has filled the registers.
    has_groups: bool,
}

impl Search<'_> {
    /// Finds a match from `from` on, and says whether its groups are in `registers`.
    #[cfg_attr(optimized, inline(always))]
    fn run(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
        tagged: Option<&Tagged<'_>>,
        registers: &mut [usize],
    ) -> Option<(Span, bool)> {
        haystack.len().checked_sub(from)?.checked_sub(self.shortest as usize)?;
        let (waste, failures) =
            history.map(|History { waste, failures }| (waste, failures)).unzip();
        let mut searcher = Searcher {
            search: self,
            haystack,
            want,
            failures,
            waste: waste.as_deref().copied().unwrap_or(Waste::NONE),
            tagged,
            registers,
            has_groups: false,
        };
        let span = match &self.strategy {
            Strategy::Literals(needles) => literals(needles, haystack, from),
            Strategy::Anchored { dfa, longest } => searcher.anchored(dfa.as_ref(), *longest, from),
            Strategy::ReverseAnchored(reverse) => searcher.reverse_anchored(reverse, from),
            Strategy::Attempts(attempts) => searcher.attempts(attempts, from),
            Strategy::Nfa { prefilter, unanchored } => {
                searcher.nfa(*prefilter, unanchored.as_ref(), from)
            }
        }?;
        if let Some(waste) = waste {
            *waste = searcher.waste;
        }
        Some((span, searcher.has_groups))
    }
}

#[inline]
fn literals(needles: &PackedSearch<'_>, haystack: &[u8], mut at: usize) -> Option<Span> {
    loop {
        let hit = needles.find(haystack, at)?;
        match hit.needle_len() {
            Some(len) => return Some((hit.start, hit.start + len)),
            None => at = hit.start + 1,
        }
    }
}

impl Searcher<'_> {
    #[cfg_attr(optimized, inline(always))]
    fn anchored(
        &mut self,
        dfa: Option<&AnchoredDfa<'_>>,
        longest: Option<u32>,
        from: usize,
    ) -> Option<Span> {
        if from > 0 || longest.is_some_and(|longest| self.haystack.len() > longest as usize) {
            return None;
        }
        if let Some(dfa) = dfa {
            match self.attempt(dfa, self.scanner(dfa).begin(self.haystack, 0)) {
                (Verdict::Match, attempt) => return Some((0, attempt.end)),
                (Verdict::NoMatch, _) => return None,
                (Verdict::Undecided, _) => {}
            }
        }
        match self.simulate(0, Starts::First) {
            Simulated::Match { start, end } => Some((start, end)),
            Simulated::Failure { .. } => None,
        }
    }

    #[cfg_attr(specialized, inline(always))]
    fn reverse_anchored(&self, reverse: &Scanner<'_>, from: usize) -> Option<Span> {
        let end = self.haystack.len();
        match reverse.find_start(self.haystack, from, end, self.want == Want::Existence) {
            Start::At(start) => Some((start, end)),
            Start::Nowhere | Start::Unknown => None,
        }
    }

    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn nfa(
        &mut self,
        prefilter: Option<&Prefilter<'_>>,
        unanchored: Option<&Unanchored<'_>>,
        mut at: usize,
    ) -> Option<Span> {
        while at <= self.haystack.len() {
            let mut starts = match prefilter {
                Some(prefilter) => prefilter.find(self.haystack, at)?.starts,
                None => at..self.haystack.len() + 1,
            };
            while !starts.is_empty() {
                let narrowed = match unanchored {
                    Some(unanchored) => self.narrow(unanchored, starts.start, starts.end - 1),
                    None => Narrowed::Starts(starts.clone()),
                };
                let outcome = match narrowed {
                    Narrowed::Starts(narrowed) => self.simulate_all(narrowed.start, narrowed.end),
                    Narrowed::Settled(outcome) => outcome,
                };
                match outcome {
                    Outcome::Found(span) => return Some(span),
                    Outcome::ResumeAt(next) => starts.start = next,
                }
            }
            at = starts.start;
        }
        None
    }

    /// Runs the NFA from every start in `first..end`, and from those that overlap them.
    #[cfg_attr(specialized, inline(always))]
    fn simulate_all(&mut self, first: usize, end: usize) -> Outcome {
        match self.simulate(first, Starts::UpTo(end)) {
            Simulated::Match { start, end } => Outcome::Found((start, end)),
            Simulated::Failure { stop } => Outcome::ResumeAt(stop),
        }
    }

    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn simulate(&mut self, start: usize, starts: Starts) -> Simulated {
        let Some(nfa) = self.search.nfa else { return Simulated::Failure { stop: start + 1 } };
        let (haystack, earliest) = (self.haystack, self.want != Want::Match);
        let simulation = Simulation { haystack, start, starts, limit: haystack.len(), earliest };
        let simulated = nfa.simulate(simulation, self.registers);
        self.has_groups = matches!(simulated, Simulated::Match { .. });
        simulated
    }
}

/// The search of one pattern.
pub trait Find: Sync + core::panic::RefUnwindSafe {
    fn find(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
    ) -> Option<Span>;

    #[cfg_attr(specialized, inline(always))]
    fn is_match(&self, haystack: &[u8], from: usize) -> bool {
        self.find(haystack, from, Want::Existence, None).is_some()
    }
}

impl Find for Search<'_> {
    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn find(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
    ) -> Option<Span> {
        Some(self.run(haystack, from, want, history, None, &mut [])?.0)
    }
}

impl<S: Source<Tables = Search<'static>>> Find for S {
    #[inline]
    fn find(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
    ) -> Option<Span> {
        self.tables().find(haystack, from, want, history)
    }

    #[inline]
    fn is_match(&self, haystack: &[u8], from: usize) -> bool {
        self.tables().is_match(haystack, from)
    }
}
