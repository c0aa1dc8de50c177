//! Streaming: a DFA fed a byte or a chunk at a time.

use core::fmt;

use super::Dfa;
use crate::table::{CharMap, Columns, StateId};
use crate::utf8;

/// A [`Dfa`] part of the way through an input. Chunks may split a character.
///
/// ```
/// let date = automata_regex::regex_dfa!("[0-9]{4}-[0-9]{2}-[0-9]{2}", syntax = rust);
/// let mut run = date.start();
/// run.push(b'2');
/// run.feed(b"026-");
/// assert!(!run.is_accepting() && !run.is_dead());
/// run.feed("12-20");
/// assert!(run.is_accepting());
/// run.push(b'!');
/// assert!(run.is_dead());
/// run.reset();
/// assert!(!run.is_dead());
/// ```
#[derive(Clone, Copy)]
pub struct Run {
    dfa: Dfa,
    state: StateId,
    partial: Partial,
}

/// The start of a character, as the range of code points that it could still become.
#[derive(Clone, Copy)]
struct Partial {
    /// The bits so far, with zeros for those to come.
    code: u32,
    /// The least code point that needs this many bytes.
    least: u32,
    missing: u8,
}

impl Partial {
    const NONE: Partial = Partial { code: 0, least: 0, missing: 0 };

    /// Adds a byte outside ASCII, unless it cannot stand here.
    #[inline]
    fn with(self, byte: u8) -> Option<Partial> {
        let (missing, least, bits) = match (self.missing, byte) {
            (1.., 0x80..=0xBF) => (self.missing - 1, self.least, byte & 0x3F),
            (0, 0xC2..=0xDF) => (1, 0x80, byte & 0x1F),
            (0, 0xE0..=0xEF) => (2, 0x800, byte & 0xF),
            (0, 0xF0..=0xF4) => (3, 0x1_0000, byte & 7),
            _ => return None,
        };
        Some(Partial { code: self.code | u32::from(bits) << (6 * missing), least, missing })
    }

    fn is_char(self, code: u32) -> bool {
        code >= self.least && char::from_u32(code).is_some()
    }
}

impl Run {
    #[inline]
    pub(super) const fn new(dfa: Dfa) -> Run {
        Run { dfa, state: dfa.whole.start(), partial: Partial::NONE }
    }

    /// Reads one byte.
    #[cfg_attr(optimized, inline(always))]
    pub fn push(&mut self, byte: u8) {
        let table = &self.dfa.whole.table;
        match &table.columns {
            Columns::Chars(map) if !byte.is_ascii() || self.partial.missing > 0 => {
                self.push_partial(map, byte)
            }
            columns => self.state = table.next(self.state, columns.of_byte(byte)),
        }
    }

    #[inline]
    fn push_partial(&mut self, map: &CharMap<'_>, byte: u8) {
        (self.state, self.partial) = match self.partial.with(byte) {
            Some(partial) if partial.missing > 0 => (self.state, partial),
            Some(whole) if whole.is_char(whole.code) => {
                (self.dfa.whole.table.next(self.state, map.of_char(whole.code)), Partial::NONE)
            }
            _ => (StateId::DEAD, Partial::NONE),
        };
    }

    /// Reads a chunk, as fast as [`Dfa::accepts`] would.
    #[cfg_attr(optimized, inline(always))]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        let (mut chunk, mut tail): (&[u8], &[u8]) = (chunk.as_ref(), &[]);
        if self.dfa.whole.table.columns.reads_chars() {
            while let ([byte, rest @ ..], 1..) = (chunk, self.partial.missing) {
                self.push(*byte);
                chunk = rest;
            }
            (chunk, tail) = utf8::split_unfinished(chunk);
        }
        self.state = self.dfa.loops.advance(self.state, chunk);
        tail.iter().for_each(|&byte| self.push(byte));
    }

    /// Whether the input so far is in the language.
    #[must_use]
    #[inline]
    pub const fn is_accepting(&self) -> bool {
        self.dfa.whole.is_accepting(self.state) && self.partial.missing == 0
    }

    /// Whether no continuation of the input so far can be accepted.
    #[must_use]
    #[inline]
    pub fn is_dead(&self) -> bool {
        match &self.dfa.whole.table.columns {
            Columns::Chars(map) if self.partial.missing > 0 => !self.can_finish_char(map),
            _ => self.state.is_dead(),
        }
    }

    /// Whether some character that begins as the unfinished one leads to a live state.
    fn can_finish_char(&self, map: &CharMap<'_>) -> bool {
        let Partial { code, missing, .. } = self.partial;
        let is_live =
            |code: u32| !self.dfa.whole.table.next(self.state, map.of_char(code)).is_dead();
        // Validity changes only between blocks, and a block like the one before it has nothing new.
        let mut previous = None;
        let blocks = (0..1 << (6 * (missing - 1))).map(|index: u32| code + 64 * index);
        blocks
            .filter(|&first| {
                self.partial.is_char(first)
                    && (first < map.direct.len() as u32
                        || previous.replace(map.trie.block(first)) != Some(map.trie.block(first)))
            })
            .any(|first| (first..first + 64).any(is_live))
    }

    /// Goes back to the start, for a new input.
    #[inline]
    pub const fn reset(&mut self) {
        *self = Run::new(self.dfa);
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run")
            .field("accepting", &self.is_accepting())
            .field("dead", &self.is_dead())
            .finish()
    }
}
