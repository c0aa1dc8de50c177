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
    /// Runs `scan` with registers, and gives its attempt the label of its rule.
    #[cfg_attr(optimized, inline(always))]
    fn attempt(&self, mut scan: impl FnMut(&mut [usize]) -> Attempt) -> Attempt {
        let mut attempt = Attempt { label: 0, end: 0, stop: 0 };
        self.registers.with(
            #[cfg_attr(optimized, inline(always))]
            |registers| attempt = scan(registers),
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
    /// The next token from `start` on, unless a scan has read so far in vain that it needs the memo.
    fn munch(&self, input: &[u8], start: usize) -> Option<Munched>;

    fn munch_with_memo(&self, input: &[u8], start: usize, known: &mut Option<Failures>) -> Munched;
}

impl dyn Munch {
    /// The next token from `start` on.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn next(&self, input: &[u8], start: usize, known: &mut Option<Failures>) -> Munched {
        if known.is_none()
            && let Some(munched) = self.munch(input, start)
        {
            return munched;
        }
        // With no pointer into the iterator leaving this function, it can live in registers, and
        // the optimizer can see which lexer it calls.
        let mut own = known.take();
        let munched = self.munch_with_memo(input, start, &mut own);
        *known = own;
        munched
    }
}

/// A call for each token would cost as much as a short token, so this loop is compiled with the
/// lexer's direct code. The table loop and the memo are shared.
impl<S: Source<Tables = Rules<'static>>> Munch for S {
    #[cfg_attr(optimized, inline(always))]
    fn munch(&self, input: &[u8], mut start: usize) -> Option<Munched> {
        let (rules, mut stop) = (self.tables(), start);
        loop {
            let attempt = rules.plain_attempt(input, start);
            stop = stop.max(attempt.stop);
            if rules.has_memo() && attempt.overran() {
                return None;
            } else if !rules.skips(attempt.label) {
                return Some(Munched { label: attempt.label, start, end: attempt.end, stop });
            }
            start = attempt.end;
        }
    }

    #[inline]
    fn munch_with_memo(&self, input: &[u8], start: usize, known: &mut Option<Failures>) -> Munched {
        let (rules, mut munched) =
            (self.tables(), Munched { label: 0, start, end: start, stop: start });
        while rules.has_memo() {
            let Attempt { label, end, stop } = rules.memoized_attempt(input, munched.end, known);
            munched = Munched { label, start: munched.end, end, stop: stop.max(munched.stop) };
            if !rules.skips(label) {
                break;
            }
        }
        munched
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
        if known.is_none() || !self.has_memo() {
            let attempt = self.plain_attempt(input, start);
            if !(self.has_memo() && attempt.overran()) {
                return attempt;
            }
        }
        self.memoized_attempt(input, start, known)
    }

    #[cfg_attr(optimized, inline(always))]
    fn plain_attempt(&self, input: &[u8], start: usize) -> Attempt {
        let Some(trailing) = self.trailing else {
            return self.scanner.attempt(input, start, false);
        };
        trailing.attempt(
            #[cfg_attr(optimized, inline(always))]
            |registers| trailing.tagged.attempt(input, start, registers),
        )
    }

    #[cold]
    #[cfg_attr(specialized, inline(always))]
    fn memoized_attempt(
        &self,
        input: &[u8],
        start: usize,
        known: &mut Option<Failures>,
    ) -> Attempt {
        let mut attempt = Attempt { label: 0, end: start, stop: start };
        if let Some(trailing @ Trailing { memo: Some(memo), .. }) = self.trailing {
            attempt = trailing.attempt(|registers| memo.attempt(input, start, registers, known));
        } else if let Some(memo) = self.memo {
            memo.attempts(self.scanner, input, (start, false), known, |memoized, _| {
                attempt = memoized;
                None
            });
        }
        attempt
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn has_memo(&self) -> bool {
        self.memo.is_some() || matches!(self.trailing, Some(Trailing { memo: Some(_), .. }))
    }

    #[inline]
    pub(crate) fn skips(&self, label: usize) -> bool {
        self.skipped.is_some_and(|skipped| skipped as usize == label)
    }
}
