//! Keeps repeated scans linear.
//!
//! A scan that reads far past its last label has proved that its state leads nowhere from there.
//! Such *doomed* states are carried along with later scans, and a scan that meets one stops. Each
//! pair of a state and a position is then explored in vain at most once. This is Reps's memoized
//! maximal munch, with the table of failures replaced by its one current column.
//!
//! A scan can be long in vain only by going round a cycle of unlabelled states, so only the states
//! on and between such cycles are tracked. Most DFAs have none.

use super::{Attempt, Cursor, Scanner};
use crate::bits;
use crate::source::carve;
use crate::table::{Packed, StateId};

/// The tracked states of a scanner.
#[derive(Clone, Copy, Debug)]
pub struct Cycles<'a> {
    pub count: u32,
    /// For each state, its number among the tracked ones plus one, or zero.
    pub numbers: Packed<'a>,
    /// The tracked states, by number.
    pub states: Packed<'a>,
}

impl Cycles<'_> {
    /// The most tracked states that an iterator has room for.
    pub const CAPACITY: u32 = 1024;

    pub(crate) const fn scratch_words(&self) -> usize {
        3 * bits::words(self.count)
    }

    pub(crate) const fn bytes(&self) -> usize {
        self.numbers.bytes.len() + self.states.bytes.len()
    }

    #[inline(always)]
    fn number(&self, state: StateId) -> Option<usize> {
        self.numbers.get(state.index()).checked_sub(1)
    }
}

/// The doomed states that an iterator keeps from one item to the next.
#[derive(Clone, Debug)]
pub(crate) struct Memo {
    at: Option<usize>,
    states: [usize; bits::words(Cycles::CAPACITY)],
}

impl Memo {
    pub const EMPTY: Memo = Memo { at: None, states: [0; bits::words(Cycles::CAPACITY)] };

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.at.is_none()
    }
}

/// States that are doomed at one position. Without states there is no position.
struct Front<'s> {
    at: Option<usize>,
    states: &'s mut [usize],
}

/// Makes attempts, from ascending positions, that learn from each other.
pub(crate) struct Doomed<'a, 's> {
    scanner: &'a Scanner<'a>,
    cycles: &'a Cycles<'a>,
    haystack: &'a [u8],
    /// What is kept for the next attempt. It is at most a path without a loop ahead of its start.
    known: Front<'s>,
    /// A copy of `known` that keeps pace with the current attempt.
    escort: Front<'s>,
    /// All zero between steps.
    spare: &'s mut [usize],
}

// No closure here borrows the scanner: if one were not inlined, the tables would stop being
// constants.
impl<'a, 's> Doomed<'a, 's> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        scanner: &'a Scanner<'a>,
        cycles: &'a Cycles<'a>,
        haystack: &'a [u8],
        memo: Option<&Memo>,
        mut scratch: &'s mut [usize],
    ) -> Self {
        let words = bits::words(cycles.count);
        let mut known = Front { at: None, states: carve(&mut scratch, words) };
        let escort = Front { at: None, states: carve(&mut scratch, words) };
        if let Some(memo) = memo {
            known.at = memo.at;
            bits::copy(&memo.states, known.states);
        }
        Doomed { scanner, cycles, haystack, known, escort, spare: carve(&mut scratch, words) }
    }

    #[inline(always)]
    pub fn save(&self, memo: &mut Memo) {
        memo.at = self.known.at;
        bits::copy(self.known.states, &mut memo.states);
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.known.at.is_none()
    }

    /// As [`Scanner::attempt`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt(&mut self, start: usize, earliest: bool) -> Attempt {
        let (scanner, haystack) = (self.scanner, self.haystack);
        self.escort.copy(&self.known);
        let mut attempt = Attempt { label: 0, end: start, stop: start };
        // The first tracked state since the last label, and its position, where `known` then
        // stands.
        let mut suspect: Option<(usize, usize)> = None;
        let Cursor { mut state, mut at } = scanner.begin(haystack, start);
        loop {
            self.advance_escort(at);
            let is_level = self.escort.at.is_none_or(|escort| escort == at);
            let number = self.cycles.number(state).filter(|_| is_level);
            if suspect.is_none() && (number.is_some() || at == start) {
                self.known.copy(&self.escort);
                suspect = number.map(|number| (number, at));
            }
            if matches!(number, Some(number) if bits::contains(self.escort.states, number)) {
                break;
            }

            let symbol = scanner.table.columns.after(haystack, at);
            let column =
                if let Some(symbol) = symbol { symbol.column } else { scanner.end_of_input() };
            state = scanner.table.next(state, column);
            let label = scanner.labels.get(state.index());
            if label != 0 {
                (attempt.label, attempt.end, suspect) = (label, at, None);
            }
            match symbol {
                Some(symbol) if !state.is_below(scanner.finals) && (label == 0 || !earliest) => {
                    at += symbol.len
                }
                _ => break,
            }
        }

        attempt.stop = at;
        if let (Some((number, at)), true) = (suspect, attempt.overran()) {
            self.known.at = Some(at);
            bits::insert(self.known.states, number);
        }
        attempt
    }

    /// Moves the escort on to `goal`, unless it is there or beyond already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance_escort(&mut self, goal: usize) {
        let (table, cycles) = (&self.scanner.table, self.cycles);
        while let Some(at) = self.escort.at
            && at < goal
            && let Some(symbol) = table.columns.after(self.haystack, at)
        {
            self.escort.at = None;
            for (index, word) in self.escort.states.iter_mut().enumerate() {
                while let Some(number) = bits::pop(word, index) {
                    let next = table.next(table.state(cycles.states.get(number)), symbol.column);
                    if let Some(number) = cycles.number(next) {
                        bits::insert(self.spare, number);
                        self.escort.at = Some(at + symbol.len);
                    }
                }
            }
            for (word, next) in self.escort.states.iter_mut().zip(&mut *self.spare) {
                *word = core::mem::take(next);
            }
        }
    }
}

impl Front<'_> {
    #[inline(always)]
    fn copy(&mut self, other: &Front<'_>) {
        self.at = other.at;
        bits::copy(other.states, self.states);
    }
}
