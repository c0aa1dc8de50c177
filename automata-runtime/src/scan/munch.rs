//! The longest match from one position, for the lexer.

use super::{Attempt, FailureMemo, Failures, Scanner};
use crate::scratch::Scratch;
use crate::search::{OutcomeMemo, Tagged};
use crate::source::Source;
use crate::table::Packed;

/// A DFA in which the rules that have tokens are labelled from 1 on.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a> {
    pub scanner: &'a Scanner<'a>,
    pub memo: Option<&'a FailureMemo<'a>>,
    /// The one label of all rules whose text is passed over.
    pub skipped: Option<u32>,
    /// If present, `scanner` is that of its tagged DFA.
    pub trailing: Option<&'a Trailing<'a>>,
}

/// For rules with trailing context: a look-ahead that confirms a token after its end.
#[derive(Clone, Copy, Debug)]
pub struct Trailing<'a> {
    pub tagged: Tagged<'a>,
    pub memo: Option<&'a OutcomeMemo<'a>>,
    /// The label of each rule.
    pub labels: Packed<'a>,
    pub registers: Scratch,
}

impl Trailing<'_> {
    #[cfg_attr(optimized, inline(always))]
    fn attempt(&self, input: &[u8], start: usize, known: &mut Option<Failures>) -> Attempt {
        let mut attempt = Attempt { label: 0, end: start, stop: start };
        self.registers.with(
            #[cfg_attr(optimized, inline(always))]
            |registers| {
                if known.is_none() {
                    attempt = self.tagged.attempt(input, start, registers);
                }
                if let Some(memo) = self.memo.filter(|_| known.is_some() || attempt.overran()) {
                    attempt = memo.attempt(input, start, registers, known);
                }
            },
        );
        Attempt {
            label: attempt.label.checked_sub(1).map_or(0, |rule| self.labels.get(rule)),
            ..attempt
        }
    }
}

/// The longest match that is not skipped.
#[derive(Clone, Copy, Debug)]
pub struct Munched {
    /// The label of the rule. Where none matches, as at the end of the input, it is zero and the
    /// text is empty.
    pub label: usize,
    pub start: usize,
    pub end: usize,
    /// How far any scan has read for it.
    pub stop: usize,
}

/// The scanner of one lexer.
pub trait Munch: Sync + core::panic::RefUnwindSafe {
    /// The next token from `start` on.
    fn munch(&self, input: &[u8], start: usize, failures: &mut Option<Failures>) -> Munched;
}

/// A call for each token would cost as much as a short token, so this loop is compiled with the
/// lexer's direct code. The table loop and the failure memo are shared.
impl<S: Source<Tables = Rules<'static>>> Munch for S {
    #[inline]
    fn munch(&self, input: &[u8], mut start: usize, failures: &mut Option<Failures>) -> Munched {
        let (rules, mut stop) = (self.tables(), start);
        while rules.memo.is_none() || failures.is_none() {
            let attempt = match rules.trailing {
                Some(trailing) => trailing.attempt(input, start, failures),
                None => rules.scanner.attempt(input, start, false),
            };
            stop = stop.max(attempt.stop);
            if rules.memo.is_some() && attempt.overran() {
                break;
            } else if !rules.skips(attempt.label) {
                return Munched { label: attempt.label, start, end: attempt.end, stop };
            }
            start = attempt.end;
        }
        // With no pointer into the iterator leaving this function, it can live in registers.
        let mut known = failures.take();
        let munched = rules.munch_with_memo(input, start, &mut known);
        *failures = known;
        Munched { stop: stop.max(munched.stop), ..munched }
    }
}

impl Rules<'_> {
    /// The longest match from `start`, even if it is skipped.
    #[cfg_attr(specialized, inline(always))]
    pub(crate) fn attempt(
        &self,
        input: &[u8],
        start: usize,
        known: &mut Option<Failures>,
    ) -> Attempt {
        if let Some(trailing) = self.trailing {
            return trailing.attempt(input, start, known);
        }
        let mut attempt = Attempt { label: 0, end: start, stop: start };
        if self.memo.is_none() || known.is_none() {
            attempt = self.scanner.attempt(input, start, false);
        }
        if let Some(memo) = self.memo.filter(|_| known.is_some() || attempt.overran()) {
            memo.attempts(self.scanner, input, (start, false), known, |memoized, _| {
                attempt = memoized;
                None
            });
        }
        attempt
    }

    #[cfg_attr(specialized, inline(always))]
    pub(crate) fn has_memo(&self) -> bool {
        self.memo.is_some() || self.trailing.is_some_and(|trailing| trailing.memo.is_some())
    }

    #[inline]
    pub(crate) fn skips(&self, label: usize) -> bool {
        self.skipped.is_some_and(|skipped| skipped as usize == label)
    }

    #[cold]
    #[cfg_attr(specialized, inline(always))]
    fn munch_with_memo(&self, input: &[u8], start: usize, known: &mut Option<Failures>) -> Munched {
        let mut munched = Munched { label: 0, start, end: start, stop: start };
        let Some(memo) = self.memo else { return munched };
        memo.attempts(self.scanner, input, (start, false), known, |attempt, _| {
            munched = Munched {
                label: attempt.label,
                start: munched.end,
                end: attempt.end,
                stop: munched.stop.max(attempt.stop),
            };
            self.skips(attempt.label).then_some(attempt.end)
        });
        munched
    }
}
