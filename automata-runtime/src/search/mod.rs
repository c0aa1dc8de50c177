//! Leftmost-first search.
//!
//! The compiler chooses a [`Strategy`] for each pattern. Most make *attempts*: they run the anchored
//! DFA from each position where a match may start. The first attempt that matches has the leftmost
//! start, and the DFA knows the preferred end.
//!
//! Where the true DFA would be too large, a smaller one settles the common cases and leaves the
//! others undecided; see [`AnchoredDfa`]. The NFA decides those.

mod adapters;
mod attempts;
mod direct;
mod find;
mod groups;
mod history;
mod outcomes;
#[allow(unsafe_code)]
mod registers;
mod repeat;
mod set;
mod tagged;
mod unanchored;
mod waste;

pub use adapters::{Ends, Offsets};
pub use attempts::{AnchoredDfa, Attempts, Memo};
use direct::Front;
pub use find::Find;
pub use groups::{Capture, GroupEngine, Groups, Locator, Outline};
pub use history::History;
pub use outcomes::OutcomeMemo;
pub(crate) use registers::{Registers, UNSET, as_uninit};
pub use repeat::Repeat;
pub(crate) use set::Collect;
pub use set::{Set, Shard, Single};
pub use tagged::Tagged;
use unanchored::Narrowed;
pub(crate) use unanchored::Progress;
pub use unanchored::{Unanchored, UnanchoredEngine};
use waste::Waste;

use crate::nfa::{Nfa, Simulated, Simulation, Starts};
use crate::prefilter::{Candidates, PackedSearch, Prefilter};
use crate::scan::{Scanner, Start, Verdict};

#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    pub strategy: Strategy<'a>,
    /// Present if the strategy may need it.
    pub nfa: Option<&'a Nfa<'a>>,
    /// For a pattern that ends in `$`, if its reverse DFA is too large to be the strategy: a part of
    /// that DFA, which is asked first.
    pub partial_reverse: Option<&'a Scanner<'a>>,
    /// The fewest bytes that a match takes.
    pub shortest: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Strategy<'a> {
    /// The pattern is a few strings, and needs no automaton.
    Literals(PackedSearch<'a>),
    /// The pattern repeats one class, and needs no automaton either.
    Repeat(Repeat<'a>),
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
    history: &'a mut History,
    /// Whether later searches will use the history.
    is_iterating: bool,
    /// If present, it makes the attempts, so that a match is read only once.
    tagged: Option<&'a Tagged<'a>>,
    /// Empty unless groups are wanted, and all unset between attempts.
    registers: &'a mut [usize],
    /// Whether the engine that found the match has filled the registers.
    has_groups: bool,
}

/// The result of the first stage of a search.
enum Located {
    Match(Span),
    Candidates(Candidates),
}

impl Search<'_> {
    /// Whether the lengths allow a match from `from` on.
    #[cfg_attr(optimized, inline(always))]
    fn has_room(&self, haystack: &[u8], from: usize) -> bool {
        let rest = haystack.len().checked_sub(from);
        rest.is_some_and(|rest| rest >= self.shortest as usize)
            && match self.strategy {
                Strategy::Anchored { longest, .. } => {
                    from == 0 && longest.is_none_or(|longest| haystack.len() <= longest as usize)
                }
                _ => true,
            }
    }

    /// The first stage, which needs no state. Most searches of short haystacks end here.
    #[cfg_attr(optimized, inline(always))]
    fn locate(&self, haystack: &[u8], from: usize, want: Want) -> Option<Located> {
        self.has_room(haystack, from).then_some(())?;
        if let Some(dfa) = self.partial_reverse {
            match dfa.find_start(haystack, from, haystack.len(), want == Want::Existence) {
                Start::Nowhere => return None,
                Start::At(start) => return Some(Located::Match((start, haystack.len()))),
                Start::Unknown => {}
            }
        }
        match &self.strategy {
            Strategy::Literals(needles) => literals(needles, haystack, from).map(Located::Match),
            Strategy::Repeat(repeat) => repeat.find(haystack, from, want).map(Located::Match),
            Strategy::Anchored { .. } => Some(Located::Candidates(Candidates::of(0..1))),
            Strategy::ReverseAnchored(dfa) => {
                reverse_anchored(dfa, haystack, from, want).map(Located::Match)
            }
            &Strategy::Attempts(Attempts { prefilter, .. }) | &Strategy::Nfa { prefilter, .. } => {
                candidates(prefilter, haystack, from).map(Located::Candidates)
            }
        }
    }

    /// The second stage. It also says whether the groups of the match are in `registers`.
    #[cfg_attr(optimized, inline(always))]
    fn confirm(
        &self,
        haystack: &[u8],
        first: Candidates,
        want: Want,
        history: Option<&mut History>,
        tagged: Option<&Tagged<'_>>,
        registers: &mut [usize],
    ) -> Option<(Span, bool)> {
        let mut own = History::new();
        let is_iterating = history.is_some();
        let history = history.unwrap_or(&mut own);
        let mut searcher = Searcher {
            search: self,
            haystack,
            want,
            history,
            is_iterating,
            tagged,
            registers,
            has_groups: false,
        };
        let span = match &self.strategy {
            Strategy::Anchored { dfa, .. } => searcher.anchored(dfa.as_ref()),
            Strategy::Attempts(attempts) => searcher.attempts(attempts, first),
            Strategy::Nfa { prefilter, unanchored } => {
                searcher.nfa(*prefilter, unanchored.as_ref(), first)
            }
            Strategy::Literals(_) | Strategy::Repeat(_) | Strategy::ReverseAnchored(_) => None,
        };
        Some((span?, searcher.has_groups))
    }

    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn confirm_span(
        &self,
        haystack: &[u8],
        first: Candidates,
        want: Want,
        history: Option<&mut History>,
    ) -> Option<Span> {
        Some(self.confirm(haystack, first, want, history, None, &mut [])?.0)
    }

    #[cfg_attr(optimized, inline(always))]
    fn span(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
    ) -> Option<Span> {
        match self.locate(haystack, from, want)? {
            Located::Match(span) => {
                if let (Some(history), Strategy::Repeat(repeat)) = (history, &self.strategy) {
                    history.pending = repeat.pending(haystack, span.1);
                }
                Some(span)
            }
            Located::Candidates(first) => self.confirm_span(haystack, first, want, history),
        }
    }
}

