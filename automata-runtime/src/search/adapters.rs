//! Lets the search and the groups of a pattern stand in for each other, so that one function of
//! direct code serves both.

use core::mem::MaybeUninit;

use super::{Capture, Find, Groups, History, Search, Span, Want};

/// The search by way of the `groups`.
#[derive(Clone, Copy)]
pub struct Ends<'a> {
    pub groups: &'a dyn Capture,
    /// For when any end will do. It is absent if look-ahead confirms matches late, so that only the
    /// tagged DFA of the groups knows where they end.
    pub search: Option<&'a Search<'a>>,
}

impl Find for Ends<'_> {
    #[inline]
    fn find(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
    ) -> Option<Span> {
        if let Some(search) = self.search.filter(|_| want != Want::Match) {
            return search.find(haystack, from, want, history);
        }
        let (mut found, mut registers) =
            (None, [MaybeUninit::uninit(); Groups::REGISTERS_FOR_ENDS]);
        self.groups.capture(haystack, from, history, &mut found, &mut registers);
        found
    }

    #[inline]
    fn is_match(&self, haystack: &[u8], from: usize) -> bool {
        match self.search {
            Some(search) => search.is_match(haystack, from),
            None => self.find(haystack, from, Want::Existence, None).is_some(),
        }
    }
}

/// The groups by way of the search, for a pattern whose ends locate them all.
#[derive(Clone, Copy)]
pub struct Offsets<'a>(pub &'a dyn Find);

impl Capture for Offsets<'_> {
    #[inline]
    fn capture(
        &self,
        haystack: &[u8],
        from: usize,
        mut history: Option<&mut History>,
        found: &mut Option<Span>,
        registers: &mut [MaybeUninit<usize>],
    ) {
        let pending = history.as_deref_mut().and_then(History::next_pending);
        *found = pending.or_else(|| self.0.find(haystack, from, Want::Match, history));
        if let (Some((start, end)), Some(ends)) = (*found, registers.first_chunk_mut()) {
            // The `min` keeps the two words from being copied as one vector, whose load would have
            // to wait until both stores are complete.
            *ends = [start.min(end), end].map(MaybeUninit::new);
        }
    }
}
