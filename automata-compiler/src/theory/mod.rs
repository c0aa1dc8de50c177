//! Finite automata as the textbooks show them, and the conversions among them.
//!
//! One type, [`Machine`], is an ε-NFA, an NFA or a DFA with named states. Each conversion hands it
//! to the stage that the macros run and names the states of the result, so what is shown here is
//! what is compiled there.
//!
//! ```
//! use automata_compiler::Options;
//! use automata_compiler::theory::Machine;
//!
//! let thompson = Machine::parse("(a+b)*abb", &Options::default())?;
//! assert_eq!(thompson.states().len(), 11);
//! assert_eq!(thompson.without_epsilon()?.states().len(), 6);
//! assert_eq!(thompson.determinized()?.states().len(), 5);
//!
//! let minimal = thompson.minimized()?;
//! assert_eq!(minimal.states().len(), 4);
//! assert!(minimal.accepts("babb"));
//!
//! let again = Machine::parse(&minimal.to_expression()?, &Options::default())?;
//! assert_eq!(again.counterexample(&thompson)?, None);
//! # Ok::<(), automata_compiler::Error>(())
//! ```

mod class;
mod compare;
mod convert;
mod eliminate;
mod parse;
mod print;
mod simulate;
mod term;

use std::collections::HashSet;
use std::sync::OnceLock;

pub use class::Class;
pub use compare::Counterexample;
#[doc(hidden)]
pub use eliminate::Elimination;
#[doc(hidden)]
pub use term::spell_symbol;

use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::nfa::Nfa;
use crate::options::Options;
use crate::syntax::table::{Disjoint, quote};
use crate::syntax::{Expr, Graph, Node, Sets};

/// A finite automaton with named states. It prints as a table that reads back with
/// [`Syntax::Table`](crate::Syntax::Table).
///
/// States and classes are referred to by their positions in [`Machine::states`] and
/// [`Machine::classes`]. A missing edge rejects, so no DFA here has a dead state.
///
/// ```
/// use automata_compiler::{Options, theory::Machine};
///
/// let machine = Machine::parse("0*1", &Options::default())?.minimized()?;
/// assert_eq!(machine.states()[machine.start()].name, "A");
/// assert_eq!(machine.classes()[1].to_string(), "1");
/// assert!(machine.to_string().contains("->A  A  C"));
/// # Ok::<(), automata_compiler::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Machine {
    /// Disjoint and not empty. Beyond ASCII, all hold characters or all hold bytes.
    classes: Vec<Class>,
    /// Never empty. The names are distinct and not empty.
    states: Vec<State>,
    start: usize,
    /// The names that [`State::subset`] refers to.
    source_names: Vec<String>,
    limits: Limits,
    /// Built for the first closure.
    lowered: OnceLock<(Nfa, Sets)>,
}

/// A state of a [`Machine`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// Its name, which no other state of the machine has.
    pub name: String,
    /// Whether an input may end here.
    pub accepting: bool,
    /// The edges out, in order of class and then of target, with the ε-edges first.
    pub edges: Vec<Edge>,
    /// The states of the previous stage that this one stands for.
    subset: Vec<usize>,
}

/// An edge out of a [`State`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    /// The class of the symbol that it reads, or `None` for ε.
    pub class: Option<usize>,
    /// The state that it leads to.
    pub target: usize,
}

impl State {
    /// Internal: a state for [`Machine::assemble`].
    #[doc(hidden)]
    pub fn new(name: String, accepting: bool, mut edges: Vec<Edge>) -> State {
        edges.sort_unstable();
        edges.dedup();
        State { name, accepting, edges, subset: Vec::new() }
    }

    fn targets(&self, class: Option<usize>) -> impl Iterator<Item = usize> {
        let edges = &self.edges[self.edges.partition_point(|edge| edge.class < class)..];
        edges.iter().take_while(move |edge| edge.class == class).map(|edge| edge.target)
    }
}

impl Machine {
    fn new(classes: Vec<Class>, states: Vec<State>, start: usize, limits: Limits) -> Machine {
        Machine {
            classes,
            states,
            start,
            source_names: Vec::new(),
            limits,
            lowered: OnceLock::new(),
        }
    }

    /// Internal: a machine from the parts that a file lists. Positions must be in range.
    #[doc(hidden)]
    pub fn assemble(
        classes: Vec<Class>,
        states: Vec<State>,
        start: usize,
        options: &Options,
    ) -> Result<Machine> {
        let mut columns = Disjoint::default();
        classes.iter().try_for_each(|class| columns.add(&class.0))?;
        let mut names: HashSet<&str> = HashSet::new();
        for State { name, .. } in &states {
            if name.is_empty() {
                return Err(Error::new("a state has an empty name", "name it"));
            } else if !names.insert(name) {
                let cause = format!("the state {} is listed twice", quote(name));
                return Err(Error::new(cause, "merge the two, or rename one"));
            }
        }
        Ok(Machine::new(classes, states, start, Limits::new(options.size_limit)))
    }

    /// The states. There is at least one.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The start state.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The alphabet, as disjoint classes. In textbook notation each symbol is a class.
    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// The names of the states that `state` stands for: a set of NFA states after
    /// [`Machine::determinized`], the merged DFA states after [`Machine::minimized`], else none.
    ///
    /// # Panics
    ///
    /// If there is no such state.
    pub fn subset(&self, state: usize) -> Vec<&str> {
        self.states[state].subset.iter().map(|&id| self.source_names[id].as_str()).collect()
    }

    /// Whether there is no ε-edge, and no state has two edges on one class.
    ///
    /// ```
    /// # use automata_compiler::{Options, theory::Machine};
    /// assert!(!Machine::parse("a+b", &Options::default())?.is_deterministic());
    /// # Ok::<(), automata_compiler::Error>(())
    /// ```
    pub fn is_deterministic(&self) -> bool {
        let is_choice = |pair: &[Edge]| pair[0].class == pair[1].class;
        !self.has_epsilon() && !self.states.iter().any(|s| s.edges.windows(2).any(is_choice))
    }

    fn has_epsilon(&self) -> bool {
        self.states.iter().any(|state| state.targets(None).next().is_some())
    }

    fn names(&self) -> Vec<String> {
        self.states.iter().map(|state| state.name.clone()).collect()
    }

    /// The machine in the form that the pipeline takes.
    fn graph(&self, sets: &mut Sets) -> Graph {
        let label = |class: &Class| Expr::Symbol(sets.intern(class.0.clone()));
        let node = |state: &State| Node {
            accepting: state.accepting,
            edges: state.edges.iter().map(|edge| (edge.class, edge.target)).collect(),
        };
        Graph {
            labels: self.classes.iter().map(label).collect(),
            nodes: self.states.iter().map(node).collect(),
            start: self.start,
        }
    }
}

/// Pays for a state of an NFA. An edge is stored three times: here, in a graph and in the
/// pipeline's NFA.
fn spend_on_nfa(budget: &mut Budget, limits: Limits, work: usize, edges: &[Edge]) -> Result<()> {
    let cause = "the NFA grows past the limit on work that `size_limit` sets";
    budget.spend(work + 12 * edges.len()).map_err(|_| limits.error(cause.to_owned()))
}
