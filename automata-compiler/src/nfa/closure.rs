//! The ε-closure, by depth-first search, so that states are reached in order of preference.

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
    round: u32,
    stack: Vec<(StateId, u32)>,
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
            round: 0,
            stack: Vec::new(),
        }
    }

    /// Follows every ε-edge from `kernel` that is open between symbols of these contexts.
    pub fn compute(&mut self, kernel: &[StateId], before: Context, after: Context) {
        self.threads.clear();
        self.trail.clear();
        (self.looked_ahead, self.size) = (false, 0);
        self.round += 1;
        for (origin, &state) in kernel.iter().enumerate() {
            self.follow(Thread { state, origin: origin as u32, trail: 0 }, before, after);
            while let Some((state, trail)) = self.stack.pop() {
                self.follow(Thread { state, origin: origin as u32, trail }, before, after);
            }
        }
    }

    /// Takes the preferred edges from `thread`, and leaves the others on the stack.
    fn follow(&mut self, mut thread: Thread, before: Context, after: Context) {
        // Slices index without a call, which matters in an unoptimized macro.
        let (states, visited) = (self.nfa.states.as_slice(), self.visited.as_mut_slice());
        while visited[thread.state as usize] != self.round {
            visited[thread.state as usize] = self.round;
            self.size += 1;
            thread.state = match states[thread.state as usize] {
                State::Symbol(..) | State::Accept(_) => return self.threads.push(thread),
                State::Fail => return,
                State::Epsilon(next) => next,
                State::Split(first, second) => {
                    self.stack.push((second, thread.trail));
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
        closure.compute(&[nfa.start], before, Context::Other);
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
