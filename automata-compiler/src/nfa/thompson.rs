//! The McNaughton-Yamada-Thompson construction.
//!
//! It runs from right to left: each piece is built knowing the state that follows it, so only loops
//! need patching, and a concatenation shares the state between its parts.

use std::collections::HashMap;

use super::{Nfa, State, StateId};
use crate::syntax::{Expr, Graph, Repeat};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// As the textbooks draw it: every piece has a start with no edge in and an end of its own.
    Textbook,
    /// Without the states that only pass control on. Its paths have the regex crate's priorities.
    Lean,
}

impl Nfa {
    pub fn new(expr: &Expr, style: Style) -> Nfa {
        let mut builder = Builder { states: vec![State::Accept(0)], originals: Vec::new(), style };
        let start = builder.build(expr, 0);
        builder.finish(start)
    }

    /// One NFA for several numbered patterns, with no preference among them.
    ///
    /// Their common prefixes form a trie, which keeps the closure of the start small: an
    /// unanchored DFA computes it for every state.
    pub fn of_many<'e>(patterns: impl IntoIterator<Item = (u32, &'e Expr)>) -> Nfa {
        #[derive(Default)]
        struct Node<'e> {
            children: Vec<(&'e Expr, usize)>,
            exits: Vec<StateId>,
        }
        let mut builder = Builder { states: Vec::new(), originals: Vec::new(), style: Style::Lean };
        let mut nodes: Vec<Node<'e>> = vec![Node::default()];
        let mut child_of: HashMap<(usize, &'e Expr), usize> = HashMap::new();
        for (number, expr) in patterns {
            let factors = expr.factors();
            let shared = factors.iter().take_while(|factor| factor.children().is_empty()).count();
            let mut node = 0;
            for &factor in &factors[..shared] {
                node = *child_of.entry((node, factor)).or_insert_with(|| {
                    let child = nodes.len();
                    nodes.push(Node::default());
                    nodes[node].children.push((factor, child));
                    child
                });
            }
            let accept = builder.push(State::Accept(number));
            let rest = factors[shared..].iter().rfold(accept, |next, f| builder.build(f, next));
            nodes[node].exits.push(rest);
        }
        let mut entries: Vec<StateId> = vec![0; nodes.len()];
        for (id, Node { children, mut exits }) in nodes.into_iter().enumerate().rev() {
            exits.extend(
                children.iter().map(|&(factor, child)| builder.build(factor, entries[child])),
            );
            entries[id] = builder.choice(&exits);
        }
        builder.finish(entries[0])
    }
}

struct Builder {
    states: Vec<State>,
    /// As [`Nfa::originals`], but for the states at the end that are their own.
    originals: Vec<StateId>,
    style: Style,
}

impl Builder {
    fn finish(mut self, start: StateId) -> Nfa {
        if !self.originals.is_empty() {
            self.extend_originals();
        }
        Nfa { states: self.states, start, originals: self.originals }
    }

    fn extend_originals(&mut self) {
        self.originals.extend(self.originals.len() as StateId..self.states.len() as StateId);
    }

    /// Notes that the states from `first` on are copies, of `size` states each. Where repeats nest,
    /// the inner one counts.
    fn note_copies(&mut self, first: usize, size: usize) {
        let has_inner = self.originals.len() > first;
        self.extend_originals();
        if !has_inner {
            for (offset, original) in self.originals[first..].iter_mut().enumerate() {
                *original = (first + offset % size) as StateId;
            }
        }
    }

    /// Adds states that match `expr` and go on to `next`, and returns the first.
    fn build(&mut self, expr: &Expr, next: StateId) -> StateId {
        match expr {
            Expr::Empty => self.own_state(next),
            Expr::Symbol(set) => self.push(State::Symbol(*set, next)),
            Expr::Look(look) => self.push(State::Look(*look, next)),
            Expr::Tag(register) => self.push(State::Tag(*register, next)),
            Expr::Group(_, body) => self.build(body, next),
            Expr::Concat(items) => items.iter().rfold(next, |next, item| self.build(item, next)),
            Expr::Union(branches) => {
                let build_branch = |branch: &Expr| {
                    let end = self.own_state(next);
                    self.build(branch, end)
                };
                let starts: Vec<StateId> = branches.iter().map(build_branch).collect();
                self.choice(&starts)
            }
            Expr::Repeat(repeat, body) => self.repeat(*repeat, body, next),
            Expr::Graph(graph) => self.graph(graph, next),
        }
    }

    /// The nodes become the next states, in their order, and each chooses among its edges.
    fn graph(&mut self, graph: &Graph, next: StateId) -> StateId {
        let first = self.states.len();
        self.states.resize(first + graph.nodes.len(), State::Fail);
        let state_of = |node: usize| (first + node) as StateId;
        for (id, node) in graph.nodes.iter().enumerate() {
            let build_edge = |&(label, target): &(Option<usize>, usize)| match label {
                Some(label) => self.build(&graph.labels[label], state_of(target)),
                None => state_of(target),
            };
            let mut exits: Vec<StateId> = node.edges.iter().map(build_edge).collect();
            exits.extend(node.accepting.then_some(next));
            self.states[first + id] = State::Epsilon(self.choice(&exits));
        }
        state_of(graph.start)
    }

    fn repeat(&mut self, repeat: Repeat, body: &Expr, next: StateId) -> StateId {
        let Repeat { min, max, greedy } = repeat;
        let more_or_done = |more: StateId| {
            if greedy { State::Split(more, next) } else { State::Split(next, more) }
        };
        let (tail, required) = match max {
            Some(0) => (self.own_state(next), 0),
            // `x{0,3}` is `(x(xx?)?)?`, in which a closure holds one copy of `x`, not three.
            Some(max) => {
                let first = self.states.len();
                let add_optional = |rest: StateId, _| {
                    let first = self.build(body, rest);
                    self.push(more_or_done(first))
                };
                let tail = (min..max).fold(next, add_optional);
                if max - min > 1 && self.style == Style::Lean {
                    self.note_copies(first, (self.states.len() - first) / (max - min) as usize);
                }
                (tail, min)
            }
            None => {
                let again = self.push(State::Fail);
                let first = self.build(body, again);
                self.states[again as usize] = more_or_done(first);
                match (min, self.style) {
                    (0, Style::Lean) => (again, 0),
                    (0, Style::Textbook) => (self.push(more_or_done(first)), 0),
                    _ => (self.own_state(first), min - 1),
                }
            }
        };
        (0..required).fold(tail, |rest, _| self.build(body, rest))
    }

    /// A state that leads to any of `starts`, preferring the earlier.
    fn choice(&mut self, starts: &[StateId]) -> StateId {
        let splits =
            starts.iter().copied().rev().reduce(|rest, first| self.push(State::Split(first, rest)));
        splits.unwrap_or_else(|| self.push(State::Fail))
    }

    /// A state that the textbook draws just before `next`.
    fn own_state(&mut self, next: StateId) -> StateId {
        match self.style {
            Style::Textbook => self.push(State::Epsilon(next)),
            Style::Lean => next,
        }
    }

    fn push(&mut self, state: State) -> StateId {
        self.states.push(state);
        self.states.len() as StateId - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::parse_textbook;

    #[test]
    fn the_dragon_book_example_has_its_eleven_states() {
        let (expr, _) = parse_textbook("(a+b)*abb");
        assert_eq!(Nfa::new(&expr, Style::Textbook).states.len(), 11);
        assert_eq!(Nfa::new(&expr, Style::Lean).states.len() as u64, expr.expanded_size() + 1);
    }
}
