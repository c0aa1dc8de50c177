//! The ε-closure, by depth-first search, so that states are reached in order of preference.

use super::bdd::{Bdd, Condition, FALSE, TRUE};
use super::{Nfa, State, StateId};
use crate::syntax::Context;

/// A path through the closure that ends in a state which reads a symbol or accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thread {
    pub state: StateId,
    /// The position, in the kernel, of the state where the path began.
    pub origin: u32,
    /// The last tag on the path, as an index into [`Closure::trail`] plus one. Zero for none.
    trail: u32,
    /// What the look-aheads on the path still ask of the input.
    pub(super) condition: Condition,
}

/// What a closure needs to pass look-around.
pub(super) struct Conditions<'c> {
    /// For each look-around, the condition under which it holds.
    pub values: &'c [Condition],
    pub bdd: &'c mut Bdd,
}

/// Computes closures over one NFA, reusing its buffers.
#[derive(Debug)]
pub(crate) struct Closure<'a> {
    nfa: &'a Nfa,
    /// The threads of the latest closure, the preferred one first.
    pub threads: Vec<Thread>,
    /// Whether the latest closure consulted the next symbol.
    pub looked_ahead: bool,
    /// How many states the latest closure holds.
    pub size: usize,
    /// The tags that paths crossed, each with a link to the one before it.
    trail: Vec<(u32, u32)>,
    /// For each state, the number of the last closure that held it.
    visited: Vec<u32>,
    /// The same for visits under a condition, with the disjunction of those conditions.
    partly_visited: Vec<(u32, Condition)>,
    round: u32,
    stack: Vec<Thread>,
}

impl<'a> Closure<'a> {
    pub fn new(nfa: &'a Nfa) -> Closure<'a> {
        Closure {
            nfa,
            threads: Vec::new(),
            looked_ahead: false,
            size: 0,
            trail: Vec::new(),
            visited: vec![0; nfa.states.len()],
            partly_visited: Vec::new(),
            round: 0,
            stack: Vec::new(),
        }
    }

    /// Follows every ε-edge from `kernel` that is open between symbols of these `contexts`. It takes
    /// all look-around to hold.
    pub fn compute(&mut self, kernel: &[StateId], contexts: (Context, Context)) {
        self.clear();
        for (origin, &state) in (0..).zip(kernel) {
            self.explore(Thread { state, origin, trail: 0, condition: TRUE }, contexts, None);
        }
    }

    /// The same for states with conditions, to which each look-around adds its own.
    pub(super) fn compute_conditional(
        &mut self,
        kernel: &[(StateId, Condition)],
        contexts: (Context, Context),
        mut conditions: Conditions<'_>,
    ) {
        self.clear();
        self.partly_visited.resize(self.visited.len(), (0, FALSE));
        for (origin, &(state, condition)) in (0..).zip(kernel) {
            self.explore(
                Thread { state, origin, trail: 0, condition },
                contexts,
                Some(&mut conditions),
            );
        }
    }

    fn clear(&mut self) {
        self.threads.clear();
        self.trail.clear();
        (self.looked_ahead, self.size) = (false, 0);
        self.round += 1;
    }

    fn explore(
        &mut self,
        thread: Thread,
        contexts: (Context, Context),
        mut conditions: Option<&mut Conditions<'_>>,
    ) {
        self.follow(thread, contexts, &mut conditions);
        while let Some(thread) = self.stack.pop() {
            self.follow(thread, contexts, &mut conditions);
        }
    }

    /// Takes the preferred edges from `thread`, and leaves the others on the stack.
    fn follow(
        &mut self,
        mut thread: Thread,
        (before, after): (Context, Context),
        conditions: &mut Option<&mut Conditions<'_>>,
    ) {
        // Slices index without a call, which matters in an unoptimized macro.
        let (states, visited) = (self.nfa.states.as_slice(), self.visited.as_mut_slice());
        while visited[thread.state as usize] != self.round {
            if let (Some(Conditions { bdd, .. }), false) =
                (&mut *conditions, thread.condition == TRUE)
            {
                // A path adds nothing if a preferred one gets here whenever it does.
                let (round, earlier) = &mut self.partly_visited[thread.state as usize];
                let covered = if *round == self.round { *earlier } else { FALSE };
                (*round, *earlier) = (self.round, bdd.or(thread.condition, covered));
                if *earlier == covered {
                    return;
                }
            } else {
                visited[thread.state as usize] = self.round;
            }
            self.size += 1;
            thread.state = match states[thread.state as usize] {
                State::Symbol(..) | State::Accept(_) => return self.threads.push(thread),
                State::Fail => return,
                State::Epsilon(next) => next,
                State::Split(first, second) => {
                    self.stack.push(Thread { state: second, ..thread });
                    first
                }
                State::Tag(register, next) => {
                    self.trail.push((register, thread.trail));
                    thread.trail = self.trail.len() as u32;
                    next
                }
                State::Look(look, next) => {
                    self.looked_ahead |= look.looks_ahead();
                    if !look.holds(before, after) {
                        return;
                    }
                    next
                }
                State::Around(number, next) => {
                    self.looked_ahead = true;
                    if let Some(Conditions { values, bdd }) = conditions {
                        thread.condition = bdd.and(thread.condition, values[number as usize]);
                    }
                    next
                }
            };
        }
    }

    /// The registers of the tags that a thread of the latest closure crossed.
    pub fn tags(&self, thread: Thread) -> impl Iterator<Item = u32> {
        let entry = |link: u32| link.checked_sub(1).map(|index| self.trail[index as usize]);
        std::iter::successors(entry(thread.trail), move |&(_, link)| entry(link)).map(|tag| tag.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nfa::Style;
    use crate::testing::parse;

    fn first_states(pattern: &str, before: Context) -> Vec<State> {
        let nfa = Nfa::new(&parse(pattern).0, Style::Lean);
        let mut closure = Closure::new(&nfa);
        closure.compute(&[nfa.start], (before, Context::Other));
        closure.threads.iter().map(|thread| nfa[thread.state]).collect()
    }

    #[test]
    fn a_lazy_repeat_prefers_to_stop() {
        assert!(matches!(
            first_states("a*", Context::Edge)[..],
            [State::Symbol(..), State::Accept(0)]
        ));
        assert!(matches!(
            first_states("a*?", Context::Edge)[..],
            [State::Accept(0), State::Symbol(..)]
        ));
    }

    #[test]
    fn a_loop_of_epsilon_edges_ends() {
        assert_eq!(first_states("((a*)*)*", Context::Edge).len(), 2);
    }

    #[test]
    fn an_assertion_closes_its_edge() {
        assert_eq!(first_states("^a", Context::Edge).len(), 1);
        assert_eq!(first_states("^a", Context::Other).len(), 0);
    }
}
