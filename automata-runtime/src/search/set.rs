//! Many patterns at once.
//!
//! The patterns are split into *shards*. Each is one unanchored DFA, whose labels are lists of the
//! patterns that have just matched. A pattern that is too large even alone is searched for by
//! itself.

use super::{Find, Search};
use crate::prefilter::Prefilter;
use crate::scan::{Scanner, Visitor};
use crate::source::Source;
use crate::table::Packed;
use crate::vector;

#[derive(Clone, Copy, Debug)]
pub struct Set<'a> {
    pub shards: &'a [Shard<'a>],
    pub singles: &'a [Single<'a>],
}

/// Patterns that share a DFA.
#[derive(Clone, Copy, Debug)]
pub struct Shard<'a> {
    pub scanner: &'a Scanner<'a>,
    pub prefilter: Option<&'a Prefilter<'a>>,
    /// A label is a position here, where a count is followed by so many pattern numbers.
    pub lists: Packed<'a>,
    /// How many patterns the shard has.
    pub size: u32,
}

/// A pattern with a search of its own.
#[derive(Clone, Copy, Debug)]
pub struct Single<'a> {
    pub pattern: u32,
    pub search: Search<'a>,
}

/// Marks the patterns that labels list, until `wanted` more have been found.
struct Collector<'a> {
    lists: &'a Packed<'a>,
    matched: &'a mut [u8],
    wanted: u32,
    any: bool,
}

impl Collector<'_> {
    /// Marks the patterns that have a bit in `flags`, 32 to a word.
    #[inline]
    fn add_flags(&mut self, flags: &[usize]) {
        self.any |= flags.iter().any(|&word| word != 0);
        for (bytes, &word) in self.matched.as_chunks_mut().0.iter_mut().zip(flags) {
            *bytes = (u32::from_le_bytes(*bytes) | word as u32).to_le_bytes();
        }
    }
}

impl Visitor for Collector<'_> {
    const UNANCHORED: bool = true;

    #[cfg_attr(specialized, inline(always))]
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
#[inline]
fn mark(matched: &mut [u8], pattern: usize) -> bool {
    matched.get_mut(pattern / 8).is_none_or(|byte| {
        let old = *byte;
        *byte |= 1 << (pattern % 8);
        *byte != old
    })
}

impl Shard<'_> {
    /// The most patterns of a set with direct code, which flags 32 of them in each register.
    pub const MOST_DIRECT_PATTERNS: usize = 128;

    /// How far the DFA reads past a candidate before it looks for a chance to use the prefilter.
    const STRETCH: usize = 16;

    #[cfg_attr(specialized, inline(always))]
    fn collect(&self, haystack: &[u8], from: usize, matched: &mut [u8]) -> bool {
        let (scanner, wants_all) = (self.scanner, !matched.is_empty());
        let wanted = if wants_all { self.size } else { 1 };
        let mut collector = Collector { lists: &self.lists, matched, wanted, any: false };
        match self.prefilter {
            // The compiler gives none to other targets, which then need not carry the code.
            Some(prefilter) if vector::AVAILABLE || !cfg!(microcontroller) => {
                self.collect_at_candidates(prefilter, haystack, from, &mut collector);
            }
            _ => {
                let mut cursor = scanner.begin(haystack, from);
                // Direct code cannot stop at the first label.
                if scanner.direct.is_some() && (wants_all || scanner.has_only_final_labels()) {
                    let mut flags = [0; Self::MOST_DIRECT_PATTERNS / 32];
                    cursor = scanner.run_direct(haystack, cursor, &mut flags);
                    collector.add_flags(&flags);
                    if cursor.state.is_below(scanner.finals) {
                        return collector.any;
                    }
                }
                if !scanner.short_scan(haystack, &mut cursor, scanner.specials, &mut collector) {
                    scanner.run(haystack, cursor, scanner.specials, &mut collector);
                }
            }
        }
        collector.any
    }

    fn collect_at_candidates(
        &self,
        prefilter: &Prefilter<'_>,
        haystack: &[u8],
        mut at: usize,
        collector: &mut Collector<'_>,
    ) {
        let (scanner, mut stretch) = (self.scanner, Self::STRETCH);
        while let Some(candidates) = prefilter.find(haystack, at) {
            let starts = candidates.starts;
            // A prefilter that gains little is consulted less and less often.
            let gains_little = starts.start - at < 2 * Self::STRETCH;
            stretch = if gains_little { stretch.saturating_mul(2) } else { Self::STRETCH };
            let mut cursor = scanner.begin(haystack, starts.start);
            let mut limit = starts.end.saturating_add(stretch);
            loop {
                if !scanner.walk(haystack, &mut cursor, limit, scanner.specials, collector) {
                    return;
                } else if cursor.at >= haystack.len() {
                    scanner.finish(cursor, scanner.classes.edge(), collector);
                    return;
                } else if cursor.state == scanner.begin(haystack, cursor.at).state {
                    // No match is under way, or none that a later start would not find as well.
                    break;
                }
                limit = cursor.at.saturating_add(Self::STRETCH / 4);
            }
            at = cursor.at;
        }
    }
}

/// The search of one set.
pub trait Collect: Sync + core::panic::RefUnwindSafe {
    /// Sets a bit in `matched` for each pattern that matches, and says whether any did. If
    /// `matched` is empty, it stops at the first.
    fn collect(&self, haystack: &[u8], from: usize, matched: &mut [u8]) -> bool;
}

impl Collect for Set<'_> {
    #[cfg_attr(specialized, inline(always))]
    fn collect(&self, haystack: &[u8], from: usize, matched: &mut [u8]) -> bool {
        if from > haystack.len() {
            return false;
        }
        let (mut any, wants_all) = (false, !matched.is_empty());
        for shard in self.shards {
            any |= (wants_all || !any) && shard.collect(haystack, from, matched);
        }
        for Single { pattern, search } in self.singles {
            if (wants_all || !any) && search.is_match(haystack, from) {
                mark(matched, *pattern as usize);
                any = true;
            }
        }
        any
    }
}

impl<S: Source<Tables = Set<'static>>> Collect for S {
    #[inline]
    fn collect(&self, haystack: &[u8], from: usize, matched: &mut [u8]) -> bool {
        self.tables().collect(haystack, from, matched)
    }
}
