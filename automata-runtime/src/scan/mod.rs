//! Scans: a DFA runs from one position and reports the labels of the states that it passes.
//!
//! Search, captures, sets and the lexer are all this one loop, with different [`Watcher`]s. A label
//! comes one symbol late, since assertions may need to see that symbol: it belongs to the position
//! *before* the symbol that led to the labelled state. The table's last column is the end of the
//! input.
//!
//! # The order of states
//!
//! | Below | The state is |
//! |---|---|
//! | 1 | dead |
//! | `finals` | one in which the scan is over |
//! | `specials` | one that skips (these come first), or one with a label to report |
//! | `labelled` | one whose label a later one is sure to replace |
//!
//! So the loop makes one comparison for each symbol, and most scans leave it only to finish.

mod direct;
mod doomed;
mod munch;

use direct::Walk;
pub use direct::{Guide, Walker};
pub use doomed::Cycles;
pub(crate) use doomed::{Doomed, Memo};
pub use munch::Rules;
pub(crate) use munch::{Munch, UNSETTLED};

use crate::table::{Column, Packed, StateId, Table};
use crate::vector::{self, Ranges};

#[derive(Clone, Copy, Debug)]
pub struct Scanner<'a> {
    pub table: Table<'a>,
    pub start: u32,
    /// Whether `start` reads the symbol before the scan to choose the true start state.
    pub looks_behind: bool,
    pub finals: u32,
    pub specials: u32,
    pub labelled: u32,
    pub labels: Packed<'a>,
    /// For each state that skips, `Ranges` of bytes on which it stays where it is.
    pub skips: &'a [u8],
    /// The bytes that each state has in `skips`.
    pub skip_size: u8,
}

/// What a scan does with the states that it enters.
pub(crate) trait Watcher {
    /// Whether a match may start anywhere, so that the scan outlives invalid UTF-8.
    const UNANCHORED: bool = false;

    /// Sees every state that was not skipped to, and the position of the symbol that led there.
    #[inline(always)]
    fn enter(&mut self, _state: StateId, _at: usize) {}

    /// Copies a register, where register 0 stands for the position `at`.
    #[inline(always)]
    fn assign(&mut self, _target: usize, _source: usize, _at: usize) {}

    /// Takes the label of a special state, which may be zero. Returns whether to stop.
    fn label(&mut self, label: usize, at: usize) -> bool;
}

/// Where a scan stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub state: StateId,
    pub at: usize,
}

/// The outcome of a scan from one starting position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    /// The last label. Zero if nothing matched.
    pub label: usize,
    /// Where the match ends or, if there is none, where the scan started.
    pub end: usize,
    /// How far the scan read.
    pub stop: usize,
}

impl Attempt {
    /// A scan may read this much in vain before it has to be remembered.
    const TOLERATED_OVERRUN: usize = 32;

    #[inline(always)]
    pub fn overran(&self) -> bool {
        self.stop.wrapping_sub(self.end) > Self::TOLERATED_OVERRUN
    }
}

/// Keeps the last label, or stops at the first.
struct Latest {
    attempt: Attempt,
    earliest: bool,
}

impl Watcher for Latest {
    #[inline(always)]
    fn label(&mut self, label: usize, at: usize) -> bool {
        if label != 0 {
            (self.attempt.label, self.attempt.end) = (label, at);
        }
        label != 0 && self.earliest
    }
}

