//! From a machine back to an expression, by state elimination on a generalized NFA.
//!
//! The edges of a generalized NFA carry expressions. A new start and a new final state are added,
//! and the old states go one by one: each path in, around and out of one becomes an edge. The order
//! decides the length of the result. Next is always the state whose removal adds the least text,
//! which is the heuristic of Delgado and Morais.

use std::collections::{BTreeMap, BTreeSet};

use super::term::Term;
use super::{Class, Machine};
use crate::dfa::{StateId, reachable};
use crate::error::{Error, Result};
use crate::limits::NESTING;

/// The most characters in an expression. One of this length still fits on a command line.
const LONGEST: usize = 50_000;

/// The most characters in all the expressions along the way, which bounds the time.
const MOST_WRITTEN: usize = 200 * LONGEST;

/// Internal: one step of state elimination.
#[derive(Clone, Debug)]
pub struct Elimination {
    /// The state that went. The first step has none, and sets up the generalized NFA.
    pub state: Option<usize>,
    /// The edges that the step wrote: source, target and expression. A source of `None` is the new
    /// start, and a target of `None` the new final state.
    pub edges: Vec<(Option<usize>, Option<usize>, String)>,
}

impl Machine {
    /// An expression for the language, in textbook notation, by state elimination.
    ///
    /// # Errors
    ///
    /// If it would be longer than 50,000 characters or nested deeper than 250 levels, or if the
    /// machine reads raw bytes. The notation has no classes, so each is written out as a union.
    ///
    /// ```
    /// use automata_compiler::{Options, Syntax, theory::Machine};
    ///
    /// let machine = Machine::parse("0 1\n->A A B\n*B B B", &Options::new(Syntax::Table))?;
    /// assert_eq!(machine.to_expression()?, "0*1(0+1)*");
    /// # Ok::<(), automata_compiler::Error>(())
    /// ```
    pub fn to_expression(&self) -> Result<String> {
        self.eliminate(None)
    }

    /// Internal: as [`Machine::to_expression`], and it can record its steps.
    #[doc(hidden)]
    pub fn eliminate(&self, steps: Option<&mut Vec<Elimination>>) -> Result<String> {
        let useful = self.useful_states();
        let mut gnfa = Gnfa::new(self.states.len(), steps);
        gnfa.begin_step(None);
        if useful[self.start] {
            gnfa.add(gnfa.outside, self.start, Term::epsilon())?;
        }
        let remaining = || (0..self.states.len()).filter(|&id| useful[id]);
        for id in remaining() {
            for (target, term) in self.terms_from(id, &useful)? {
                gnfa.add(id, target, term)?;
            }
            if self.states[id].accepting {
                gnfa.add(id, gnfa.outside, Term::epsilon())?;
            }
        }

        let mut costs: Vec<Cost> = (0..self.states.len()).map(|id| gnfa.cost(id)).collect();
        let mut queue: BTreeSet<(Cost, usize)> = remaining().map(|id| (costs[id], id)).collect();
        while let Some((_, id)) = queue.pop_first() {
            for neighbour in gnfa.remove(id)? {
                queue.remove(&(costs[neighbour], neighbour));
                costs[neighbour] = gnfa.cost(neighbour);
                queue.insert((costs[neighbour], neighbour));
            }
        }
        let whole = gnfa.edges[gnfa.outside].get(&gnfa.outside);
        Ok(whole.map_or("∅".to_owned(), Term::to_string))
    }

    /// For each state, whether it lies on a path from the start to an accepting state.
    fn useful_states(&self) -> Vec<bool> {
        let count = self.states.len();
        let (mut forward, mut backward) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (id, state) in self.states.iter().enumerate() {
            for edge in &state.edges {
                forward[id].push((0, edge.target as StateId));
                backward[edge.target].push((0, id as StateId));
            }
        }
        let accepting = (0..count as StateId).filter(|&id| self.states[id as usize].accepting);
        let reached = reachable(count, [self.start as StateId], |id| &forward[id as usize]);
        let live = reachable(count, accepting, |id| &backward[id as usize]);
        reached.into_iter().zip(live).map(|(reached, live)| reached && live).collect()
    }

    /// One expression for all the edges from a state to each useful target.
    fn terms_from(&self, id: usize, useful: &[bool]) -> Result<BTreeMap<usize, Term>> {
        let state = &self.states[id];
        let mut classes: BTreeMap<usize, Vec<&Class>> = BTreeMap::new();
        for edge in state.edges.iter().filter(|edge| useful[edge.target]) {
            classes.entry(edge.target).or_default().extend(edge.class.map(|c| &self.classes[c]));
        }
        let term = |(target, classes): (usize, Vec<&Class>)| {
            let class = Class::union(&classes);
            if class.is_bytes() {
                let cause = "textbook notation has no way to write a raw byte";
                return Err(Error::new(cause, "use characters, or print the machine as a table"));
            }
            // More than this many is too long in any case, and is refused when it is added.
            let symbols = class.ranges().flatten().filter_map(char::from_u32).take(LONGEST);
            let epsilon = state.targets(None).any(|other| other == target).then(Term::epsilon);
            let symbols = (!classes.is_empty()).then(|| Term::any_of(symbols));
            let term = symbols.into_iter().chain(epsilon).reduce(|a, b| a.or(&b));
            Ok(term.map(|term| (target, term)))
        };
        classes.into_iter().filter_map(|entry| term(entry).transpose()).collect()
    }
}

