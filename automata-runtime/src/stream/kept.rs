//! What a stream keeps beyond its place in the input. A microcontroller keeps less.

use crate::search::{Capture, History};

/// The state for large pieces, most of which the ordinary search reads.
#[derive(Clone)]
pub(super) struct Bulk {
    /// Those of a pattern, with their direct code.
    pub groups: Option<&'static dyn Capture>,
    /// Every match that starts before this position is settled.
    pub settled: usize,
    /// How many bytes have come since the frontier was last looked for from the end.
    pub fresh: usize,
    pub history: History,
}

#[cfg(not(microcontroller))]
#[derive(Clone)]
pub(super) struct Kept(Bulk);

#[cfg(not(microcontroller))]
impl Kept {
    pub const fn new(groups: Option<&'static dyn Capture>) -> Kept {
        Kept(Bulk { groups, settled: 0, fresh: 0, history: History::new() })
    }

    #[inline]
    pub fn bulk(&mut self) -> Option<&mut Bulk> {
        Some(&mut self.0)
    }

    /// Runs `work` with the history. Without a memo, all that it holds serves only speed.
    #[inline]
    pub fn with_history<T>(&mut self, _has_memo: bool, work: impl FnOnce(&mut History) -> T) -> T {
        work(&mut self.0.history)
    }
}

/// What the memo knows about its first 32 states.
#[cfg(microcontroller)]
#[derive(Clone)]
pub(super) struct Kept {
    at: usize,
    states: [usize; crate::bits::words(32)],
}

#[cfg(microcontroller)]
impl Kept {
    pub const fn new(_: Option<&'static dyn Capture>) -> Kept {
        Kept { at: 0, states: [0; _] }
    }

    #[inline]
    pub fn bulk(&mut self) -> Option<&mut Bulk> {
        None
    }

    #[cfg_attr(specialized, inline(always))]
    pub fn with_history<T>(&mut self, has_memo: bool, work: impl FnOnce(&mut History) -> T) -> T {
        let mut history = History::new();
        if has_memo && self.states.iter().any(|&word| word != 0) {
            let failures =
                history.failures.insert(crate::scan::Failures { at: self.at, states: [0; _] });
            crate::bits::copy(&self.states, &mut failures.states);
            *self = Kept::new(None);
        }
        let result = work(&mut history);
        if let Some(failures) = history.failures.as_ref().filter(|_| has_memo) {
            self.at = failures.at;
            crate::bits::copy(&failures.states, &mut self.states);
        }
        result
    }
}