impl Scanner<'_> {
    /// Drops the tables of loops that this target cannot run.
    pub const fn for_target(mut self) -> Self {
        if !vector::AVAILABLE {
            self.skips = &[];
        }
        self
    }

    pub(crate) const fn bytes(&self) -> usize {
        self.table.bytes() + self.labels.bytes.len() + self.skips.len()
    }

    #[inline(always)]
    pub(crate) fn end_of_input(&self) -> Column {
        self.table.column_from_end(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn begin(&self, haystack: &[u8], at: usize) -> Cursor {
        let mut state = self.table.state(self.start as usize);
        if self.looks_behind {
            let before = self.table.columns.before(haystack, at);
            state = self.table.next(state, before.unwrap_or(self.end_of_input()));
        }
        Cursor { state, at }
    }

    /// Finds the last label from `start`, or the `earliest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn attempt(
        &self,
        guide: &impl Guide,
        haystack: &[u8],
        start: usize,
        earliest: bool,
    ) -> Attempt {
        let mut latest =
            Latest { attempt: Attempt { label: 0, end: start, stop: start }, earliest };
        let attention = if earliest { self.labelled } else { self.specials };
        let stop = self.scan(guide, haystack, start, attention, &mut latest).at;
        Attempt { stop, ..latest.attempt }
    }

    /// Runs from `start` until the scan is over, and returns where that was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scan(
        &self,
        guide: &impl Guide,
        haystack: &[u8],
        start: usize,
        attention: u32,
        watcher: &mut impl Watcher,
    ) -> Cursor {
        let mut cursor = self.begin(haystack, start);
        let mut walk = Walk { scanner: self, haystack, cursor, last: start, attention, watcher };
        if let Some(state) = guide.lead(&mut walk) {
            return Cursor { state: self.table.state(state), at: walk.last };
        }
        if self.walk(haystack, &mut cursor, haystack.len(), attention, watcher) {
            cursor.state = self.finish(cursor, self.end_of_input(), watcher);
        }
        cursor
    }

    /// Reads symbols until it reaches or skips past `limit`, reporting the labels of states below
    /// `attention`. Returns false if the scan is over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn walk<W: Watcher>(
        &self,
        haystack: &[u8],
        cursor: &mut Cursor,
        limit: usize,
        attention: u32,
        watcher: &mut W,
    ) -> bool {
        let allowed = haystack.get(..limit).unwrap_or(haystack);
        while let Some(&byte) = allowed.get(cursor.at) {
            let at = cursor.at;
            let symbol = self.table.columns.symbol(byte, haystack, at);
            let state = self.table.next(cursor.state, symbol.column);
            watcher.enter(state, at);
            *cursor = Cursor { state, at: at + symbol.len };
            if state.is_below(attention) {
                if watcher.label(self.labels.get(state.index()), at) || state.is_below(self.finals)
                {
                    cursor.at = at;
                    return false;
                }
                cursor.at = self.skip(haystack, *cursor);
            }
            // What an assertion sees behind an invalid byte depends on more than that byte.
            if W::UNANCHORED && self.looks_behind && !symbol.is_valid {
                *cursor = self.begin(haystack, at + 1);
            }
        }
        true
    }

    /// Takes a last step, on a pseudo-symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn finish(
        &self,
        cursor: Cursor,
        column: Column,
        watcher: &mut impl Watcher,
    ) -> StateId {
        let state = self.table.next(cursor.state, column);
        watcher.enter(state, cursor.at);
        watcher.label(self.labels.get(state.index()), cursor.at);
        state
    }

    /// Passes over bytes that leave the state as it is, 16 at a time and without a branch to
    /// mispredict at the end of a short run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&self, haystack: &[u8], Cursor { state, mut at }: Cursor) -> usize {
        let size = usize::from(self.skip_size);
        let first = (state.index() - self.finals as usize) * size;
        let Some(rows) = self.skips.get(first..first + size).filter(|_| !self.skips.is_empty())
        else {
            return at;
        };
        // Ranges seldom go beyond ASCII, so in other scripts the vector would be wasted.
        if self.table.columns.reads_chars() && haystack.get(at).is_none_or(|byte| !byte.is_ascii())
        {
            return at;
        }
        let (ranges, long_run) = (Ranges { rows }, at + 128);
        while let Some(bytes) = haystack.get(at..).and_then(<[u8]>::first_chunk) {
            match ranges.outside(bytes) {
                0 if at == long_run => at = ranges.gallop(haystack, at + 16),
                0 => at += 16,
                outside => return at + outside.trailing_zeros() as usize,
            }
        }
        match haystack.last_chunk() {
            Some(bytes) => {
                let behind = (at + 16).wrapping_sub(haystack.len()) as u32;
                at + (ranges.outside(bytes) | 1 << 16).wrapping_shr(behind).trailing_zeros()
                    as usize
            }
            None => at,
        }
    }
}
