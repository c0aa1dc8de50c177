//! Direct code: the states of a small DFA as places in a function, as re2c and logos write them.
//!
//! A table loop learns each state from a load, so it waits for that load on every byte, and finds
//! out late that it mispredicted. In direct code the state is where the processor is. The macro
//! writes only the jumps, and calls of a [`Walker`] for the little that happens in each state. The
//! table loop stays the twin that answers the same.

use super::{Cursor, Scanner, Watcher};
use crate::table::{CharMap, Column, Columns};
use crate::utf8;

/// The direct code of one scanner, if it has any.
pub trait Guide {
    /// Takes `walker` through a whole scan and returns the last state. Without direct code it does
    /// nothing.
    #[inline(always)]
    fn lead(&self, _walker: &mut impl Walker) -> Option<usize> {
        None
    }
}

/// No direct code.
impl Guide for () {}

/// A scan, as direct code sees it.
pub trait Walker {
    /// The state that the scan starts in.
    fn start(&self) -> usize;

    /// Reads a byte, or the end of the input.
    fn read(&mut self) -> Option<u8>;

    /// Reads the rest of the character whose first byte was just read, and returns where it leads
    /// from `state`. Characters of two bytes are always decoded inline, and all are if `INLINE`.
    fn finish_char<const INLINE: bool>(&mut self, state: usize) -> usize;

    /// Reports the label of `state`. Returns whether to stop.
    fn report(&mut self, state: usize, label: usize) -> bool;

    /// Copies a register. Register 0 stands for the position.
    fn assign(&mut self, target: usize, source: usize);

    /// Passes over bytes that leave `state` as it is.
    fn skip(&mut self, state: usize);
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
    fn read(&mut self) -> Option<u8> {
        self.last = self.cursor.at;
        self.cursor.at += 1;
        self.haystack.get(self.last).copied()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_char<const INLINE: bool>(&mut self, state: usize) -> usize {
        let table = &self.scanner.table;
        let Columns::Chars(map) = &table.columns else { return 0 };
        let short =
            utf8::decode_two(self.haystack, self.last).and_then(|code| map.of_low_char(code));
        let (column, len) = match short {
            Some(column) => (column, 2),
            None if INLINE => char_inline(map, self.haystack, self.last),
            None => char_by_call(map, self.haystack, self.last),
        };
        self.cursor.at = self.last + len;
        table.next(table.state(state), column).index()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn report(&mut self, state: usize, label: usize) -> bool {
        state < self.attention as usize && self.watcher.label(label, self.last)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn assign(&mut self, target: usize, source: usize) {
        self.watcher.assign(target, source, self.last);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&mut self, state: usize) {
        let state = self.scanner.table.state(state);
        self.cursor.at = self.scanner.skip(self.haystack, Cursor { state, at: self.cursor.at });
    }
}

#[inline(never)]
fn char_by_call(map: &CharMap<'_>, haystack: &[u8], at: usize) -> (Column, usize) {
    char_inline(map, haystack, at)
}

#[inline(always)]
fn char_inline(map: &CharMap<'_>, haystack: &[u8], at: usize) -> (Column, usize) {
    let symbol = map.symbol(haystack, at);
    (symbol.column, symbol.len)
}
