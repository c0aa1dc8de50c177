//! The failure memo, which keeps repeated scans linear.
//!
//! A scan that reads far past its last label has proved that its state leads nowhere from there.
//! Such failed states are carried along with later scans, and a scan that meets one stops. Each
//! pair of a state and a position is then explored in vain at most once. This is Reps's memoized
//! maximal munch, with the table of failures replaced by its one current column.
//!
//! A scan can be long in vain only by going round a cycle of unlabelled states, so only the states
//! on and between such cycles are tracked. Most DFAs need no memo.

use super::{Attempt, Cursor, Scanner};
use crate::bits;
use crate::scratch::{Scratch, carve};
use crate::table::{Packed, StateId};

/// The tracked states of a scanner.
#[derive(Clone, Copy, Debug)]
pub struct FailureMemo<'a> {
    /// For each state, its number among the tracked ones plus one, or zero.
    pub numbers: Packed<'a>,
    /// The tracked states, by number.
    pub states: Packed<'a>,
    /// Three sets, each with a bit for each tracked state.
    pub scratch: Scratch,
}

/// What an iterator keeps from one item to the next: tracked states that fail from one position.
/// For an outcome memo they are the outcomes that come true.
#[derive(Clone, Debug)]
pub struct Failures {
    pub(crate) at: usize,
    pub(crate) states: [usize; bits::words(FailureMemo::CAPACITY)],
}

impl FailureMemo<'_> {
    /// The most tracked states that an iterator has room for.
    pub const CAPACITY: u32 = 1024;

    /// Makes attempts with the `known` failures, and adds those that they find. After each, `next`
    /// gets it and whether any failures are known, and gives the start of another or ends the series.
    // The closures here take the tables as arguments. If one captured them and were not inlined,
    // they would stop being constants on a microcontroller.
    #[cfg_attr(specialized, inline(always))]
    pub(crate) fn attempts(
        &self,
        scanner: &Scanner<'_>,
        haystack: &[u8],
        (start, earliest): (usize, bool),
        known: &mut Option<Failures>,
        mut next: impl FnMut(Attempt, bool) -> Option<usize>,
    ) {
        let words = self.scratch.words / 3;
        // One word stays in a register.
        if words == 1 && !cfg!(microcontroller) {
            let memoized = Memoized::new(self, scanner, haystack, [[0]; 3]);
            return memoized.attempts(start, earliest, known, next);
        }
        self.scratch.with(
            #[cfg_attr(specialized, inline(always))]
            |mut scratch| {
                let sets = [carve(&mut scratch, words), carve(&mut scratch, words), scratch];
                Memoized::new(self, scanner, haystack, sets)
                    .attempts(start, earliest, known, &mut next);
            },
        );
    }

    #[cfg_attr(specialized, inline(always))]
    fn number(&self, state: StateId) -> Option<usize> {
        self.numbers.get(state.index()).checked_sub(1)
    }
}

/// The states that fail from one position. Without states there is no position.
struct Column<S> {
    at: Option<usize>,
    states: S,
}

impl<S: AsRef<[usize]> + AsMut<[usize]>> Column<S> {
    #[inline]
    fn copy(&mut self, other: &Column<S>) {
        self.at = other.at;
        bits::copy(other.states.as_ref(), self.states.as_mut());
    }
}

/// Makes attempts, from ascending positions, that learn from each other. `S` holds a set of states.
struct Memoized<'a, S> {
    scanner: &'a Scanner<'a>,
    memo: &'a FailureMemo<'a>,
    haystack: &'a [u8],
    /// What is kept for the next attempt. It is at most a path without a loop ahead of its start.
    kept: Column<S>,
    /// A copy of `kept` that keeps pace with the current attempt.
    current: Column<S>,
    /// All zero between steps.
    spare: S,
}

impl<'a, S: AsRef<[usize]> + AsMut<[usize]>> Memoized<'a, S> {
    #[inline]
    fn new(
        memo: &'a FailureMemo<'a>,
        scanner: &'a Scanner<'a>,
        haystack: &'a [u8],
        [kept, current, spare]: [S; 3],
    ) -> Self {
        let (kept, current) =
            (Column { at: None, states: kept }, Column { at: None, states: current });
        Memoized { scanner, memo, haystack, kept, current, spare }
    }

    #[cfg_attr(optimized, inline(always))]
    fn attempts(
        mut self,
        mut start: usize,
        earliest: bool,
        known: &mut Option<Failures>,
        mut next: impl FnMut(Attempt, bool) -> Option<usize>,
    ) {
        if let Some(failures) = known {
            self.kept.at = Some(failures.at);
            bits::copy(&failures.states, self.kept.states.as_mut());
        }
        while let Some(later) = next(self.attempt(start, earliest), self.kept.at.is_some()) {
            start = later;
        }
        let Some(at) = self.kept.at else { return *known = None };
        let failures = known.get_or_insert(Failures { at, states: [0; _] });
        failures.at = at;
        bits::copy(self.kept.states.as_ref(), &mut failures.states);
    }

    /// As [`Scanner::attempt`].
    #[cfg_attr(optimized, inline(always))]
    fn attempt(&mut self, start: usize, earliest: bool) -> Attempt {
        let (scanner, haystack) = (self.scanner, self.haystack);
        self.current.copy(&self.kept);
        let mut attempt = Attempt { label: 0, end: start, stop: start };
        // The first tracked state since the last label, and its position, where `kept` then stands.
        let mut suspect: Option<(usize, usize)> = None;
        let Cursor { mut state, mut at } = scanner.begin(haystack, start);
        loop {
            self.advance(at);
            let is_level = self.current.at.is_none_or(|current| current == at);
            let number = self.memo.number(state).filter(|_| is_level);
            if suspect.is_none() && (number.is_some() || at == start) {
                self.kept.copy(&self.current);
                suspect = number.map(|number| (number, at));
            }
            if matches!(number, Some(number) if bits::contains(self.current.states.as_ref(), number))
            {
                break;
            }

            let symbol = scanner.classes.after(haystack, at);
            state = scanner.next(state, symbol.class);
            let label = scanner.labels.get(state.index());
            if label != 0 {
                (attempt.label, attempt.end, suspect) = (label, at, None);
            }
            if symbol.len == 0 || state.is_below(scanner.finals) || (label != 0 && earliest) {
                break;
            }
            at += symbol.len;
        }

        attempt.stop = at;
        if let (Some((number, at)), true) = (suspect, attempt.overran()) {
            self.kept.at = Some(at);
            bits::insert(self.kept.states.as_mut(), number);
        }
        attempt
    }

    /// Moves the current column on to `goal`, unless it is there or beyond already.
    #[cfg_attr(optimized, inline(always))]
    fn advance(&mut self, goal: usize) {
        let (scanner, memo) = (self.scanner, self.memo);
        while let Some(at) = self.current.at
            && at < goal
        {
            let symbol = scanner.classes.after(self.haystack, at);
            self.current.at = None;
            for (index, word) in self.current.states.as_mut().iter_mut().enumerate() {
                while let Some(number) = bits::pop(word, index) {
                    let next = scanner.next(scanner.state(memo.states.get(number)), symbol.class);
                    if let Some(number) = memo.number(next) {
                        bits::insert(self.spare.as_mut(), number);
                        self.current.at = Some(at + symbol.len);
                    }
                }
            }
            core::mem::swap(&mut self.current.states, &mut self.spare);
        }
    }
}
