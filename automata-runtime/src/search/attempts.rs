//! The search by attempts of the anchored DFA, and what keeps the failed ones from adding up.
//!
//! 1. A [`Prefilter`] skips to the positions that are worth an attempt.
//! 2. When attempts waste more than an [`Unanchored`] automaton would cost, that narrows the
//!    positions down instead.
//! 3. If long attempts still fail again and again, the [`FailureMemo`] or the NFA takes over for as
//!    long as they would overlap. That bounds the worst case.

use core::ops::Range;

use super::{
    Narrowed, Outcome, OutcomeMemo, Searcher, Span, Tagged, UNSET, Unanchored, Want, Waste,
    later_candidates,
};
use crate::nfa::{Simulated, Starts};
use crate::prefilter::{Candidates, Prefilter, Prefix};
use crate::scan::{Attempt, FailureMemo, Scanner, Verdict};
use crate::utf8;

#[derive(Clone, Copy, Debug)]
pub struct Attempts<'a> {
    pub dfa: AnchoredDfa<'a>,
    pub prefilter: Option<&'a Prefilter<'a>>,
    pub unanchored: Option<Unanchored<'a>>,
    pub memo: Option<Memo<'a>>,
    /// For a pattern that begins with an unbounded repeat of one set: for each class, whether it is
    /// in that set. If an attempt in a run of the set fails, so do all later ones in that run.
    pub leading_run: &'a [u8],
    /// Empty, or for each byte: in the low four bits, the start states that survive it, and in the
    /// high four, those that it can choose when it stands before the start.
    pub first_bytes: &'a [u8],
    /// Whether to try position 0 before the prefilter, when groups are wanted. Whoever parses lines
    /// into groups mostly finds the match right there.
    pub tries_start_first: bool,
    /// Whether no match may start at a continuation byte of UTF-8.
    pub starts_at_chars: bool,
}

/// What keeps attempts from reading the same text in vain again and again.
#[derive(Clone, Copy, Debug)]
pub enum Memo<'a> {
    Failures(&'a FailureMemo<'a>),
    /// For a tagged DFA whose matches wait for look-ahead.
    Outcomes(&'a OutcomeMemo<'a>),
}

/// The DFA that makes attempts. To stay small, it may leave some of them undecided in two ways.
///
/// A *partial* DFA has only the states nearest to the start. A *relaxed* DFA runs wide counted
/// repeats such as `x{1,200}` as `x{1,}`. It has every path of the true pattern, in the same order
/// of preference, so where it finds no match there is none, and if its match is too short to have
/// passed a bound, that is the true match, groups included.
#[derive(Clone, Copy, Debug)]
pub struct AnchoredDfa<'a> {
    pub scanner: &'a Scanner<'a>,
    /// For a relaxed DFA: no match of up to this many bytes can have passed a bound.
    pub exact_up_to: Option<u32>,
}

impl Attempts<'_> {
    /// Whether attempts cannot beat the unanchored automaton, as when they would be made nearly
    /// everywhere and it would not even have to be followed by one.
    #[inline]
    pub(super) fn begins_unanchored(&self, want: Want) -> bool {
        want == Want::Existence && self.prefilter.is_none() && self.unanchored.is_some()
    }

    /// The steps that a call of the prefilter is counted as.
    #[inline]
    pub(super) fn cost_of_candidate(&self) -> usize {
        match self.prefilter {
            Some(Prefilter { prefix: Prefix::Fixed, .. }) | None => Waste::CANDIDATE,
            Some(_) => Waste::CANDIDATE + Waste::BACKING_UP,
        }
    }

    /// The next start that may do better than `failed`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn past_leading_run(&self, haystack: &[u8], failed: usize) -> usize {
        let mut at = failed;
        while !self.leading_run.is_empty()
            && let symbol = self.dfa.scanner.classes.after(haystack, at)
            && self.leading_run.get(symbol.class.index()).is_some_and(|&is_member| is_member != 0)
        {
            at += symbol.len;
        }
        at.max(failed + 1)
    }

    /// The first of `starts` at which an attempt may survive one symbol.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn next_start(&self, haystack: &[u8], mut starts: Range<usize>) -> Option<usize> {
        let Some(table) = self.first_bytes.first_chunk::<256>() else {
            let is_inside_char =
                |at: usize| haystack.get(at).is_some_and(|&byte| utf8::is_continuation(byte));
            return starts.find(|&at| !(self.starts_at_chars && is_inside_char(at)));
        };
        let mut before = haystack
            .get(starts.start.wrapping_sub(1))
            .map_or(0xFF, |&byte| table[usize::from(byte)]);
        for &byte in haystack.get(starts.start..starts.end.min(haystack.len())).unwrap_or_default()
        {
            let entry = table[usize::from(byte)];
            if before >> 4 & entry != 0 {
                break;
            }
            (before, starts.start) = (entry, starts.start + 1);
        }
        starts.next()
    }
}

