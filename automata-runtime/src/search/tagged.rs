//! The tagged DFA: a scan that writes positions to registers as it goes.
//!
//! Entering a state may save the position in one register. That covers most steps of most patterns
//! and takes no branch, since the other states save it in a spare register. A labelled state also
//! makes a list of moves, in which register 0 stands for the position.

use super::{Attempter, GroupEngine, Groups, Span, UNSET};
use crate::scan::{Attempt, Cursor, Scanner, Watcher};
use crate::source::Source;
use crate::table::{Packed, StateId};

/// Registers 0 and 1 are the ends of the match, the tags follow, and then temporaries. Register 0
/// is the spare one while a scan runs. The table's last column but one cuts a scan short.
#[derive(Clone, Copy, Debug)]
pub struct Tagged<'a> {
    pub scanner: &'a Scanner<'a>,
    /// For each state, the register that takes the position.
    pub saves: Packed<'a>,
    /// A label is a position here, where a count is followed by so many pairs of target and source.
    pub moves: Packed<'a>,
    pub temporaries: u32,
}

impl Tagged<'_> {
    pub(super) const fn bytes(&self) -> usize {
        self.scanner.bytes() + self.saves.bytes.len() + self.moves.bytes.len()
    }
}

pub(super) struct Tracker<'a, G> {
    pub guide: &'a G,
    pub tagged: &'a Tagged<'a>,
    pub registers: &'a mut [usize],
}

impl<G> Watcher for Tracker<'_, G> {
    #[inline(always)]
    fn enter(&mut self, state: StateId, at: usize) {
        self.assign(self.tagged.saves.get(state.index()), 0, at);
    }

    #[inline(always)]
    fn assign(&mut self, target: usize, source: usize, at: usize) {
        let value = if source == 0 { Some(at) } else { self.registers.get(source).copied() };
        if let (Some(target), Some(value)) = (self.registers.get_mut(target), value) {
            *target = value;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn label(&mut self, label: usize, at: usize) -> bool {
        let moves = &self.tagged.moves;
        for index in 0..moves.get(label) {
            self.assign(moves.get(label + 2 * index + 1), moves.get(label + 2 * index + 2), at);
        }
        false
    }
}

impl<G: Source<Tables = Groups<'static>>> Attempter for Tracker<'_, G> {
    const WANTS_GROUPS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(&mut self, haystack: &[u8], start: usize) -> Attempt {
        let scanner = self.tagged.scanner;
        self.registers.fill(UNSET);
        let Cursor { state, at: stop } =
            scanner.scan(self.guide, haystack, start, scanner.specials, self);
        // Every final state but the dead one has a match.
        match self.registers.get(1) {
            Some(&end) if !state.is_dead() => Attempt { label: 1, end, stop },
            _ => Attempt { label: 0, end: start, stop },
        }
    }

    #[inline(always)]
    fn adopt(&mut self, haystack: &[u8], span: Span) {
        replay(self.guide, haystack, span, self.registers);
    }
}

/// Fills `registers` for a known match. It reads no further than one symbol past it, or iteration
/// could be quadratic.
#[cold]
#[inline(never)]
fn replay(
    source: &impl Source<Tables = Groups<'static>>,
    haystack: &[u8],
    (start, end): Span,
    registers: &mut [usize],
) {
    let GroupEngine::Tagged(tagged) = &source.tables().engine else { return };
    let scanner = tagged.scanner;
    registers.fill(UNSET);
    let mut tracker = Tracker { guide: source, tagged, registers };
    let mut cursor = scanner.begin(haystack, start);
    if scanner.walk(haystack, &mut cursor, end + 1, scanner.specials, &mut tracker) {
        let column = scanner.table.column_from_end(usize::from(end < haystack.len()));
        scanner.finish(cursor, column, &mut tracker);
    }
}
