//! Direct code: the states of a small DFA as places in a function, as re2c and logos write them.
//!
//! A table loop learns each state from a load, so it waits for that load on every byte, and finds out
//! late that it mispredicted. In direct code the state is where the processor is. The macro writes
//! only the jumps. What happens in a state is still the table loop's code, in [`Walker`], inlined
//! with the state as a constant; and the table loop stays the twin that answers the same.

use super::{Cursor, Scanner, Watcher};

/// The direct code of one scanner, if it has any.
pub trait Guide {
    /// Takes `walker` through a whole scan. Without direct code it does nothing, and returns false.
    #[inline(always)]
    fn lead(&self, _walker: &mut impl Walker) -> bool {
        false
    }
}

/// No direct code.
impl Guide for () {}

/// A scan, as direct code sees it.
pub trait Walker {
    /// The state that the scan starts in.
    fn start(&self) -> usize;

    /// Does all that is due on entering `state`. Returns false if the scan is over.
    fn enter(&mut self, state: usize) -> bool;

    /// Reads a byte, or the end of the input.
    fn read(&mut self) -> Option<u8>;

    /// Reads the rest of the character whose first byte was just read, and returns where it leads
    /// from `state`.
    fn finish_char(&mut self, state: usize) -> usize;
}

pub(super) struct Walk<'a, W> {
    pub scanner: &'a Scanner<'a>,
    pub haystack: &'a [u8],
    /// The start state, and the position of the next symbol.
    pub cursor: Cursor,
    /// The position of the last symbol.
    pub last: usize,
    pub attention: u32,
    pub watcher: &'a mut W,
}

impl<W: Watcher> Walker for Walk<'_, W> {
    #[inline(always)]
    fn start(&self) -> usize {
        self.cursor.state.index()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, state: usize) -> bool {
        let mut cursor = Cursor { state: self.scanner.table.state(state), at: self.cursor.at };
        self.watcher.enter::<true>(cursor.state, self.last);
        let goes_on = self.scanner.attend(
            self.haystack,
            &mut cursor,
            self.last,
            self.attention,
            self.watcher,
        );
        self.cursor.at = cursor.at;
        goes_on
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self) -> Option<u8> {
        self.last = self.cursor.at;
        self.cursor.at += 1;
        self.haystack.get(self.last).copied()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_char(&mut self, state: usize) -> usize {
        let table = &self.scanner.table;
        let Some(symbol) = table.columns.after(self.haystack, self.last) else { return 0 };
        self.cursor.at = self.last + symbol.len;
        table.next(table.state(state), symbol.column).index()
    }
}
