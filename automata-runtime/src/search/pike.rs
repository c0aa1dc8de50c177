//! NFA simulation, as in Pike's virtual machine, for patterns whose DFA would be too large.
//!
//! Threads are kept in order of preference, and no two share a state, so a symbol costs at most one
//! visit to each state. All memory is one scratch slice whose size is known when the program is
//! built.
//!
//! A thread carries only `width` registers. Which path wins does not depend on them, so a pattern
//! with more registers is run several times, and its scratch space stays small.

use super::{Span, UNSET};
use crate::bits;
use crate::prefilter::Window;
use crate::source::carve;
use crate::table::{Columns, Packed};

/// What a state does. An entry of [`Pike::ops`] is its operand times 8 plus one of these.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    /// Reads a symbol of the set that the operand names.
    Symbol,
    /// Reads a symbol of the one class whose row the operand is. Such sets take no room in
    /// `members`.
    Class,
    /// Goes on to the next state, and failing that to the operand.
    Split,
    /// Goes on if the assertion that the operand names holds.
    Look,
    /// Records the position in the operand's register.
    Tag,
    Accept,
    Fail,
}

impl Op {
    const ALL: [Op; 8] =
        [Op::Symbol, Op::Class, Op::Split, Op::Look, Op::Tag, Op::Accept, Op::Fail, Op::Fail];
}

#[derive(Clone, Copy, Debug)]
pub struct Pike<'a> {
    /// Gives each symbol the start of its row in `members`.
    pub classes: Columns<'a>,
    /// For each class, a flag for each set of several classes. Its length covers every row.
    pub members: Packed<'a>,
    /// Gives each symbol its context, which is below 8, if there are assertions.
    pub contexts: Option<Columns<'a>>,
    /// For each assertion and each context before, a byte with a bit for each context after.
    pub looks: &'a [u8],
    pub ops: Packed<'a>,
    pub nexts: Packed<'a>,
    pub start: u32,
    pub states: u32,
    /// How many states read a symbol, which bounds the threads.
    pub readers: u32,
    /// How many words the depth-first search can have pending.
    pub depth: u32,
    /// The registers that a thread carries. At least one.
    pub width: u32,
}

impl Pike<'_> {
    /// The context of the two ends of the haystack.
    pub const EDGE: usize = 1;

    pub(crate) const fn scratch_words(&self) -> usize {
        let width = self.width as usize;
        2 * self.list_words() + self.depth as usize + bits::words(self.states) + 2 * width
    }

    const fn list_words(&self) -> usize {
        self.readers as usize * (1 + self.width as usize)
    }

    pub(crate) const fn bytes(&self) -> usize {
        let contexts = if let Some(contexts) = &self.contexts { contexts.bytes() } else { 0 };
        let states = self.ops.bytes.len() + self.nexts.bytes.len();
        self.classes.bytes() + self.members.bytes.len() + contexts + self.looks.len() + states
    }

    /// Finds the leftmost match that starts in the `first` window, or in a later one that `starts`
    /// gives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(
        &self,
        haystack: &[u8],
        first: Window,
        earliest: bool,
        starts: &mut dyn FnMut(usize) -> Option<Window>,
        scratch: &mut [usize],
    ) -> Option<Span> {
        let mut vm = Vm::new(self, 0, scratch);
        let (mut at, mut window, mut end) = (first.first, Some(first), None);
        loop {
            if window.is_some_and(|window| at > window.last) {
                window = starts(at);
            }
            if vm.threads.len == 0 {
                let Some(window) = window else { break };
                at = at.max(window.first);
            }
            let (accepted, len) =
                vm.step(haystack, at, window.is_some_and(|window| window.first <= at));
            if accepted {
                (end, window) = (Some(at), None);
            }
            if len == 0 || (accepted && earliest) {
                break;
            }
            at += len;
        }
        Some((*vm.winner.first()?, end?))
    }

    /// Fills `registers` for the match that is known to take `span`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fill(
        &self,
        haystack: &[u8],
        (start, end): Span,
        registers: &mut [usize],
        scratch: &mut [usize],
    ) {
        // The first two registers are the ends of the match.
        for base in (2..registers.len()).step_by(self.width.max(1) as usize) {
            let mut vm = Vm::new(self, base, scratch);
            let mut at = start;
            while at <= end {
                at += vm.step(haystack, at, at == start).1.max(1);
            }
            bits::copy(vm.winner, registers.get_mut(base..).unwrap_or_default());
        }
    }

    /// For the position `at`: which byte of an assertion's eight applies, and which bit of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn surroundings(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        let Some(contexts) = &self.contexts else { return (0, 0) };
        let before = contexts.before(haystack, at).map_or(Self::EDGE, |column| column.index());
        (before, contexts.after(haystack, at).map_or(Self::EDGE, |symbol| symbol.column.index()))
    }
}

