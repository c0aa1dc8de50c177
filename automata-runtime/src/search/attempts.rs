//! The search by attempts of the anchored DFA, and what keeps the failed ones from adding up.
//!
//! 1. A [`Prefilter`] skips to the positions that are worth an attempt.
//! 2. When attempts waste more than an [`Unanchored`] automaton would cost, that narrows the
//!    positions down instead.
//! 3. If long attempts still fail again and again, the [`FailureMemo`] or the NFA takes over for as
//!    long as they would overlap. That bounds the worst case.

use core::ops::Range;

use super::{Narrowed, Outcome, Searcher, Span, UNSET, Unanchored, Want, Waste};
use crate::nfa::{Simulated, Starts};
use crate::prefilter::{Candidates, Prefilter};
use crate::scan::{Attempt, Cursor, FailureMemo, Scanner, Verdict};
use crate::utf8;

#[derive(Clone, Copy, Debug)]
pub struct Attempts<'a> {
    pub dfa: AnchoredDfa<'a>,
    pub prefilter: Option<&'a Prefilter<'a>>,
    pub unanchored: Option<Unanchored<'a>>,
    pub memo: Option<&'a FailureMemo<'a>>,
    /// For a pattern that begins with an unbounded repeat of one set: for each class, whether it is
    /// in that set. If an attempt in a run of the set fails, so do all later ones in that run.
    pub leading_run: &'a [u8],
    /// Whether no match may start at a continuation byte of UTF-8.
    pub starts_at_chars: bool,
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

impl AnchoredDfa<'_> {
    /// How far past `exact_up_to` a relaxed DFA may read in the hope of failing. Without a limit,
    /// it could run to the end of the haystack where the true pattern stops early.
    const RELAXED_OVERRUN: usize = 256;
}

/// Whether a series of attempts may be abandoned for the unanchored automaton.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OnWaste {
    Stop,
    Continue,
}

