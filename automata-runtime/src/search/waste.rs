//! Counts the bytes that attempts have read in vain, to decide when another engine is cheaper.

/// Each byte of progress through the haystack makes up for one wasted step. So the count is held as
/// the position at which all waste will have been made up for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waste {
    settled_at: usize,
}

impl Waste {
    pub const NONE: Waste = Waste { settled_at: 0 };

    /// The waste that is always tolerated.
    const SLACK: usize = 48;

    /// The steps that a failed attempt costs beyond its length: mostly one mispredicted branch.
    pub const ATTEMPT: usize = 4;

    /// The steps that a call of the prefilter costs.
    pub const CANDIDATE: usize = 16;

    /// The further steps that it costs to go back over a prefix of unknown length.
    pub const BACKING_UP: usize = 16;

    /// What is added when a search turns to the unanchored DFA, so that it stays there for a while.
    pub const SWITCH: usize = 2048;

    /// The engines that bound the worst case are about this many times as slow as a DFA.
    const SLOWDOWN: usize = 8;

    /// Adds `steps` that an attempt from `start` took in vain.
    #[inline]
    pub fn add(&mut self, start: usize, steps: usize) {
        self.settled_at = self.settled_at.max(start).saturating_add(steps);
    }

    /// Forgives half of the waste at `at`, where the unanchored DFA has gained nothing.
    #[inline]
    pub fn halve(&mut self, at: usize) {
        self.settled_at = self.settled_at.midpoint(at).min(self.settled_at);
    }

    #[inline]
    pub fn settled_at(self) -> usize {
        self.settled_at
    }

    /// Whether, at `at`, attempts have cost more than the unanchored DFA would have.
    #[inline]
    pub fn is_high(self, at: usize) -> bool {
        self.settled_at > at + Self::SLACK
    }

    /// Whether an attempt from `at` that wasted `steps` is one of many like it. As long as none is,
    /// the waste is within a constant multiple of the haystack's length.
    #[inline]
    pub fn is_excessive(self, at: usize, steps: usize) -> bool {
        self.is_high(at.saturating_add(steps.saturating_mul(Self::SLOWDOWN)))
    }
}
