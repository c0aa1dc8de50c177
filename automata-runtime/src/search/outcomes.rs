//! The outcome memo, which keeps repeated scans linear where matches wait for look-ahead.
//!
//! A scan for `a(?!a*b)` reads far past the end of its match to confirm it, and so would the next.
//! To remember failures is therefore not enough. Each state of the tagged DFA has a list of
//! *outcomes*: one for each match that is pending there, and one for when none of those comes true.
//! The memo holds the outcomes that earlier scans have found to be the true ones at one position,
//! and moves them along. A scan that meets one takes it and stops.

use core::ops::Range;

use super::{Tagged, UNSET};
use crate::bits;
use crate::scan::{Attempt, Cursor, Failures};
use crate::table::{Class, Packed, StateId};

#[derive(Clone, Copy, Debug)]
pub struct OutcomeMemo<'a> {
    /// The DFA before minimization, which would merge states whose outcomes differ.
    pub tagged: Tagged<'a>,
    /// For each state, the number of its first outcome and of the one after its last.
    pub ranges: Packed<'a>,
    /// For each outcome and class, the next outcome plus one, or zero if it is ruled out.
    pub successors: Packed<'a>,
    /// For each outcome, the final state that makes it the result.
    pub exits: Packed<'a>,
    /// The outcomes of the states on and between cycles come first. Only those are remembered.
    pub tracked: u32,
}

impl OutcomeMemo<'_> {
    /// As [`Tagged::attempt`], with the `known` outcomes, to which it adds. Attempts must come in
    /// ascending order.
    pub(crate) fn attempt(
        &self,
        haystack: &[u8],
        start: usize,
        registers: &mut [usize],
        known: &mut Option<Failures>,
    ) -> Attempt {
        let (tagged, scanner) = (&self.tagged, self.tagged.scanner);
        registers.fill(UNSET);
        let (mut cursor, mut column, mut steps) =
            (scanner.begin(haystack, start), known.clone(), 0);
        let outcome = loop {
            self.advance(&mut column, haystack, cursor.at);
            let level = column.as_ref().filter(|column| column.at == cursor.at);
            let is_known =
                |&outcome: &usize| level.is_some_and(|all| bits::contains(&all.states, outcome));
            if let Some(outcome) = self.outcomes(cursor.state).find(is_known) {
                cursor.state = scanner.state(self.exits.get(outcome));
                tagged.enter(cursor, registers);
                break outcome;
            }
            let symbol = scanner.classes.after(haystack, cursor.at);
            (cursor.state, steps) = (scanner.next(cursor.state, symbol.class), steps + 1);
            tagged.enter(cursor, registers);
            if cursor.state.is_below(scanner.finals) {
                break self.outcomes(cursor.state).start;
            }
            cursor.at += symbol.len;
        };
        let attempt = tagged.result(start, cursor, registers);
        self.advance(known, haystack, attempt.end);
        if attempt.overran() {
            self.remember(haystack, start..attempt.end, (steps, outcome), known);
        }
        attempt
    }

    /// Goes over a scan again, which came to the outcome `last` after so many `steps`. At its first
    /// tracked state past the `span` of its match, it adds the outcome that leads there.
    fn remember(
        &self,
        haystack: &[u8],
        span: Range<usize>,
        (mut steps, last): (usize, usize),
        known: &mut Option<Failures>,
    ) {
        let scanner = self.tagged.scanner;
        let floor = known.as_ref().map_or(0, |known| known.at).max(span.end + 1);
        let Cursor { mut state, mut at } = scanner.begin(haystack, span.start);
        while at < floor || self.outcomes(state).start >= self.tracked as usize {
            let Some(fewer) = steps.checked_sub(1) else { return };
            let symbol = scanner.classes.after(haystack, at);
            (state, at, steps) = (scanner.next(state, symbol.class), at + symbol.len, fewer);
        }
        let leads_to_last = |&first: &usize| {
            let step = |(outcome, at): (usize, usize), _| {
                let symbol = scanner.classes.after(haystack, at);
                Some((self.next(outcome, symbol.class)?, at + symbol.len))
            };
            (0..steps).try_fold((first, at), step).is_some_and(|end| end.0 == last)
        };
        self.advance(known, haystack, at);
        let column = known.get_or_insert(Failures { at, states: [0; _] });
        if let Some(outcome) = self.outcomes(state).find(leads_to_last).filter(|_| column.at == at)
        {
            bits::insert(&mut column.states, outcome);
        }
    }

    /// Moves a column of true outcomes on to `goal`, unless it is there or beyond already.
    fn advance(&self, column: &mut Option<Failures>, haystack: &[u8], goal: usize) {
        while let Some(Failures { at, mut states }) = column.take_if(|column| column.at < goal) {
            let symbol = self.tagged.scanner.classes.after(haystack, at);
            for (index, word) in states.iter_mut().take(bits::words(self.tracked)).enumerate() {
                while let Some(outcome) = bits::pop(word, index) {
                    let next = self.next(outcome, symbol.class);
                    if let Some(next) = next.filter(|&next| next < self.tracked as usize) {
                        let empty = || Failures { at: at + symbol.len, states: [0; _] };
                        bits::insert(&mut column.get_or_insert_with(empty).states, next);
                    }
                }
            }
        }
    }

    #[inline]
    fn outcomes(&self, state: StateId) -> Range<usize> {
        self.ranges.get(2 * state.index())..self.ranges.get(2 * state.index() + 1)
    }

    #[inline]
    fn next(&self, outcome: usize, class: Class) -> Option<usize> {
        let columns = self.tagged.scanner.classes.count as usize + 1;
        self.successors.get(outcome * columns + class.index()).checked_sub(1)
    }
}
