//! Many patterns at once.
//!
//! One unanchored DFA follows as many of them as it can without growing too large, and its labels
//! are lists of the patterns that have just matched. A pattern that is too large even alone is
//! searched for by itself.

use super::{Host, Query, Search};
use crate::prefilter::{self, Prefilter};
use crate::scan::{Guide, Scanner, Watcher};
use crate::source::Source;
use crate::table::Packed;

#[derive(Clone, Copy, Debug)]
pub struct Set<'a> {
    pub teams: &'a [Team<'a>],
    pub loners: &'a [Loner<'a>],
}

/// Patterns that share a DFA.
#[derive(Clone, Copy, Debug)]
pub struct Team<'a> {
    pub scanner: Scanner<'a>,
    pub prefilter: Option<Prefilter<'a>>,
    /// A label is a position here, where a count is followed by so many pattern numbers.
    pub lists: Packed<'a>,
    /// Whether every match starts at position 0.
    pub anchored: bool,
    /// How many patterns the team has.
    pub size: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Loner<'a> {
    pub pattern: u32,
    pub search: Search<'a>,
}

impl Set<'_> {
    /// The words of scratch space that a search may take on the stack.
    pub const fn scratch_words(&self) -> usize {
        let (mut most, mut loners) = (0, self.loners);
        while let [loner, rest @ ..] = loners {
            if loner.search.scratch_words() > most {
                most = loner.search.scratch_words();
            }
            loners = rest;
        }
        most
    }
}

/// Marks the patterns that labels list, until `wanted` more have been found.
struct Collector<'a> {
    lists: &'a Packed<'a>,
    matched: &'a mut [u8],
    wanted: u32,
    any: bool,
}

impl Watcher for Collector<'_> {
    const UNANCHORED: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn label(&mut self, label: usize, _: usize) -> bool {
        for index in 0..self.lists.get(label) {
            self.any = true;
            if mark(self.matched, self.lists.get(label + 1 + index)) {
                self.wanted = self.wanted.saturating_sub(1);
            }
        }
        self.wanted == 0
    }
}

/// Flags a pattern, and says whether that is news. It always is if there is no room for flags.
#[inline(always)]
fn mark(matched: &mut [u8], pattern: usize) -> bool {
    matched.get_mut(pattern / 8).is_none_or(|byte| {
        let old = *byte;
        *byte |= 1 << (pattern % 8);
        *byte != old
    })
}

impl Team<'_> {
    /// How far the DFA reads past a window before it looks for a chance to use the prefilter again.
    const LEG: usize = 16;

    /// Drops a prefilter that would not pay on this target.
    pub const fn for_target(mut self) -> Self {
        if !prefilter::BEATS_A_DFA {
            self.prefilter = None;
        }
        self
    }
    /// The team comes from a closure, as a prefilter does and for the same reason.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect<'t>(
        team: impl Fn() -> Option<&'t Team<'t>> + Copy,
        guide: &impl Guide,
        haystack: &[u8],
        from: usize,
        matched: &mut [u8],
    ) -> bool {
        let Some(Team { scanner, prefilter, lists, size, .. }) = team() else { return false };
        let wanted = if matched.is_empty() { 1 } else { *size };
        let mut collector = Collector { lists, matched, wanted, any: false };
        if prefilter.is_none() {
            scanner.scan(guide, haystack, from, scanner.specials, &mut collector);
            return collector.any;
        }

        let (mut at, mut leg) = (from, Self::LEG);
        while let Some(window) = prefilter::window(move || team()?.prefilter.as_ref(), haystack, at)
        {
            // A prefilter that gains little is consulted less and less often.
            leg = if window.first - at < 2 * Self::LEG { leg.saturating_mul(2) } else { Self::LEG };
            let mut cursor = scanner.begin(haystack, window.first);
            let mut limit = window.last.saturating_add(leg);
            loop {
                if !scanner.walk(haystack, &mut cursor, limit, scanner.specials, &mut collector) {
                    return collector.any;
                } else if cursor.at >= haystack.len() {
                    scanner.finish(cursor, scanner.end_of_input(), &mut collector);
                    return collector.any;
                } else if cursor.state == scanner.begin(haystack, cursor.at).state {
                    // No match is under way, or none that a later start would not find as well.
                    break;
                }
                limit = cursor.at.saturating_add(Self::LEG / 4);
            }
            at = cursor.at;
        }
        collector.any
    }
}

/// The search of one set.
pub(crate) trait Collect: Sync + core::panic::RefUnwindSafe {
    /// Sets a bit in `matched` for each pattern that matches, and says whether any did. If
    /// `matched` is empty, it stops at the first.
    fn collect(&self, haystack: &[u8], from: usize, matched: &mut [u8]) -> bool;
}

impl<S: Source<Tables = Set<'static>>> Collect for S {
    #[inline]
    fn collect(&self, haystack: &[u8], from: usize, matched: &mut [u8]) -> bool {
        let set = self.tables();
        if from > haystack.len() {
            return false;
        }
        let is_settled = |any: bool, matched: &[u8]| any && matched.is_empty();
        // Most sets are an anchored team and another, whose loops are worth specializing.
        let mut any = Team::collect(|| self.tables().teams.first(), self, haystack, from, matched);
        any |= !is_settled(any, matched)
            && Team::collect(|| self.tables().teams.get(1), &(), haystack, from, matched);
        for team in set.teams.iter().skip(2) {
            any |= !is_settled(any, matched) && collect_team(team, haystack, from, matched);
        }
        for Loner { pattern, search } in set.loners {
            let query = Query { haystack, from, earliest: true, memory: None };
            if !is_settled(any, matched)
                && super::find(&Guest { search, source: self }, query).is_some()
            {
                mark(matched, *pattern as usize);
                any = true;
            }
        }
        any
    }
}

fn collect_team(team: &Team<'_>, haystack: &[u8], from: usize, matched: &mut [u8]) -> bool {
    Team::collect(|| Some(team), &(), haystack, from, matched)
}

/// A loner's search, in the scratch space of its set.
struct Guest<'a, S> {
    search: &'a Search<'a>,
    source: &'a S,
}

impl<S> Guide for Guest<'_, S> {}

impl<S: Source> Host for Guest<'_, S> {
    fn search(&self) -> &Search<'_> {
        self.search
    }

    fn with_scratch<R>(&self, work: impl FnOnce(&mut [usize]) -> R) -> R {
        self.source.with_scratch(work)
    }
}
