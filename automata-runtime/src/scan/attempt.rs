//! Attempts: scans of an anchored DFA, which find the match that starts at one position.

use super::{Cursor, Scanner, Visitor};

/// What the label of a DFA for one pattern says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    NoMatch = 0,
    Match = 1,
    /// The scan has reached a state that was left out of the DFA, which would have been too large.
    Undecided = 2,
}

impl Verdict {
    #[inline]
    pub(crate) fn of(label: usize) -> Verdict {
        match label {
            0 => Verdict::NoMatch,
            1 => Verdict::Match,
            _ => Verdict::Undecided,
        }
    }
}

/// The outcome of a scan from one starting position.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    /// The last label. Zero if nothing matched.
    pub label: usize,
    /// Where the match ends or, if there is none, where the scan started.
    pub end: usize,
    /// How far the scan read.
    pub stop: usize,
}

impl Attempt {
    /// A scan may read this much in vain without putting linear time at risk.
    const TOLERATED_OVERRUN: usize = 32;

    /// The bytes that the scan read in vain.
    #[inline]
    pub fn overrun(&self) -> usize {
        self.stop.wrapping_sub(self.end)
    }

    #[inline]
    pub fn overran(&self) -> bool {
        self.overrun() > Self::TOLERATED_OVERRUN
    }
}

/// Keeps the last label, or stops at the first.
struct LastLabel {
    label: usize,
    end: usize,
    earliest: bool,
}

impl Visitor for LastLabel {
    #[inline]
    fn label(&mut self, label: usize, at: usize) -> bool {
        if label != 0 {
            (self.label, self.end) = (label, at);
        }
        label != 0 && self.earliest
    }
}

impl Scanner<'_> {
    /// Finds the last label of the scan from `start`, or the `earliest`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn attempt(&self, haystack: &[u8], start: usize, earliest: bool) -> Attempt {
        let (mut cursor, mut last) = (self.begin(haystack, start), [0, start]);
        // Direct code stops only in final states.
        if self.direct.is_some() && (!earliest || self.has_only_final_labels()) {
            cursor = self.run_direct(haystack, cursor, &mut last);
            if cursor.state.is_below(self.finals) {
                return Attempt { label: last[0], end: last[1], stop: cursor.at };
            }
        }
        let mut last = LastLabel { label: last[0], end: last[1], earliest };
        let attention = if earliest { self.labelled } else { self.specials };
        if self.short_scan(haystack, &mut cursor, attention, &mut last) {
            return Attempt { label: last.label, end: last.end, stop: cursor.at };
        }
        self.attempt_by_table(haystack, cursor, last)
    }

    #[cfg_attr(specialized, inline(always))]
    fn attempt_by_table(&self, haystack: &[u8], cursor: Cursor, mut last: LastLabel) -> Attempt {
        let attention = if last.earliest { self.labelled } else { self.specials };
        let stop = self.run(haystack, cursor, attention, &mut last).at;
        Attempt { label: last.label, end: last.end, stop }
    }

    #[inline]
    pub(crate) fn has_only_final_labels(&self) -> bool {
        self.labels.len() <= self.finals as usize
    }
}