/// A stack of words.
struct Stack<'s> {
    words: &'s mut [usize],
    len: usize,
}

impl Stack<'_> {
    #[inline(always)]
    fn push(&mut self, word: usize) {
        if let Some(slot) = self.words.get_mut(self.len) {
            *slot = word;
            self.len += 1;
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<usize> {
        self.len = self.len.checked_sub(1)?;
        self.words.get(self.len).copied()
    }
}

struct Vm<'a, 's> {
    pike: &'a Pike<'a>,
    /// The first register that the threads carry. Register 0 is where the thread started.
    base: usize,
    /// Each thread is a state and its registers.
    threads: Stack<'s>,
    survivors: Stack<'s>,
    /// States to try later. A number past the states restores a register to the word below it.
    pending: Stack<'s>,
    visited: &'s mut [usize],
    /// The registers along the path being followed.
    registers: &'s mut [usize],
    /// The registers of the last thread to accept.
    winner: &'s mut [usize],
}

/// What the threads see at one position.
#[derive(Clone, Copy)]
struct Place {
    at: usize,
    /// The symbol's row in `members`. Past all rows at the end of the haystack.
    row: usize,
    surroundings: (usize, usize),
}

impl<'a, 's> Vm<'a, 's> {
    #[inline(always)]
    fn new(pike: &'a Pike<'a>, base: usize, mut scratch: &'s mut [usize]) -> Self {
        let mut take = |words: usize| carve(&mut scratch, words);
        Vm {
            pike,
            base,
            threads: Stack { words: take(pike.list_words()), len: 0 },
            survivors: Stack { words: take(pike.list_words()), len: 0 },
            pending: Stack { words: take(pike.depth as usize), len: 0 },
            visited: take(bits::words(pike.states)),
            registers: take(pike.width as usize),
            winner: take(pike.width as usize),
        }
    }

    /// Moves all threads, and a new one if asked, over the symbol at `at`. Returns whether one of
    /// them accepted before it, and the symbol's length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, haystack: &[u8], at: usize, spawn: bool) -> (bool, usize) {
        let pike = self.pike;
        let symbol = pike.classes.after(haystack, at);
        let row = symbol.map_or(pike.members.len(), |symbol| symbol.column.index());
        let place = Place { at, row, surroundings: pike.surroundings(haystack, at) };
        self.visited.fill(0);

        let (mut accepted, mut spawn, mut index) = (false, spawn, 0);
        while !accepted {
            let thread = self.threads.words.get(index..self.threads.len).unwrap_or_default();
            let state = if let [state, registers @ ..] = thread {
                bits::copy(registers, self.registers);
                index += 1 + pike.width as usize;
                *state
            } else if core::mem::take(&mut spawn) {
                self.registers.fill(if self.base == 0 { at } else { UNSET });
                pike.start as usize
            } else {
                break;
            };
            accepted = self.explore(state, place);
        }
        self.threads.len = 0;
        core::mem::swap(&mut self.threads, &mut self.survivors);
        (accepted, symbol.map_or(0, |symbol| symbol.len))
    }

    /// Follows all ε-edges from `state`, the preferred ones first, until a path accepts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn explore(&mut self, mut state: usize, place: Place) -> bool {
        let pike = self.pike;
        loop {
            if bits::insert(self.visited, state) {
                let (op, next) = (pike.ops.get(state), pike.nexts.get(state));
                let operand = op / 8;
                let goes_on = match Op::ALL[op % 8] {
                    Op::Symbol if pike.members.get(place.row + operand) == 0 => false,
                    Op::Class if place.row != operand => false,
                    Op::Symbol | Op::Class => {
                        self.survivors.push(next);
                        self.registers.iter().for_each(|&register| self.survivors.push(register));
                        false
                    }
                    Op::Split => {
                        self.pending.push(operand);
                        true
                    }
                    Op::Look => {
                        let (before, after) = place.surroundings;
                        pike.looks
                            .get(operand * 8 + before)
                            .is_some_and(|bits| bits >> (after % 8) & 1 != 0)
                    }
                    Op::Tag => {
                        let index = operand.wrapping_sub(self.base);
                        if let Some(register) = self.registers.get_mut(index) {
                            self.pending.push(core::mem::replace(register, place.at));
                            self.pending.push(pike.states as usize + index);
                        }
                        true
                    }
                    Op::Accept => {
                        bits::copy(self.registers, self.winner);
                        self.pending.len = 0;
                        return true;
                    }
                    Op::Fail => false,
                };
                if goes_on {
                    state = next;
                    continue;
                }
            }
            state = loop {
                let Some(word) = self.pending.pop() else { return false };
                let Some(index) = word.checked_sub(pike.states as usize) else { break word };
                if let (Some(old), Some(register)) =
                    (self.pending.pop(), self.registers.get_mut(index))
                {
                    *register = old;
                }
            };
        }
    }
}
