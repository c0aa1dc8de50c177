//! One step of the NFA on every class at once: the ε-closure, then the move.
//!
//! The closure is taken just before a symbol is read, not just after, so that assertions can see
//! the symbols on both sides. Between steps a set of states is therefore kept as its *kernel*: the
//! states that the last move reached.

use super::{Closure, Nfa, State, StateId, Thread};
use crate::alphabet::{Alphabet, Class};
use crate::error::Result;
use crate::limits::Budget;
use crate::syntax::{Context, SetId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// Kernels are sets, kept in ascending order.
    Ascending,
    /// Kernels are in order of preference, and a thread that accepts cuts off all later ones.
    Preference,
}

/// What happens on one class.
pub(crate) struct Step<'a> {
    pub class: Class,
    /// The context that the next step needs: that of the class, or `Other` if it cannot matter.
    pub context: Context,
    /// The next kernel.
    pub kernel: &'a [StateId],
    /// For each state of the next kernel, the thread that moved there.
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
    /// For each class, the kernel and the movers being gathered.
    targets: Vec<(Vec<StateId>, Vec<Thread>)>,
}

impl<'a> Stepper<'a> {
    pub fn new(
        nfa: &'a Nfa,
        alphabet: &'a Alphabet,
        order: Order,
        unanchored: bool,
    ) -> Stepper<'a> {
        let in_use =
            |context: &Context| (0..alphabet.end()).any(|c| alphabet.context(c) == *context);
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
            targets: vec![Default::default(); alphabet.len() + 1],
        }
    }

    pub fn start_looks_behind(&self) -> bool {
        self.looks_behind[self.nfa.start as usize]
    }

    /// Calls `visit` for each class, the end of input included, on which something happens.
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
            let work = self.move_threads(only, &mut visit);
            budget.spend(self.closure.size + work)?;
            if only.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Moves the closure over the classes of `only` one context, or all. Returns the work done.
    fn move_threads(&mut self, only: Option<Context>, visit: &mut impl FnMut(Step<'_>)) -> usize {
        let alphabet = self.alphabet;
        let applies = |class: Class| only.is_none() || only == Some(alphabet.context(class));
        let (readers, accepting) = self.readers_and_accepting();
        let targets = self.targets.as_mut_slice();

        let mut classes: Vec<Class> = Vec::new();
        let mut work = 0;
        for &(next, set, thread) in &readers {
            let members = alphabet.members(set);
            work += members.len();
            for &class in members {
                let (kernel, movers) = &mut targets[class as usize];
                match kernel.as_slice() {
                    _ if !applies(class) => continue,
                    [] => classes.push(class),
                    [.., last] if *last == next => continue,
                    _ => {}
                }
                kernel.push(next);
                if self.order == Order::Preference {
                    movers.push(thread);
                }
            }
        }
        if self.unanchored || !accepting.is_empty() {
            classes = (0..=alphabet.end()).filter(|&class| applies(class)).collect();
        }

        let looks_behind = self.looks_behind.as_slice();
        let start_looks = self.unanchored && looks_behind[self.nfa.start as usize];
        for &class in &classes {
            let (kernel, movers) = &mut targets[class as usize];
            let mut context = alphabet.context(class);
            if context != Context::Other
                && !start_looks
                && !kernel.iter().any(|&s| looks_behind[s as usize])
            {
                context = Context::Other;
            }
            visit(Step {
                class,
                context,
                kernel,
                movers,
                accepting: &accepting,
                closure: &self.closure,
            });
            kernel.clear();
            movers.clear();
        }
        work + 6 * classes.len()
    }

    /// Splits the closure's threads into those that read, each with its target and its set, and
    /// those that accept.
    fn readers_and_accepting(&self) -> (Vec<(StateId, SetId, Thread)>, Vec<Thread>) {
        let states = self.nfa.states.as_slice();
        let mut readers = Vec::with_capacity(self.closure.threads.len());
        let mut accepting = Vec::new();
        for &thread in &self.closure.threads {
            if let State::Symbol(set, next) = states[thread.state as usize] {
                readers.push((next, set, thread));
            } else {
                accepting.push(thread);
                if self.order == Order::Preference {
                    break;
                }
            }
        }
        if self.order == Order::Ascending {
            readers.sort_unstable_by_key(|reader| reader.0);
        }
        (readers, accepting)
    }
}