impl<'a> Searcher<'a> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn attempts(&mut self, plan: &Attempts<'_>, mut at: usize) -> Option<Span> {
        let last_start = self.haystack.len() - self.search.shortest as usize;
        while at <= last_start {
            let mut starts = self.candidates(plan, at)?;
            while !starts.is_empty() {
                match self.advance(plan, starts.clone()) {
                    Outcome::Found(span) => return Some(span),
                    Outcome::ResumeAt(next) => starts.start = next,
                }
            }
            at = starts.start;
            self.waste.add(at, Waste::CANDIDATE);
        }
        None
    }

    /// The next positions that are worth an attempt.
    #[cfg_attr(optimized, inline(always))]
    fn candidates(&mut self, plan: &Attempts<'_>, at: usize) -> Option<Range<usize>> {
        let Some(prefilter) = plan.prefilter else { return Some(at..self.haystack.len() + 1) };
        // Whoever parses lines into groups mostly finds the match right at the start.
        if at == 0 && self.tagged.is_some() && self.first_step(plan, 0..1).is_some() {
            return Some(0..1);
        }
        let Candidates { starts, gave_up } = prefilter.find(self.haystack, at)?;
        if gave_up && plan.unanchored.is_some() {
            self.waste.add(starts.start, 4 * Waste::SWITCH);
        }
        Some(starts)
    }

    /// Finds a match, or rules out at least the first of `starts`.
    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn advance(&mut self, plan: &Attempts<'_>, mut starts: Range<usize>) -> Outcome {
        let mut on_waste =
            if plan.unanchored.is_some() { OnWaste::Stop } else { OnWaste::Continue };
        let mut has_failures = matches!(self.failures, Some(Some(_)));
        if let Some(unanchored) = &plan.unanchored
            && !has_failures
            && starts.start > 0
            && self.waste.is_high(starts.start)
        {
            match self.narrow(unanchored, starts.start, self.waste.settled_at()) {
                Narrowed::Starts(narrowed) => (starts, on_waste) = (narrowed, OnWaste::Continue),
                Narrowed::Settled(outcome) => return outcome,
            }
        }
        while !has_failures {
            let Some(cursor) = self.first_step(plan, starts.clone()) else {
                return Outcome::ResumeAt(starts.end.max(starts.start));
            };
            let start = cursor.at;
            let (verdict, attempt) = self.attempt(&plan.dfa, cursor);
            if verdict == Verdict::Match && !(plan.memo.is_some() && attempt.overran()) {
                return Outcome::Found((start, attempt.end));
            }
            match self.recover(plan, start, verdict, attempt) {
                Recovery::Found(span) => return Outcome::Found(span),
                Recovery::ResumeAt(next) => starts.start = next,
                Recovery::Memoize => (starts.start, has_failures) = (start, true),
            }
            if on_waste == OnWaste::Stop && !has_failures && self.waste.is_high(starts.start) {
                self.waste.add(starts.start, Waste::SWITCH);
                return Outcome::ResumeAt(starts.start);
            }
        }
        self.memoized(plan, starts.start)
    }

    /// Decides how to go on from an attempt that has read in vain, or has settled nothing.
    #[cfg_attr(optimized, inline(always))]
    fn recover(
        &mut self,
        plan: &Attempts<'_>,
        start: usize,
        verdict: Verdict,
        attempt: Attempt,
    ) -> Recovery {
        let has_nfa = self.search.nfa.is_some();
        // With nothing to turn to, there is nothing to count.
        let counts = has_nfa || plan.memo.is_some() || plan.unanchored.is_some();
        let is_excessive = counts && self.waste.is_excessive(start, attempt.overrun());
        if counts {
            self.waste.add(start, attempt.overrun() + Waste::ATTEMPT);
        }
        let starts = match verdict {
            // An overrun past a match matters only to the searches that follow.
            Verdict::Match if is_excessive && self.failures.is_some() => return Recovery::Memoize,
            Verdict::Match => return Recovery::Found((start, attempt.end)),
            Verdict::Undecided if !is_excessive => Starts::First,
            Verdict::Undecided => Starts::UpTo(start + 1),
            Verdict::NoMatch if is_excessive && attempt.overran() && has_nfa => {
                Starts::UpTo(start + 1)
            }
            Verdict::NoMatch if is_excessive && attempt.overran() && plan.memo.is_some() => {
                return Recovery::Memoize;
            }
            Verdict::NoMatch => return Recovery::ResumeAt(self.past_leading_run(plan, start)),
        };
        match self.simulate(start, starts) {
            Simulated::Match { start, end } => Recovery::Found((start, end)),
            Simulated::Failure { stop } if starts == Starts::First => {
                self.waste.add(start, 4 * (stop - start));
                Recovery::ResumeAt(start + 1)
            }
            Simulated::Failure { stop } => Recovery::ResumeAt(stop),
        }
    }

    /// The DFA that makes this search's attempts.
    #[inline]
    pub(super) fn scanner<'s>(&self, dfa: &AnchoredDfa<'s>) -> &'s Scanner<'s>
    where
        'a: 's,
    {
        if let Some(tagged) = self.tagged { tagged.scanner } else { dfa.scanner }
    }

    /// Begins a scan at the first of `starts` that survives one symbol.
    #[cfg_attr(optimized, inline(always))]
    fn first_step(&self, plan: &Attempts<'_>, starts: Range<usize>) -> Option<Cursor> {
        let (scanner, haystack) = (self.scanner(&plan.dfa), self.haystack);
        for at in starts {
            if plan.starts_at_chars
                && haystack.get(at).is_some_and(|&byte| utf8::is_continuation(byte))
            {
                continue;
            }
            let cursor = scanner.begin(haystack, at);
            // Where an attempt is inlined, it finds that out just as quickly.
            if cfg!(microcontroller)
                || !scanner.next(cursor.state, scanner.classes.after(haystack, at).class).is_dead()
            {
                return Some(cursor);
            }
        }
        None
    }

    /// Runs the anchored DFA from `cursor`. Unless it matches, the registers stay unset.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn attempt(&mut self, dfa: &AnchoredDfa<'_>, cursor: Cursor) -> (Verdict, Attempt) {
        let start = cursor.at;
        let exact_end = dfa.exact_up_to.map(|len| start.saturating_add(len as usize));
        let shortened = exact_end
            .and_then(|end| self.haystack.get(..end.saturating_add(AnchoredDfa::RELAXED_OVERRUN)));
        let haystack = shortened.unwrap_or(self.haystack);
        let mut attempt = match self.tagged {
            Some(tagged) => tagged.attempt(haystack, cursor, self.registers),
            None => dfa.scanner.attempt(haystack, cursor, self.want != Want::Match),
        };
        let verdict = match Verdict::of(attempt.label) {
            // The cut may have split a character, of up to four bytes.
            _ if shortened.is_some() && attempt.stop + 4 > haystack.len() => Verdict::Undecided,
            Verdict::Match if exact_end.is_some_and(|end| attempt.end > end) => Verdict::Undecided,
            verdict => verdict,
        };
        self.has_groups = self.tagged.is_some() && verdict == Verdict::Match;
        if verdict != Verdict::Match {
            attempt.end = start;
            if self.tagged.is_some() {
                self.registers.fill(UNSET);
            }
        }
        (verdict, attempt)
    }

    /// The next start that may do better than `failed`.
    #[cfg_attr(optimized, inline(always))]
    fn past_leading_run(&self, plan: &Attempts<'_>, failed: usize) -> usize {
        let mut at = failed;
        while !plan.leading_run.is_empty()
            && let symbol = plan.dfa.scanner.classes.after(self.haystack, at)
            && plan.leading_run.get(symbol.class.index()).is_some_and(|&is_member| is_member != 0)
        {
            at += symbol.len;
        }
        at.max(failed + 1)
    }

    /// Makes attempts with the failure memo, until one matches or the memo is empty.
    #[cold]
    #[cfg_attr(specialized, inline(always))]
    fn memoized(&mut self, plan: &Attempts<'_>, mut at: usize) -> Outcome {
        let (haystack, earliest) = (self.haystack, self.want != Want::Match);
        let Some(memo) = plan.memo else { return Outcome::ResumeAt(at + 1) };
        let (starts_at_chars, mut end) = (plan.starts_at_chars, None);
        memo.with(
            plan.dfa.scanner,
            haystack,
            self.failures.as_deref_mut(),
            #[cfg_attr(specialized, inline(always))]
            |memoized| loop {
                if starts_at_chars {
                    at = utf8::next_boundary(haystack, at);
                }
                let attempt = memoized.attempt(at, earliest);
                if attempt.label != 0 {
                    break end = Some(attempt.end);
                }
                at += 1;
                if at > haystack.len() || memoized.is_empty() {
                    break;
                }
            },
        );
        self.has_groups = false;
        self.registers.fill(UNSET);
        end.map_or(Outcome::ResumeAt(at), |end| Outcome::Found((at, end)))
    }
}

/// How a series of attempts goes on.
enum Recovery {
    Found(Span),
    ResumeAt(usize),
    /// Repeat the last attempt with the failure memo.
    Memoize,
}
