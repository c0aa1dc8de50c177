//! The positions where a match may start.

use super::Host;
use crate::prefilter::{self, Window};
use crate::utf8;

/// The end of the last window that was found at some cost.
///
/// A search may leave a window and come back to it many times. Finding it again each time would be
/// quadratic.
#[derive(Clone, Copy, Default)]
pub(super) struct Horizon(usize);

impl Horizon {
    /// What is left of the last window from `at` on, or else the one that `find` gives.
    #[inline(always)]
    pub fn rest_or(&mut self, at: usize, find: impl FnOnce() -> Option<Window>) -> Option<Window> {
        if self.covers(at) {
            return Some(Window::new(at, self.0 - 1));
        }
        find().inspect(|window| self.0 = window.last + 1)
    }

    #[inline(always)]
    pub fn covers(self, at: usize) -> bool {
        at < self.0
    }
}

/// The next starting positions from `at` on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn window(
    host: &impl Host,
    haystack: &[u8],
    mut at: usize,
    horizon: &mut Horizon,
) -> Option<Window> {
    let search = host.search();
    if search.anchored {
        (at == 0).then_some(Window::new(0, 0))
    } else if search.prefilter.is_some() {
        horizon.rest_or(
            at,
            #[inline(always)]
            || prefilter::window(|| host.search().prefilter.as_ref(), haystack, at),
        )
    } else if search.keeps_chars_whole {
        at = utf8::next_boundary(haystack, at);
        (at <= haystack.len()).then_some(Window::new(at, at))
    } else {
        (at <= haystack.len()).then_some(Window::new(at, haystack.len()))
    }
}
