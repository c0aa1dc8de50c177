//! The tagged DFA: a scan that writes positions to registers as it goes.
//!
//! Entering a state may save the position in one register. That covers most steps of most patterns
//! and takes no branch, since the other states save it in a spare register. A labelled state also
//! makes a list of moves, in which register 0 stands for the position.

use super::Span;
use crate::scan::{Attempt, Cursor, Scanner, Verdict, Visitor};
use crate::table::{Packed, StateId};

/// Registers 0 and 1 are the ends of the match, the tags follow, and then temporaries. Register 0
/// is the spare one while a scan runs.
#[derive(Clone, Copy, Debug)]
pub struct Tagged<'a> {
    pub scanner: &'a Scanner<'a>,
    /// For each state, the register that takes the position.
    pub saves: &'a [u8],
    /// A label is a position here, where a count is followed by so many pairs of target and source.
    pub moves: Packed<'a>,
    /// In a lexer, the rule that has matched in each final state.
    pub rules: Packed<'a>,
}

struct Mover<'a> {
    saves: &'a [u8],
    moves: &'a Packed<'a>,
    registers: &'a mut [usize],
}

impl Mover<'_> {
    #[inline]
    fn assign(&mut self, target: usize, source: usize, at: usize) {
        let value = if source == 0 { Some(at) } else { self.registers.get(source).copied() };
        if let (Some(target), Some(value)) = (self.registers.get_mut(target), value) {
            *target = value;
        }
    }
}

impl Visitor for Mover<'_> {
    #[inline]
    fn enter(&mut self, state: StateId, at: usize) {
        if let Some(&register) = self.saves.get(state.index()) {
            self.assign(register.into(), 0, at);
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn label(&mut self, label: usize, at: usize) -> bool {
        let moves = self.moves;
        for index in 0..moves.get(label) {
            self.assign(moves.get(label + 2 * index + 1), moves.get(label + 2 * index + 2), at);
        }
        false
    }
}

impl Tagged<'_> {
    /// What makes the moves of a scan.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn mover<'m>(&'m self, registers: &'m mut [usize]) -> impl Visitor {
        Mover { saves: self.saves, moves: &self.moves, registers }
    }

    /// As [`Scanner::attempt`]. The registers must be unset, and hold the groups of a match.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn attempt(
        &self,
        haystack: &[u8],
        start: usize,
        registers: &mut [usize],
    ) -> Attempt {
        let mut cursor =
            self.scanner.run_direct(haystack, self.scanner.begin(haystack, start), registers);
        let Scanner { direct, finals, specials, .. } = *self.scanner;
        let is_over = direct.is_some() && cursor.state.is_below(finals)
            || self.scanner.short_scan(haystack, &mut cursor, specials, &mut self.mover(registers));
        if !is_over {
            cursor = self.run_by_table(haystack, cursor, None, registers);
        }
        self.result(start, cursor, registers)
    }

    /// What a scan from `start` has found that is over at `cursor`. The label is the rule plus one.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn result(
        &self,
        start: usize,
        Cursor { state, at }: Cursor,
        registers: &[usize],
    ) -> Attempt {
        // Every final state but the dead one has a match.
        match registers.get(1) {
            Some(&end) if !state.is_dead() => Attempt {
                label: Verdict::Match as usize + self.rules.get(state.index()),
                end,
                stop: at,
            },
            _ => Attempt { label: Verdict::NoMatch as usize, end: start, stop: at },
        }
    }

    /// Makes the moves of the state at `cursor`.
    pub(super) fn enter(&self, Cursor { state, at }: Cursor, registers: &mut [usize]) {
        let mut mover = self.mover(registers);
        mover.enter(state, at);
        mover.label(self.scanner.labels.get(state.index()), at);
    }

    /// Runs to the end of the haystack, or is cut short at `limit`.
    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn run_by_table(
        &self,
        haystack: &[u8],
        mut cursor: Cursor,
        limit: Option<usize>,
        registers: &mut [usize],
    ) -> Cursor {
        let (scanner, mut mover) = (self.scanner, self.mover(registers));
        if scanner.walk(
            haystack,
            &mut cursor,
            limit.unwrap_or(haystack.len()),
            scanner.specials,
            &mut mover,
        ) {
            let last =
                if limit.is_some() { scanner.classes.stop() } else { scanner.classes.edge() };
            cursor.state = scanner.finish(cursor, last, &mut mover);
        }
        cursor
    }

    /// Fills `registers` for a known match. It reads no further than one symbol past it, or
    /// iteration could be quadratic.
    #[cfg_attr(specialized, inline(always))]
    pub(super) fn replay(&self, haystack: &[u8], (start, end): Span, registers: &mut [usize]) {
        let limit = (end < haystack.len()).then_some(end + 1);
        self.run_by_table(haystack, self.scanner.begin(haystack, start), limit, registers);
    }
}