impl AnchoredDfa<'_> {
    /// How far past `exact_up_to` a relaxed DFA may read in the hope of failing. Without a limit,
    /// it could run to the end of the haystack where the true pattern stops early.
    const RELAXED_OVERRUN: usize = 256;

    /// Runs the DFA, or the `tagged` one in its place, from `start`. Unless it matches, the registers stay unset.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn attempt(
        &self,
        whole: &[u8],
        start: usize,
        want: Want,
        tagged: Option<&Tagged<'_>>,
        registers: &mut [usize],
    ) -> (Verdict, Attempt) {
        let exact_end = self.exact_up_to.map(|len| start.saturating_add(len as usize));
        let shortened =
            exact_end.and_then(|end| whole.get(..end.saturating_add(Self::RELAXED_OVERRUN)));
        let haystack = shortened.unwrap_or(whole);
        let mut attempt = match tagged {
            Some(tagged) => tagged.attempt(haystack, start, registers),
            None => self.scanner.attempt(haystack, start, want != Want::Match),
        };
        let verdict = match Verdict::of(attempt.label) {
            // The cut may have split a character, of up to four bytes.
            _ if shortened.is_some() && attempt.stop + 4 > haystack.len() => Verdict::Undecided,
            Verdict::Match if exact_end.is_some_and(|end| attempt.end > end) => Verdict::Undecided,
            verdict => verdict,
        };
        if verdict != Verdict::Match {
            attempt.end = start;
            if tagged.is_some() {
                registers.fill(UNSET);
            }
        }
        (verdict, attempt)
    }
}

