//! The longest match from one position, for the lexer.

use super::{Cycles, Doomed, Memo, Scanner};
use crate::source::{Lend, Source};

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

/// Where a lexer stands in its input.
#[derive(Clone, Debug)]
pub(crate) struct Position {
    /// Where the last token starts.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
    doomed: Memo,
}

impl Position {
    pub const START: Position = Position { start: 0, end: 0, doomed: Memo::EMPTY };
}

/// The scanner of one lexer.
pub(crate) trait Munch: Sync + core::panic::RefUnwindSafe {
    /// Moves `position` to the next token that is not skipped, and returns its label. Where no rule
    /// matches, as at the end of the input, the token is empty and the label is zero.
    fn munch(&self, input: &[u8], position: &mut Position) -> usize;
}

impl<S: Source<Tables = Rules<'static>>> Munch for S {
    #[inline]
    fn munch(&self, input: &[u8], position: &mut Position) -> usize {
        let Rules { scanner, cycles, skipped } = *self.tables();
        let mut start = position.end;
        loop {
            let fast = (cycles.is_none() || position.doomed.is_empty()).then(
                #[inline(always)]
                || scanner.attempt(input, start, false),
            );
            let (label, end) = match (fast, cycles) {
                (Some(attempt), None) => (attempt.label, attempt.end),
                (Some(attempt), _) if !attempt.overran() => (attempt.label, attempt.end),
                _ => munch_carefully(self, input, start, &mut position.doomed),
            };
            if label != skipped as usize {
                (position.start, position.end) = (start, end);
                return label;
            }
            start = end;
        }
    }
}

#[cold]
#[inline(never)]
fn munch_carefully<S: Source<Tables = Rules<'static>>>(
    source: &S,
    input: &[u8],
    start: usize,
    memo: &mut Memo,
) -> (usize, usize) {
    let mut token = (0, start);
    source.lend(&mut |scratch| {
        if let Rules { scanner, cycles: Some(cycles), .. } = *source.tables() {
            let mut doomed = Doomed::new(scanner, cycles, input, Some(memo), scratch);
            let attempt = doomed.attempt(start, false);
            doomed.save(memo);
            token = (attempt.label, attempt.end);
        }
    });
    token
}
