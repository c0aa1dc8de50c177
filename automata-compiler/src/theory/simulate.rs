//! The ε-closure, and the two-stack simulation: one list holds the current states, the other
//! gathers the targets of their edges, and the closure of those is the next current list.

use super::{Class, Machine};
use crate::nfa::{self, Closure, Nfa, Style};
use crate::syntax::{Context, Expr, Sets, SymbolSet};

impl Machine {
    /// The states that ε-edges alone lead to from `states`, those included, ascending.
    ///
    /// # Panics
    ///
    /// If one of `states` does not exist.
    ///
    /// ```
    /// # use automata_compiler::{Options, theory::Machine};
    /// let machine = Machine::parse("(a+b)*abb", &Options::default())?;
    /// assert_eq!(machine.epsilon_closure(&[0]), [0, 1, 2, 4, 7]);
    /// # Ok::<(), automata_compiler::Error>(())
    /// ```
    pub fn epsilon_closure(&self, states: &[usize]) -> Vec<usize> {
        assert!(states.iter().all(|&state| state < self.states.len()), "no such state");
        Closures::new(self).of(states.iter().copied())
    }

    /// Simulates the machine. It yields how many bytes have been read and the set of states, at
    /// the start and after each symbol.
    ///
    /// ```
    /// # use automata_compiler::{Options, theory::Machine};
    /// let machine = Machine::parse("aé", &Options::default())?;
    /// let trace: Vec<_> = machine.trace("aé!".as_bytes()).collect();
    /// assert_eq!(trace, [(0, vec![0]), (1, vec![1]), (3, vec![2]), (4, vec![])]);
    /// # Ok::<(), automata_compiler::Error>(())
    /// ```
    pub fn trace(&self, input: &[u8]) -> impl Iterator<Item = (usize, Vec<usize>)> {
        let reads_bytes = self.classes.iter().any(Class::is_bytes);
        let mut closures = Closures::new(self);
        let first = (0, closures.of([self.start]));
        std::iter::successors(Some(first), move |(read, current)| {
            let (symbol, width) = first_symbol(&input[*read..], reads_bytes)?;
            let class = symbol.and_then(|s| self.classes.iter().position(|c| c.contains(s)));
            let moves =
                |class| current.iter().flat_map(move |&s| self.states[s].targets(Some(class)));
            Some((read + width, closures.of(class.into_iter().flat_map(moves))))
        })
    }

    /// Whether the whole input is in the language.
    ///
    /// ```
    /// # use automata_compiler::{Options, theory::Machine};
    /// assert!(Machine::parse("(00+1)*1(0+1)", &Options::default())?.accepts("0010"));
    /// # Ok::<(), automata_compiler::Error>(())
    /// ```
    pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
        self.trace(input.as_ref()).last().is_some_and(|(_, states)| self.any_accepts(&states))
    }

    pub(super) fn any_accepts(&self, states: &[usize]) -> bool {
        states.iter().any(|&state| self.states[state].accepting)
    }

    /// The machine as the pipeline's NFA, and the sets that it reads.
    ///
    /// A [`Closure`] lists only the states that read. So that it lists them all, each gets a loop
    /// on the empty set, which is set 0 and which no input takes.
    pub(super) fn lowered(&self) -> &(Nfa, Sets) {
        self.lowered.get_or_init(|| {
            let mut sets = Sets::default();
            let nothing = Expr::Symbol(sets.intern(SymbolSet::chars([])));
            let mut graph = self.graph(&mut sets);
            for (id, node) in graph.nodes.iter_mut().enumerate() {
                node.edges.push((Some(graph.labels.len()), id));
            }
            graph.labels.push(nothing);
            (Nfa::new(&Expr::Graph(Box::new(graph)), Style::Lean), sets)
        })
    }
}

/// A graph's nodes follow the NFA's accepting state, in their order.
pub(super) fn state_of(id: nfa::StateId) -> usize {
    id as usize - 1
}

/// The pipeline's closure, in terms of a machine's states.
pub(super) struct Closures<'a> {
    nfa: &'a Nfa,
    closure: Closure<'a>,
}

impl<'a> Closures<'a> {
    pub fn new(machine: &'a Machine) -> Closures<'a> {
        let (nfa, _) = machine.lowered();
        Closures { nfa, closure: Closure::new(nfa) }
    }

    pub fn of(&mut self, states: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let kernel: Vec<nfa::StateId> = states.into_iter().map(|s| s as nfa::StateId + 1).collect();
        self.closure.compute(&kernel, (Context::Other, Context::Other));
        let looping = |thread: &nfa::Thread| match self.nfa[thread.state] {
            nfa::State::Symbol(set, target) if set.0 == 0 => Some(state_of(target)),
            _ => None,
        };
        let mut states: Vec<usize> = self.closure.threads.iter().filter_map(looping).collect();
        states.sort_unstable();
        states
    }

    /// The steps that the latest closure took.
    pub fn work(&self) -> usize {
        self.closure.size
    }
}

/// The symbol that `input` starts with, or `None` for a byte of invalid UTF-8, and its width.
fn first_symbol(input: &[u8], reads_bytes: bool) -> Option<(Option<u32>, usize)> {
    if reads_bytes {
        return Some((Some((*input.first()?).into()), 1));
    }
    let c = input[..input.len().min(4)].utf8_chunks().next()?.valid().chars().next();
    Some((c.map(u32::from), c.map_or(1, char::len_utf8)))
}
