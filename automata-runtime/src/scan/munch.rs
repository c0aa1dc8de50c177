//! The longest match from one position, for the lexer.

use super::{FailureMemo, Failures, Scanner};
use crate::source::Source;

/// A DFA in which the rules that have tokens are labelled from 1 on.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a> {
    pub scanner: &'a Scanner<'a>,
    pub memo: Option<&'a FailureMemo<'a>>,
    /// The one label of all rules whose text is passed over.
    pub skipped: Option<u32>,
}

/// The longest match that is not skipped.
#[derive(Clone, Copy, Debug)]
pub struct Munched {
    /// The label of the rule. Where none matches, as at the end of the input, it is zero and the
    /// text is empty.
    pub label: usize,
    pub start: usize,
    pub end: usize,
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
        let rules = self.tables();
        while rules.memo.is_none() || failures.is_none() {
            let attempt = rules.scanner.attempt(input, start, false);
            if rules.memo.is_some() && attempt.overran() {
                break;
            } else if !rules.skips(attempt.label) {
                return Munched { label: attempt.label, start, end: attempt.end };
            }
            start = attempt.end;
        }
        // With no pointer into the iterator leaving this function, it can live in registers.
        let mut known = failures.take();
        let munched = rules.munch_with_memo(input, start, &mut known);
        *failures = known;
        munched
    }
}

impl Rules<'_> {
    #[inline]
    fn skips(&self, label: usize) -> bool {
        self.skipped.is_some_and(|skipped| skipped as usize == label)
    }

    #[cold]
    #[cfg_attr(specialized, inline(always))]
    fn munch_with_memo(&self, input: &[u8], start: usize, known: &mut Option<Failures>) -> Munched {
        let mut munched = Munched { label: 0, start, end: start };
        let Some(memo) = self.memo else { return munched };
        memo.attempts(self.scanner, input, (start, false), known, |attempt, _| {
            munched = Munched { label: attempt.label, start: munched.end, end: attempt.end };
            self.skips(attempt.label).then_some(attempt.end)
        });
        munched
    }
}