/// The next positions that are worth an attempt.
#[cfg_attr(optimized, inline(always))]
fn candidates(prefilter: Option<&Prefilter<'_>>, haystack: &[u8], at: usize) -> Option<Candidates> {
    match prefilter {
        Some(prefilter) => prefilter.find(haystack, at),
        None => (at <= haystack.len()).then(|| Candidates::of(at..haystack.len() + 1)),
    }
}

/// As [`candidates`], for the calls after the first, which are too rare to inline.
#[cfg_attr(specialized, inline(always))]
#[cfg_attr(not(specialized), inline(never))]
fn later_candidates(
    prefilter: Option<&Prefilter<'_>>,
    haystack: &[u8],
    at: usize,
) -> Option<Candidates> {
    candidates(prefilter, haystack, at)
}

#[cfg_attr(specialized, inline(always))]
fn reverse_anchored(dfa: &Scanner<'_>, haystack: &[u8], from: usize, want: Want) -> Option<Span> {
    match dfa.find_start(haystack, from, haystack.len(), want == Want::Existence) {
        Start::At(start) => Some((start, haystack.len())),
        Start::Nowhere | Start::Unknown => None,
    }
}

#[cfg_attr(optimized, inline(always))]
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
    fn anchored(&mut self, dfa: Option<&AnchoredDfa<'_>>) -> Option<Span> {
        if let Some(dfa) = dfa {
            match self.attempt(dfa, 0) {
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
    #[cfg_attr(not(specialized), inline(never))]
    fn nfa(
        &mut self,
        prefilter: Option<&Prefilter<'_>>,
        unanchored: Option<&Unanchored<'_>>,
        Candidates { mut starts, .. }: Candidates,
    ) -> Option<Span> {
        loop {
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
            starts = later_candidates(prefilter, self.haystack, starts.start)?.starts;
        }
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
