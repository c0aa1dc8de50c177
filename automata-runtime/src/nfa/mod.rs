//! NFA simulation, for what no DFA of a reasonable size can decide.
//!
//! One program serves two engines. The bounded [backtracker](backtrack) is quick, but has room only
//! for matches of moderate length. The [Pike VM](pike) takes over from it. Both take O(mn) time.
//!
//! # The program
//!
//! An instruction is one or more little-endian `u64`s. The first holds an [`Op`] in its low 4 bits,
//! an operand in the next 28, and the address of the next instruction in the high half.
//!
//! A repeat of one set is one instruction, however large its count. Paths meet only at
//! [`Op::Join`] and [`Op::Star`], so an engine has to remember only its visits to those.
//!
//! A *guard* has bit `class % 64` set for each class that can come next on some path to a match.

mod backtrack;
mod bit_parallel;
mod pike;
mod resume;
#[allow(unsafe_code)]
mod stack;

pub use bit_parallel::BitParallel;
pub use pike::Pike;
pub(crate) use resume::{Resumed, Suspended};

use crate::scan::{Attempt, Scanner};
use crate::table::{Class, Classes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Reads a symbol of the class that the operand names.
    Class,
    /// Reads a symbol of a set. The operand is the place of its row in [`Nfa::sets`].
    Set,
    /// Reads as many symbols of a set as the second word says.
    Times,
    /// Reads up to that many, the more the better. The third word is the guard of what follows.
    UpTo,
    /// The same, the fewer the better.
    LazyUpTo,
    /// As `UpTo`, without a bound. The second word is its number as a join.
    Star,
    /// Goes on to the next instruction, and failing that to the operand. Their guards follow.
    Split,
    /// A place where paths meet. The operand is its number.
    Join,
    /// Goes on if the assertion that the operand names holds.
    Look,
    /// Goes on if the look-around that the operand names holds.
    Around,
    /// Records the position in the operand's register.
    Tag,
    Accept,
    Fail,
}

#[derive(Clone, Copy, Debug)]
pub struct Nfa<'a> {
    pub classes: &'a Classes<'a>,
    pub code: &'a [u8],
    /// For each set, a row with a bit for each class and one for the end of the haystack.
    pub sets: &'a [u8],
    pub assertions: Option<Assertions<'a>>,
    /// For each look-around, a DFA that finds a match just where it holds.
    pub arounds: &'a [&'a Scanner<'a>],
    pub start: u32,
    pub joins: u32,
    /// Whether no match may start at a continuation byte of UTF-8.
    pub starts_at_chars: bool,
    /// Whether the backtracker may take its [stack](Nfa::BACKTRACKER_BYTES).
    pub backtracks: bool,
    pub pike: Pike,
}

#[derive(Clone, Copy, Debug)]
pub struct Assertions<'a> {
    pub classes: &'a Classes<'a>,
    /// For each class and for the ends of the haystack, its context, which is below 8.
    pub contexts: &'a [u8],
    /// For each assertion and each context before, a byte with a bit for each context after.
    pub truth: &'a [u8],
}

/// The first word of an instruction.
#[derive(Clone, Copy)]
struct Instruction {
    op: Op,
    operand: usize,
    next: usize,
}

/// Which positions a simulation takes as the start of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Starts {
    /// Only the first.
    First,
    /// Each one before this position, and then on until it comes to one that no earlier one has
    /// read past. Such simulations never overlap, so all of them together take linear time.
    UpTo(usize),
}

/// One simulation.
#[derive(Clone, Copy)]
pub(crate) struct Simulation<'h> {
    pub haystack: &'h [u8],
    pub start: usize,
    pub starts: Starts,
    /// No symbol is read past this position.
    pub limit: usize,
    /// Whether any end of the leftmost match will do.
    pub earliest: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Simulated {
    Match {
        start: usize,
        end: usize,
    },
    /// Nothing was under way at `stop`, which lies past the first start.
    Failure {
        stop: usize,
    },
}

impl Nfa<'_> {
    /// The stack that the backtracker takes.
    pub const BACKTRACKER_BYTES: usize = backtrack::STACK_BYTES;

    /// Finds the leftmost match. Its tags go to `registers`, if there are any; they must be unset.
    #[cfg_attr(specialized, inline(always))]
    pub(crate) fn simulate(
        &self,
        mut simulation: Simulation<'_>,
        registers: &mut [usize],
    ) -> Simulated {
        if !cfg!(microcontroller) && self.backtracks {
            match backtrack::run(self, &simulation, registers) {
                Ok(simulated) => return simulated,
                Err(backtrack::OutOfRoom { start }) => simulation.start = start,
            }
        }
        pike::run(self, simulation, registers)
    }

    #[inline]
    fn word(&self, address: usize) -> u64 {
        self.code.as_chunks().0.get(address).map_or(u64::MAX, |word| u64::from_le_bytes(*word))
    }

    #[inline]
    fn instruction(&self, address: usize) -> Instruction {
        use Op::*;
        let word = self.word(address);
        let op = match word & 0xF {
            0 => Class,
            1 => Set,
            2 => Times,
            3 => UpTo,
            4 => LazyUpTo,
            5 => Star,
            6 => Split,
            7 => Join,
            8 => Look,
            9 => Around,
            10 => Tag,
            11 => Accept,
            _ => Fail,
        };
        Instruction { op, operand: (word as u32 >> 4) as usize, next: (word >> 32) as usize }
    }

    #[inline]
    fn contains(&self, set: usize, class: Class) -> bool {
        self.sets
            .get(set + class.index() / 8)
            .is_some_and(|bits| bits >> (class.index() % 8) & 1 != 0)
    }

    /// Whether the guard at `address` lets `class` through.
    #[inline]
    fn admits(&self, address: usize, class: Class) -> bool {
        self.word(address) >> (class.index() % 64) & 1 != 0
    }

    /// Whether an assertion holds at `at`.
    #[cfg_attr(specialized, inline(always))]
    fn holds(&self, assertion: usize, haystack: &[u8], at: usize) -> bool {
        let Some(Assertions { classes, contexts, truth }) = self.assertions else { return false };
        let sides = [classes.before(haystack, at), classes.after(haystack, at)];
        let [before, after] =
            sides.map(|symbol| contexts.get(symbol.class.index()).map_or(0, |context| context % 8));
        truth.get(8 * assertion + usize::from(before)).is_some_and(|bits| bits >> after & 1 != 0)
    }

    /// Whether a look-around holds at `at`, and how far it was read for that.
    #[cfg_attr(specialized, inline(always))]
    fn holds_around(&self, number: usize, haystack: &[u8], at: usize) -> (bool, usize) {
        let attempt = self.arounds.get(number).map(|dfa| look_around(dfa, haystack, at));
        attempt.map_or((false, at), |attempt| (attempt.label != 0, attempt.stop))
    }

    #[inline]
    fn may_start_at(&self, haystack: &[u8], at: usize) -> bool {
        !self.starts_at_chars || crate::utf8::next_boundary(haystack, at) == at
    }
}

/// Even on a microcontroller all patterns share this scan, since copies of it are slow to build.
#[inline(never)]
fn look_around(dfa: &Scanner<'_>, haystack: &[u8], at: usize) -> Attempt {
    dfa.attempt(haystack, at, true)
}
