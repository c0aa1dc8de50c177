//! What an iterator passes from one search to the next.

use super::repeat::Pending;
use super::{Span, Waste};
use crate::scan::Failures;
use crate::vector;

/// What an iterator learns about a haystack.
#[derive(Clone, Debug)]
pub struct History {
    pub(super) waste: Waste,
    pub(crate) failures: Option<Failures>,
    pub(super) pending: Pending,
}

impl History {
    #[inline]
    pub(crate) const fn new() -> History {
        History { waste: Waste::NONE, failures: None, pending: Pending::NONE }
    }

    /// Counts the `steps` that an attempt from `start` took in vain, and says whether it is one of so
    /// many that a memo must learn from it.
    #[inline]
    pub(crate) fn calls_for_memo(&mut self, start: usize, steps: usize) -> bool {
        let is_excessive = self.waste.is_excessive(start, steps);
        self.waste.add(start, steps);
        is_excessive
    }

    /// Forgets what it knows, since the haystack has changed.
    #[inline]
    pub(crate) fn forget(&mut self) {
        (self.waste, self.failures, self.pending) = (Waste::NONE, None, Pending::NONE);
    }

    /// Forgets the matches found ahead of time, since the haystack has grown.
    #[inline]
    pub(crate) fn forget_pending(&mut self) {
        self.pending = Pending::NONE;
    }

    /// The next match, if the last search has found it ahead of time.
    #[inline]
    pub(crate) fn next_pending(&mut self) -> Option<Span> {
        if vector::AVAILABLE { self.pending.pop() } else { None }
    }
}
