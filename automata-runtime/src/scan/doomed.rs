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
struct Column<'s> {
    at: Option<usize>,
    states: &'s mut [usize],
}

/// Makes attempts, from ascending positions, that learn from each other.
pub(crate) struct Doomed<'a, 's> {
    scanner: &'a Scanner<'a>,
    cycles: &'a Cycles<'a>,
    haystack: &'a [u8],
    known: Column<'s>,
    /// A copy of `known` that keeps pace with the current attempt.
    escort: Column<'s>,
    /// All zero between steps.
    spare: &'s mut [usize],
}

impl<'a, 's> Doomed<'a, 's> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        scanner: &'a Scanner<'a>,
        cycles: &'a Cycles<'a>,
        haystack: &'a [u8],
        memo: Option<&Memo>,
        mut scratch: &'s mut [usize],
    ) -> Self {
        let mut words = || carve(&mut scratch, bits::words(cycles.count));
        let (mut known, escort) =
            (Column { at: None, states: words() }, Column { at: None, states: words() });
        if let Some(memo) = memo {
            known.at = memo.at;
            bits::copy(&memo.states, known.states);
        }
        Doomed { scanner, cycles, haystack, known, escort, spare: words() }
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
        let Doomed { scanner, cycles, haystack, known, escort, spare } = self;
        known.advance(start, scanner, cycles, haystack, spare);
        escort.at = known.at;
        bits::copy(known.states, escort.states);

        let mut attempt = Attempt { label: 0, end: start, stop: start };
        // The first tracked state since the last label, and its position.
        let mut suspect: Option<(usize, usize)> = None;
        let Cursor { mut state, mut at } = scanner.begin(haystack, start);
        loop {
            if let Some(number) = cycles.number(state) {
                escort.advance(at, scanner, cycles, haystack, spare);
                if escort.at == Some(at) && bits::contains(escort.states, number) {
                    break;
                } else if suspect.is_none() && known.at.is_none_or(|known| known <= at) {
                    suspect = Some((number, at));
                }
            }
            let symbol = scanner.table.columns.after(haystack, at);
            state = scanner.table.next(state, symbol.map_or(scanner.end_of_input(), |s| s.column));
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
        if let Some((number, at)) = suspect.filter(|_| attempt.overran()) {
            known.advance(at, scanner, cycles, haystack, spare);
            known.at = Some(at);
            bits::insert(known.states, number);
        }
        attempt
    }
}

impl Column<'_> {
    /// Moves the states on to `goal`, unless they are there or beyond already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(
        &mut self,
        goal: usize,
        scanner: &Scanner<'_>,
        cycles: &Cycles<'_>,
        haystack: &[u8],
        spare: &mut [usize],
    ) {
        let table = &scanner.table;
        while let Some(at) = self.at.filter(|&at| at < goal)
            && let Some(symbol) = table.columns.after(haystack, at)
        {
            self.at = None;
            bits::drain(self.states, |number| {
                let next = table.next(table.state(cycles.states.get(number)), symbol.column);
                if let Some(number) = cycles.number(next) {
                    bits::insert(spare, number);
                    self.at = Some(at + symbol.len);
                }
            });
            self.states
                .iter_mut()
                .zip(&mut *spare)
                .for_each(|(state, next)| *state = core::mem::take(next));
        }
    }
}
