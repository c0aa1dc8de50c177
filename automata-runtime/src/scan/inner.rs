//! The inner loops of scans that all patterns share.
//!
//! They take only the usual steps: on a symbol that is looked up without a call, to a state that needs no
//! attention. So all that they need stays in registers. Every other step is left to the caller,
//! whose own loop can take any step and is their plain twin.

use super::{Cursor, Scanner, Visitor};
use crate::table::{Packed, StateId, Symbol, successor};

impl Scanner<'_> {
    /// Moves `cursor` forward. If it has looked up the step that it stops before, it gives that.
    /// Characters that need the trie stop it unless it `USES_TRIE`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn inner_loop<const USES_TRIE: bool>(
        &self,
        haystack: &[u8],
        cursor: &mut Cursor,
        attention: u32,
        visitor: &mut impl Visitor,
    ) -> Option<(StateId, Symbol)> {
        match self.cells.bits {
            _ if cfg!(microcontroller) => None,
            8 => self.forward::<8, USES_TRIE>(haystack, cursor, attention, visitor),
            16 => self.forward::<16, USES_TRIE>(haystack, cursor, attention, visitor),
            _ => None,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn forward<const BITS: u8, const USES_TRIE: bool>(
        &self,
        haystack: &[u8],
        cursor: &mut Cursor,
        attention: u32,
        visitor: &mut impl Visitor,
    ) -> Option<(StateId, Symbol)> {
        let (cells, states) = (Packed { bits: BITS, ..self.cells }, self.states);
        let (classes, Cursor { mut state, mut at }) = (self.classes.short_cuts(), *cursor);
        let step = loop {
            let Some(&byte) = haystack.get(at) else { break None };
            if let Some(symbol) = classes.of_byte(byte) {
                let next = successor(&cells, states, state, symbol.class);
                if next.is_below(attention) {
                    break Some((next, symbol));
                }
                visitor.enter(next, at);
                (state, at) = (next, at + 1);
            } else if let Some(symbol) = classes.of_pair(haystack, at) {
                let next = successor(&cells, states, state, symbol.class);
                // Vectors do not pass over these characters, so acceleration is no reason to stop.
                let stays = next == state && next.is_below(self.accelerated);
                if next.is_below(attention) && !stays {
                    break Some((next, symbol));
                }
                visitor.enter(next, at);
                (state, at) = (next, at + 2);
            } else if USES_TRIE && let Some(symbol) = self.classes.by_shared_trie(haystack, at) {
                let next = successor(&cells, states, state, symbol.class);
                if next.is_below(attention) && !(next == state && next.is_below(self.accelerated)) {
                    break Some((next, symbol));
                }
                visitor.enter(next, at);
                (state, at) = (next, at + symbol.len);
            } else {
                break None;
            }
        };
        *cursor = Cursor { state, at };
        step
    }

    /// A scan for as long as its symbols are looked up directly and vectors cannot help. Most scans
    /// are over by then, and it says whether this one is.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn short_scan(
        &self,
        haystack: &[u8],
        cursor: &mut Cursor,
        attention: u32,
        visitor: &mut impl Visitor,
    ) -> bool {
        // Direct code has gone as far, unless there are characters of two bytes to look up.
        if self.direct.is_some() && !self.classes.short_cuts().has_pairs() {
            return false;
        }
        while let Some((state, symbol)) =
            self.inner_loop::<false>(haystack, cursor, attention, visitor)
        {
            let (is_final, at) = (state.is_below(self.finals), cursor.at + symbol.len);
            if !is_final && state.is_below(self.accelerated) && self.may_skip(haystack, at) {
                break;
            }
            visitor.enter(state, cursor.at);
            if visitor.label(self.labels.get(state.index()), cursor.at) || is_final {
                cursor.state = state;
                return true;
            }
            *cursor = Cursor { state, at };
        }
        false
    }

    /// Moves `cursor` backward, but not below `floor`.
    #[inline]
    pub(super) fn inner_loop_backward(
        &self,
        haystack: &[u8],
        floor: usize,
        cursor: &mut Cursor,
        attention: u32,
    ) {
        match self.cells.bits {
            _ if cfg!(microcontroller) => {}
            8 => self.backward::<8>(haystack, floor, cursor, attention),
            16 => self.backward::<16>(haystack, floor, cursor, attention),
            _ => {}
        }
    }

    #[inline]
    fn backward<const BITS: u8>(
        &self,
        haystack: &[u8],
        floor: usize,
        cursor: &mut Cursor,
        attention: u32,
    ) {
        let (cells, classes) = (Packed { bits: BITS, ..self.cells }, self.classes.short_cuts());
        for &byte in haystack.get(floor..cursor.at).unwrap_or_default().iter().rev() {
            let Some(symbol) = classes.of_byte(byte) else { break };
            let state = successor(&cells, self.states, cursor.state, symbol.class);
            if state.is_below(attention) {
                break;
            }
            *cursor = Cursor { state, at: cursor.at - 1 };
        }
    }
}
