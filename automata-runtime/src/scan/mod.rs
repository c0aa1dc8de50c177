//! Scans: a DFA runs from one position and reports the labels of the states that it passes.
//!
//! Search, captures, sets and the lexer are all this one loop, with different [`Visitor`]s. A label
//! comes one symbol late, since assertions may need to see that symbol: it belongs to the position
//! *before* the symbol that led to the labelled state. The end of the input is read as one more
//! class.
//!
//! # The order of states
//!
//! | Below | The state is |
//! |---|---|
//! | 1 | dead |
//! | `finals` | one in which the scan is over |
//! | `accelerated` | one that passes over runs of bytes with vectors |
//! | `specials` | one with a label to report |
//! | `labelled` | one whose label a later one is sure to replace |
//!
//! So the loop makes one comparison for each symbol, and most scans leave it only to finish.

mod accelerate;
mod attempt;
mod inner;
mod memo;
mod munch;
mod reverse;

pub use accelerate::skip_run;
pub(crate) use attempt::Attempt;
pub use attempt::Verdict;
pub use memo::FailureMemo;
pub(crate) use memo::Failures;
pub(crate) use munch::{Munch, Munched};
pub use munch::{Rules, Trailing};
pub(crate) use reverse::Start;

use crate::table::{self, Class, Classes, Packed, StateId};

/// The states of a small DFA as places in a generated function, as re2c and logos write them.
///
/// A table loop learns each state from a load, so it waits for that load on every byte, and finds
/// out late that it mispredicted. In direct code the state is where the processor is.
///
/// It takes a haystack, a position, a start state and registers. It gives the position of the last
/// symbol and a final state; or, at what it has no code for, such as a character outside ASCII, the
/// position and the state from which the table loop goes on. A tagged DFA makes its moves in the
/// registers, and that of a set flags its patterns there. Any other writes its last label and that
/// label's position to the first two.
pub type DirectCode = fn(&[u8], usize, usize, &mut [usize]) -> (usize, usize);

#[derive(Clone, Copy, Debug)]
pub struct Scanner<'a> {
    pub classes: &'a Classes<'a>,
    /// A column of `states` successors for each class, the pseudo-classes included.
    pub cells: Packed<'a>,
    pub states: u32,
    pub start: u32,
    /// Whether `start` reads the symbol before the scan to choose the true start state.
    pub looks_behind: bool,
    /// The states from this one on read a symbol further back and choose again.
    pub first_backward: Option<u32>,
    pub finals: u32,
    pub accelerated: u32,
    pub specials: u32,
    pub labelled: u32,
    pub labels: Packed<'a>,
    /// For each accelerated state, `Ranges` of bytes on which it stays where it is.
    pub skips: &'a [u8],
    /// The bytes that each state has in `skips`.
    pub skip_size: u8,
    pub direct: Option<DirectCode>,
}

/// What a scan does with the states that it enters.
pub(crate) trait Visitor {
    /// Whether a match may start anywhere, so that the scan outlives invalid UTF-8.
    const UNANCHORED: bool = false;

    /// Sees every state that was not skipped to, and the position of the symbol that led there.
    #[inline]
    fn enter(&mut self, _state: StateId, _at: usize) {}

    /// Takes the label of a special state, which may be zero. Returns whether to stop.
    fn label(&mut self, label: usize, at: usize) -> bool;
}

/// Where a scan stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub state: StateId,
    pub at: usize,
}

impl Scanner<'_> {
    #[inline]
    pub(crate) fn state(&self, index: usize) -> StateId {
        StateId::below(self.states, index)
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn next(&self, state: StateId, class: Class) -> StateId {
        table::successor(&self.cells, self.states, state, class)
    }

    /// A scan that has yet to read the symbol at `at`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn begin(&self, haystack: &[u8], at: usize) -> Cursor {
        let mut state = self.state(self.start as usize);
        if self.looks_behind {
            let mut back = at;
            loop {
                let symbol = self.classes.before(haystack, back);
                state = self.next(state, symbol.class);
                if self.first_backward.is_none_or(|first| state.is_below(first)) {
                    break;
                }
                back = back.wrapping_sub(symbol.len.max(1));
            }
        }
        Cursor { state, at }
    }

    /// Runs the direct code, if there is any, from the beginning of a scan.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn run_direct(
        &self,
        haystack: &[u8],
        cursor: Cursor,
        registers: &mut [usize],
    ) -> Cursor {
        let Some(code) = self.direct else { return cursor };
        let (at, state) = code(haystack, cursor.at, cursor.state.index(), registers);
        Cursor { state: self.state(state), at }
    }

    /// Runs until the scan is over, and returns where that was.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn run(
        &self,
        haystack: &[u8],
        mut cursor: Cursor,
        attention: u32,
        visitor: &mut impl Visitor,
    ) -> Cursor {
        if self.walk(haystack, &mut cursor, haystack.len(), attention, visitor) {
            cursor.state = self.finish(cursor, self.classes.edge(), visitor);
        }
        cursor
    }

    /// Reads symbols until it reaches or skips past `limit`, reporting the labels of states below
    /// `attention`. Returns false if the scan is over.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn walk<V: Visitor>(
        &self,
        haystack: &[u8],
        cursor: &mut Cursor,
        limit: usize,
        attention: u32,
        visitor: &mut V,
    ) -> bool {
        let (classes, allowed) = (self.classes, haystack.get(..limit).unwrap_or(haystack));
        loop {
            let step = self.inner_loop::<true>(allowed, cursor, attention, visitor);
            let at = cursor.at;
            let Some(&byte) = allowed.get(at) else { return true };
            let (state, symbol) = if let Some(step) = step {
                step
            } else {
                let symbol = classes.symbol(byte, haystack, at);
                (self.next(cursor.state, symbol.class), symbol)
            };
            visitor.enter(state, at);
            *cursor = Cursor { state, at: at + symbol.len };
            if state.is_below(attention) {
                if visitor.label(self.labels.get(state.index()), at) || state.is_below(self.finals)
                {
                    cursor.at = at;
                    return false;
                }
                cursor.at = self.skip_forward(haystack, *cursor);
            }
            // What an assertion sees behind an invalid byte depends on more than that byte.
            if V::UNANCHORED
                && self.looks_behind
                && !byte.is_ascii()
                && classes.is_invalid(symbol.class)
            {
                *cursor = self.begin(haystack, at + symbol.len);
            }
        }
    }

    /// Takes a last step, on a pseudo-class.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn finish(
        &self,
        cursor: Cursor,
        class: Class,
        visitor: &mut impl Visitor,
    ) -> StateId {
        let state = self.next(cursor.state, class);
        visitor.enter(state, cursor.at);
        visitor.label(self.labels.get(state.index()), cursor.at);
        state
    }
}
