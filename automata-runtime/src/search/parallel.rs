//! The sweep of a pattern that has no DFA: its NFA run bit-parallel.
//!
//! Each state that reads a symbol is a bit, and all of them move at once. That forgets which thread
//! is preferred and where it started, and assertions are taken to hold. So it only finds the
//! stretches where a match may be, and the much slower [`Pike`](super::Pike) machine runs on those
//! alone.
//!
//! The bits are numbered from left to right, so most edges lead to the next bit or to the same one.
//! The others come in a few *leaps*, each from any of some bits to all of some others.

use core::hint::select_unpredictable;

use crate::prefilter::Window;
use crate::table::Columns;

/// Every row is `words` little-endian `u64`s.
#[derive(Clone, Copy, Debug)]
pub struct Parallel<'a> {
    pub words: u8,
    /// Gives each symbol the word where its row starts in `readers`.
    pub classes: Columns<'a>,
    /// For each class, the bits that read it.
    pub readers: &'a [u8],
    /// The bits that a match starts with, ends with, that lead to the next and that lead to
    /// themselves. Then the sources and the targets of each leap.
    pub edges: &'a [u8],
}

type Bits = [u64; Parallel::MAX_WORDS];

impl Parallel<'_> {
    pub const MAX_WORDS: usize = 8;

    pub(super) const fn bytes(&self) -> usize {
        self.classes.bytes() + self.readers.len() + self.edges.len()
    }

    /// Narrows `window` to the starts of the first match to end. If nothing is under way at some
    /// place past the window, the result is empty and tells where to resume.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn narrow(&self, haystack: &[u8], window: Window) -> Option<Window> {
        let words = usize::from(self.words).min(Self::MAX_WORDS);
        let edges = |row: usize, word: usize| read(self.edges, row * words + word);
        let leaps = (self.edges.len() / 8 / words.max(1)).saturating_sub(4) / 2;

        let mut active: Bits = [0; _];
        let (mut at, mut idle_since) = (window.first, window.first);
        while idle_since <= window.last {
            let symbol = self.classes.after(haystack, at)?;
            let mut moved: Bits = [0; _];
            let (mut ends, mut carry) = (0, 0);
            for word in 0..words {
                moved[word] = (active[word] | edges(0, word))
                    & read(self.readers, symbol.column.index() + word);
                let onward = moved[word] & edges(2, word);
                ends |= moved[word] & edges(1, word);
                active[word] = onward << 1 | carry | moved[word] & edges(3, word);
                carry = onward >> 63;
            }
            if ends != 0 {
                return Some(Window::new(idle_since, at));
            }
            for leap in 0..leaps {
                let sources =
                    (0..words).fold(0, |any, word| any | moved[word] & edges(4 + 2 * leap, word));
                for (word, active) in active.iter_mut().enumerate().take(words) {
                    *active |= select_unpredictable(sources != 0, edges(5 + 2 * leap, word), 0);
                }
            }
            at += symbol.len;
            idle_since = select_unpredictable(
                active.iter().fold(0, |any, word| any | word) == 0,
                at,
                idle_since,
            );
        }
        Some(Window::new(idle_since, idle_since.saturating_sub(1)))
    }
}

#[inline(always)]
fn read(rows: &[u8], word: usize) -> u64 {
    rows.as_chunks().0.get(word).map_or(0, |bytes| u64::from_le_bytes(*bytes))
}