impl Searcher<'_> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn attempts(
        &mut self,
        plan: &Attempts<'_>,
        mut candidates: Candidates,
    ) -> Option<Span> {
        if plan.begins_unanchored(self.want) {
            self.history.waste.add(candidates.starts.start, Waste::SWITCH);
        }
        loop {
            let Candidates { mut starts, gave_up } = candidates;
            if gave_up && plan.unanchored.is_some() {
                self.history.waste.add(starts.start, 4 * Waste::SWITCH);
            }
            while !starts.is_empty() {
                match self.advance(plan, starts.clone()) {
                    Outcome::Found(span) => return Some(span),
                    Outcome::ResumeAt(next) => starts.start = next,
                }
            }
            if plan.unanchored.is_some() {
                self.history.waste.add(starts.start, plan.cost_of_candidate());
            }
            candidates = later_candidates(plan.prefilter, self.haystack, starts.start)?;
        }
    }

    /// Finds a match, or rules out at least the first of `starts`.
    #[cfg_attr(optimized, inline(always))]
    fn advance(&mut self, plan: &Attempts<'_>, mut starts: Range<usize>) -> Outcome {
        // A memo is slow, and would stay in use for as long as each attempt reads into the next.
        if !cfg!(microcontroller) && !self.history.waste.is_high(starts.start) {
            self.history.failures = None;
        }
        // The starts that an unanchored automaton has left are tried however much they waste.
        let mut may_switch = plan.unanchored.is_some();
        if let Some(unanchored) = &plan.unanchored
            && (self.knows_failures(plan) || self.history.waste.is_high(starts.start))
            && unanchored.can_begin_at(starts.start)
        {
            match self.narrow(
                unanchored,
                starts.start,
                self.history.waste.settled_at().max(starts.start),
            ) {
                Narrowed::Starts(narrowed) => {
                    if narrowed.start - starts.start < Waste::CANDIDATE {
                        self.history.waste.halve(narrowed.start);
                    }
                    (starts, may_switch) = (narrowed, false);
                }
                Narrowed::Settled(outcome) => return outcome,
            }
        }
        while let Some(start) = plan.next_start(self.haystack, starts.clone()) {
            let outcome = if self.knows_failures(plan) {
                None
            } else {
                let (verdict, attempt) = self.attempt(&plan.dfa, start);
                if verdict == Verdict::Match && !(plan.memo.is_some() && attempt.overran()) {
                    return Outcome::Found((start, attempt.end));
                }
                self.recover(plan, start, verdict, attempt)
            };
            let outcome = match outcome {
                Some(outcome) => outcome,
                None => self.memoized(plan, start),
            };
            match outcome {
                Outcome::Found(_) => return outcome,
                Outcome::ResumeAt(next) => starts.start = next,
            }
            if may_switch && self.history.waste.is_high(starts.start) {
                self.history.waste.add(starts.start, Waste::SWITCH);
                return Outcome::ResumeAt(starts.start);
            }
        }
        Outcome::ResumeAt(starts.end.max(starts.start))
    }

    #[inline]
    fn knows_failures(&self, plan: &Attempts<'_>) -> bool {
        plan.memo.is_some() && self.history.failures.is_some()
    }

    /// Decides how to go on from an attempt that has read in vain, or has settled nothing.
    /// `None` if it has to be repeated with the memo.
    #[cfg_attr(optimized, inline(always))]
    fn recover(
        &mut self,
        plan: &Attempts<'_>,
        start: usize,
        verdict: Verdict,
        attempt: Attempt,
    ) -> Option<Outcome> {
        let has_nfa = self.search.nfa.is_some();
        // With nothing to turn to, there is nothing to count.
        let counts = has_nfa || plan.memo.is_some() || plan.unanchored.is_some();
        let is_excessive = counts && self.history.waste.is_excessive(start, attempt.overrun());
        if counts {
            self.history.waste.add(start, attempt.overrun() + Waste::ATTEMPT);
        }
        let starts = match verdict {
            // An overrun past a match matters only to the searches that follow.
            Verdict::Match if is_excessive && self.is_iterating => return None,
            Verdict::Match => return Some(Outcome::Found((start, attempt.end))),
            Verdict::Undecided if !is_excessive => Starts::First,
            Verdict::Undecided => Starts::UpTo(start + 1),
            Verdict::NoMatch if is_excessive && attempt.overran() && has_nfa => {
                Starts::UpTo(start + 1)
            }
            Verdict::NoMatch if is_excessive && attempt.overran() && plan.memo.is_some() => {
                return None;
            }
            Verdict::NoMatch => {
                return Some(Outcome::ResumeAt(plan.past_leading_run(self.haystack, start)));
            }
        };
        Some(match self.simulate(start, starts) {
            Simulated::Match { start, end } => Outcome::Found((start, end)),
            Simulated::Failure { stop } if starts == Starts::First => {
                self.history.waste.add(start, 4 * (stop - start));
                Outcome::ResumeAt(start + 1)
            }
            Simulated::Failure { stop } => Outcome::ResumeAt(stop),
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn attempt(&mut self, dfa: &AnchoredDfa<'_>, start: usize) -> (Verdict, Attempt) {
        let (verdict, attempt) =
            dfa.attempt(self.haystack, start, self.want, self.tagged, self.registers);
        self.has_groups = self.tagged.is_some() && verdict == Verdict::Match;
        (verdict, attempt)
    }

    /// Makes attempts with the memo, until one matches or the memo is empty.
    #[cold]
    #[cfg_attr(specialized, inline(always))]
    fn memoized(&mut self, plan: &Attempts<'_>, mut at: usize) -> Outcome {
        let (haystack, earliest) = (self.haystack, self.want != Want::Match);
        let (starts_at_chars, mut end) = (plan.starts_at_chars, None);
        let aligned =
            |at: usize| if starts_at_chars { utf8::next_boundary(haystack, at) } else { at };
        at = aligned(at);
        let failures = &mut self.history.failures;
        let memo = match plan.memo {
            None => return Outcome::ResumeAt(at + 1),
            Some(Memo::Failures(memo)) => memo,
            Some(Memo::Outcomes(memo)) => {
                let attempt = memo.attempt(haystack, at, self.registers, failures);
                self.has_groups = attempt.label != 0;
                if self.has_groups {
                    return Outcome::Found((at, attempt.end));
                }
                self.registers.fill(UNSET);
                return Outcome::ResumeAt(at + 1);
            }
        };
        memo.attempts(
            plan.dfa.scanner,
            haystack,
            (at, earliest),
            failures,
            |attempt, knows_any| {
                if attempt.label != 0 {
                    end = Some(attempt.end);
                    return None;
                }
                at = aligned(at + 1);
                (knows_any && at <= haystack.len()).then_some(at)
            },
        );
        if core::mem::take(&mut self.has_groups) {
            self.registers.fill(UNSET);
        }
        end.map_or(Outcome::ResumeAt(at), |end| Outcome::Found((at, end)))
    }
}