/// The text that removing a state would add, and then the text that it would move. The second keeps
/// the pieces of a long chain about equal, so that it takes O(n log n).
type Cost = (usize, usize);

struct Gnfa<'a> {
    /// The new start as a source, and the new final state as a target.
    outside: usize,
    /// For each state, the expression on the way to each other one.
    edges: Vec<BTreeMap<usize, Term>>,
    loops: Vec<Option<Term>>,
    sources: Vec<BTreeSet<usize>>,
    /// For each state, the lengths of the expressions into it and out of it, summed.
    lengths: Vec<(usize, usize)>,
    written: usize,
    steps: Option<&'a mut Vec<Elimination>>,
}

impl<'a> Gnfa<'a> {
    fn new(states: usize, steps: Option<&'a mut Vec<Elimination>>) -> Gnfa<'a> {
        Gnfa {
            outside: states,
            edges: vec![BTreeMap::new(); states + 1],
            loops: vec![None; states],
            sources: vec![BTreeSet::new(); states + 1],
            lengths: vec![(0, 0); states + 1],
            written: 0,
            steps,
        }
    }

    fn cost(&self, id: usize) -> Cost {
        let (ins, outs) = (self.sources[id].len(), self.edges[id].len());
        let (into, out_of) = self.lengths[id];
        let around = self.loops[id].as_ref().map_or(0, Term::len);
        let copies = [(into, outs), (out_of, ins), (around, ins.saturating_mul(outs))];
        let added = copies.map(|(len, copies)| len.saturating_mul(copies.saturating_sub(1)));
        (added.into_iter().fold(0, usize::saturating_add), into + around + out_of)
    }

    /// Removes a state, and returns the old states whose edges changed.
    fn remove(&mut self, id: usize) -> Result<Vec<usize>> {
        self.begin_step(Some(id));
        let around = self.loops[id].take().map_or_else(Term::epsilon, |term| term.star());
        let sources: Vec<usize> = self.sources[id].iter().copied().collect();
        let targets: Vec<usize> = self.edges[id].keys().copied().collect();
        let outs: Vec<Term> = targets.iter().filter_map(|&target| self.take(id, target)).collect();
        for &source in &sources {
            let Some(into) = self.take(source, id) else { continue };
            let prefix = into.then(&around);
            for (&target, out) in targets.iter().zip(&outs) {
                self.add(source, target, prefix.then(out))?;
            }
        }
        Ok(sources.into_iter().chain(targets).filter(|&other| other != self.outside).collect())
    }

    fn take(&mut self, source: usize, target: usize) -> Option<Term> {
        let term = self.edges[source].remove(&target)?;
        self.sources[target].remove(&source);
        self.lengths[target].0 -= term.len();
        self.lengths[source].1 -= term.len();
        Some(term)
    }

    /// Adds `term` as one more way from `source` to `target`.
    fn add(&mut self, source: usize, target: usize, term: Term) -> Result<()> {
        let is_loop = source == target && source != self.outside;
        let old = if is_loop { self.loops[source].take() } else { self.take(source, target) };
        let term = old.map_or(term.clone(), |old| old.or(&term));
        self.check(&term)?;
        if let Some(step) = self.steps.as_mut().and_then(|steps| steps.last_mut()) {
            let old_state = |id: usize| (id != self.outside).then_some(id);
            step.edges.push((old_state(source), old_state(target), term.to_string()));
        }
        if is_loop {
            self.loops[source] = Some(term);
        } else {
            self.sources[target].insert(source);
            self.lengths[target].0 += term.len();
            self.lengths[source].1 += term.len();
            self.edges[source].insert(target, term);
        }
        Ok(())
    }

    fn check(&mut self, term: &Term) -> Result<()> {
        self.written += term.len();
        let limit = if term.len() > LONGEST {
            format!("{LONGEST} characters")
        } else if term.depth() > NESTING {
            format!("{NESTING} levels of nesting")
        } else if self.written > MOST_WRITTEN {
            format!("{MOST_WRITTEN} characters in all its steps")
        } else {
            return Ok(());
        };
        Err(Error::new(
            format!("the expression grows past the limit of {limit}"),
            "this limit is fixed: use a machine with fewer states or smaller classes (textbook \
             notation lists every symbol of a class), or keep it as a table",
        ))
    }

    fn begin_step(&mut self, state: Option<usize>) {
        if let Some(steps) = &mut self.steps {
            steps.push(Elimination { state, edges: Vec::new() });
        }
    }
}
