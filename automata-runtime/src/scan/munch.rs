//! The longest match from one position, for the lexer.

use super::{Cycles, Doomed, Memo, Scanner};
use crate::source::Source;

/// The rules that have tokens are labelled from 1 on.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a> {
    pub scanner: &'a Scanner<'a>,
    pub cycles: Option<&'a Cycles<'a>>,
    /// The label of every rule whose text is passed over, or `u32::MAX` if there is none.
    pub skipped: u32,
}

impl Rules<'_> {
    /// The bytes of all tables.
    pub const fn bytes(&self) -> usize {
        self.scanner.bytes() + if let Some(cycles) = self.cycles { cycles.bytes() } else { 0 }
    }

    /// The words of scratch space that a scan may take on the stack.
    pub const fn scratch_words(&self) -> usize {
        if let Some(cycles) = self.cycles { cycles.scratch_words() } else { 0 }
    }
}

/// A token: its label, its start and its end. Where no rule matches, as at the end of the input, it
/// is empty and its label is zero.
pub(crate) type Token = (usize, usize, usize);

/// The label of a token that is not known yet, because its scan overran.
pub(crate) const UNSETTLED: usize = usize::MAX - 1;

/// The scanner of one lexer.
pub(crate) trait Munch: Sync + core::panic::RefUnwindSafe {
    /// The next token from `start` on that is not skipped, or the start of an [`UNSETTLED`] one.
    fn munch(&self, input: &[u8], start: usize) -> Token;

    /// The same while states are doomed, or after an unsettled token. It is always settled.
    fn munch_carefully(&self, input: &[u8], start: usize, memo: &mut Memo) -> Token;
}

impl<S: Source<Tables = Rules<'static>>> Munch for S {
    #[inline]
    fn munch(&self, input: &[u8], mut start: usize) -> Token {
        let Rules { scanner, cycles, skipped } = *self.tables();
        loop {
            let attempt = scanner.attempt(self, input, start, false);
            if cycles.is_some() && attempt.overran() {
                return (UNSETTLED, start, start);
            } else if attempt.label != skipped as usize {
                return (attempt.label, start, attempt.end);
            }
            start = attempt.end;
        }
    }

    #[cold]
    #[inline(never)]
    fn munch_carefully(&self, input: &[u8], mut start: usize, memo: &mut Memo) -> Token {
        self.with_scratch(
            #[inline(always)]
            |scratch| {
                let Rules { scanner, cycles: Some(cycles), skipped } = *self.tables() else {
                    return (0, start, start);
                };
                let mut doomed = Doomed::new(scanner, cycles, input, Some(memo), scratch);
                loop {
                    let attempt = doomed.attempt(start, false);
                    if attempt.label != skipped as usize {
                        doomed.save(memo);
                        return (attempt.label, start, attempt.end);
                    }
                    start = attempt.end;
                }
            },
        )
    }
}
