//! One step of the NFA on every class at once: the ε-closure, then the move.
//!
//! The closure is taken just before a symbol is read, not just after, so that assertions can see
//! the symbols on both sides. Between steps a set of states is therefore kept as its *kernel*: the
//! states that the last move reached.
//!
//! The threads of one closure mostly tell few classes apart, so the classes are put into groups
//! that they treat alike, and each group takes one move.

use super::partition::{Group, Partition, Reader};
use super::{Closure, Nfa, State, StateId, Thread};
use crate::alphabet::{Alphabet, Class};
use crate::error::Result;
use crate::limits::Budget;
use crate::syntax::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// Kernels are sets, kept in ascending order.
    Ascending,
    /// Kernels are in order of preference, and a thread that accepts cuts off all later ones.
    Preference,
}

/// What happens on one group of classes. The end of the input is a group by itself.
pub(crate) struct Step<'a> {
    pub classes: &'a [Class],
    /// The context that the next step needs: that of the classes, or `Other` if it cannot matter.
    pub context: Context,
    /// The next kernel.
    pub kernel: &'a [StateId],
    /// In order of preference: for each state of the next kernel, the thread that moved there.
    pub movers: &'a [Thread],
    /// The threads that accept just before the symbol.
    pub accepting: &'a [Thread],
    pub closure: &'a Closure<'a>,
}

pub(crate) struct Stepper<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    order: Order,
    /// Whether the start state joins every kernel, as the last.
    unanchored: bool,
    looks_behind: Vec<bool>,
    /// The contexts that some class has, `Edge` first.
    contexts: Vec<Context>,
    closure: Closure<'a>,
    readers: Vec<Reader>,
    accepting: Vec<Thread>,
    partition: Partition,
    /// The groups of the current step are the first few.
    groups: Vec<Group>,
    /// For each of [`Nfa::originals`], the copy in the current kernel that has most rounds left.
    best_copy: Vec<StateId>,
}

impl<'a> Stepper<'a> {
    pub fn new(
        nfa: &'a Nfa,
        alphabet: &'a Alphabet,
        order: Order,
        unanchored: bool,
    ) -> Stepper<'a> {
        let in_use = |context: &Context| alphabet.contexts()[..alphabet.len()].contains(context);
        Stepper {
            nfa,
            alphabet,
            order,
            unanchored,
            looks_behind: nfa.looks_behind(),
            contexts: [Context::Edge]
                .into_iter()
                .chain(Context::ALL.into_iter().filter(in_use))
                .collect(),
            closure: Closure::new(nfa),
            readers: Vec::new(),
            accepting: Vec::new(),
            partition: Partition::new(alphabet),
            groups: vec![Group::default(); alphabet.len() + 1],
            best_copy: vec![0; nfa.originals.len()],
        }
    }

    pub fn start_looks_behind(&self) -> bool {
        self.looks_behind[self.nfa.start as usize]
    }

    /// Calls `visit` for each group of classes, the end of input included, on which something
    /// happens.
    pub fn step(
        &mut self,
        kernel: &[StateId],
        before: Context,
        budget: &mut Budget,
        mut visit: impl FnMut(Step<'_>),
    ) -> Result<()> {
        let with_start = self.unanchored.then(|| [kernel, &[self.nfa.start]].concat());
        for index in 0..self.contexts.len() {
            let after = self.contexts[index];
            self.closure.compute(with_start.as_deref().unwrap_or(kernel), before, after);
            // Unless the first closure looked ahead, it serves every class.
            let only = self.closure.looked_ahead.then_some(after);
            self.sort_threads();
            let takes_all = self.unanchored || !self.accepting.is_empty();
            let (count, grouping) = self.partition.group(
                self.alphabet,
                &self.readers,
                takes_all,
                only,
                &mut self.groups,
            );
            let moving = self.move_threads();
            (0..count).for_each(|group| self.finish(group, &mut visit));
            budget.spend(self.closure.size + grouping + moving + 6 * count)?;
            if only.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Splits the closure's threads into those that read and those that accept.
    fn sort_threads(&mut self) {
        let states = self.nfa.states.as_slice();
        self.readers.clear();
        self.accepting.clear();
        let mut threads = self.closure.threads.as_slice();
        while let &[thread, ref rest @ ..] = threads {
            threads = rest;
            if let State::Symbol(set, next) = states[thread.state as usize] {
                self.readers.push((next, set, thread));
            } else {
                self.accepting.push(thread);
                if self.order == Order::Preference {
                    break;
                }
            }
        }
        if self.order == Order::Ascending {
            self.readers.sort_unstable_by_key(|reader| reader.0);
        }
    }

    /// Adds the target of each reader to the kernels of its groups. Returns the work done.
    fn move_threads(&mut self) -> usize {
        let (groups, group_led_by) = (self.groups.as_mut_slice(), self.partition.led_by.as_slice());
        let keeps_movers = self.order == Order::Preference;
        let (mut readers, mut work) = (self.readers.as_slice(), 0);
        while let &[(next, set, thread), ref rest @ ..] = readers {
            readers = rest;
            let mut members = self.alphabet.members(set);
            work += 1 + members.len() / 4;
            while let &[class, ref rest @ ..] = members {
                members = rest;
                let Some(group) = group_led_by[class as usize] else { continue };
                let group = &mut groups[group];
                if !matches!(*group.kernel.as_slice(), [.., last] if last == next) {
                    work += 1;
                    group.kernel.push(next);
                    if keeps_movers {
                        group.movers.push(thread);
                    }
                }
            }
        }
        work
    }

    fn finish(&mut self, group: usize, visit: &mut impl FnMut(Step<'_>)) {
        self.drop_dominated(group);
        let Group { classes, kernel, movers } = &mut self.groups[group];
        let looks_behind = self.looks_behind.as_slice();
        let mut context = self.alphabet.context(classes[0]);
        if !matches!(context, Context::Other)
            && !(self.unanchored && looks_behind[self.nfa.start as usize])
            && !kernel.iter().any(|&state| looks_behind[state as usize])
        {
            context = Context::Other;
        }
        let (accepting, closure) = (&self.accepting, &self.closure);
        visit(Step { classes, context, kernel, movers, accepting, closure });
        self.partition.led_by[classes[0] as usize] = None;
        classes.clear();
        kernel.clear();
        movers.clear();
    }

    /// Drops each state in a counted repeat that cannot add a match, because a preferred one is at
    /// the same place with more rounds left. That keeps `a.{0,200}b` from exploding.
    fn drop_dominated(&mut self, group: usize) {
        let (originals, best) = (self.nfa.originals.as_slice(), self.best_copy.as_mut_slice());
        let Group { kernel, movers, .. } = &mut self.groups[group];
        if originals.is_empty() || kernel.len() < 2 {
            return;
        }
        if self.order == Order::Ascending {
            for &state in kernel.iter() {
                best[originals[state as usize] as usize] = state;
            }
        }
        let (states, mut kept) = (kernel.as_mut_slice(), 0);
        for index in 0..states.len() {
            let (state, best) =
                (states[index], &mut best[originals[states[index] as usize] as usize]);
            if state >= *best {
                (*best, states[kept]) = (state, state);
                if !movers.is_empty() {
                    movers[kept] = movers[index];
                }
                kept += 1;
            }
        }
        kernel.truncate(kept);
        movers.truncate(kept);
        kernel.iter().for_each(|&state| best[originals[state as usize] as usize] = 0);
    }
}
