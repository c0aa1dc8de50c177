//! The way into a search, for tables that are shared and for those with loops of their own.

use super::{Front, History, Progress, Search, Span, Strategy, Unanchored, UnanchoredEngine, Want};
use crate::source::Source;

/// The search of one pattern.
pub trait Find: Sync + core::panic::RefUnwindSafe {
    fn find(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
    ) -> Option<Span>;

    fn is_match(&self, haystack: &[u8], from: usize) -> bool;
}

impl Find for Search<'_> {
    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn find(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
    ) -> Option<Span> {
        self.span(haystack, from, want, history)
    }

    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn is_match(&self, haystack: &[u8], from: usize) -> bool {
        match &self.strategy {
            // It settles the matter alone, which spares firmware the Pike VM and its stack.
            Strategy::Nfa {
                prefilter: None,
                unanchored:
                    Some(Unanchored {
                        engine: UnanchoredEngine::BitParallel(nfa),
                        exact_up_to: None,
                        ..
                    }),
            } => matches!(nfa.run(haystack, from, usize::MAX), Progress::Reached { .. }),
            _ => self.span(haystack, from, Want::Existence, None).is_some(),
        }
    }
}

impl<S: Source<Tables = Search<'static>>> Find for S {
    #[cfg_attr(microcontroller, inline)]
    #[cfg_attr(not(microcontroller), inline(never))]
    fn find(
        &self,
        haystack: &[u8],
        mut from: usize,
        want: Want,
        mut history: Option<&mut History>,
    ) -> Option<Span> {
        let search = self.tables();
        if !cfg!(microcontroller) {
            match search.front(haystack, from, want, history.as_deref_mut(), None, &mut []) {
                Front::Match(span) => return Some(span),
                Front::NoMatch => return None,
                Front::HandOver(at) => from = at,
            }
        }
        search.find(haystack, from, want, history)
    }

    #[inline]
    fn is_match(&self, haystack: &[u8], from: usize) -> bool {
        if cfg!(microcontroller) {
            self.tables().is_match(haystack, from)
        } else {
            self.find(haystack, from, Want::Existence, None).is_some()
        }
    }
}
