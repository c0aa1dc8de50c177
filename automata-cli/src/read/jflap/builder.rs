//! Builds a machine from JFLAP's states and transitions.
//!
//! A transition there may read several symbols, one after another, and an edge here reads one. Such
//! a transition gets states in between, which are named after its source.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::RangeInclusive;

use automata_compiler::Options;
use automata_compiler::theory::{Class, Edge, Machine, State};

use super::label::{self, Choice, Labels, Times};
use super::xml::{Element, SAVE_AGAIN, quote};
use super::{MOST_EDGES, Opened};
use crate::error::Result;
use crate::text::{clipped, counted};

/// The methods take the element to blame for a mistake.
#[derive(Default)]
pub(super) struct Builder<'a> {
    labels: Labels,
    /// The number of each state, by its id.
    numbers: HashMap<String, usize>,
    /// The name of each state, and whether it accepts.
    states: Vec<(String, bool)>,
    names: HashSet<String>,
    edges: Vec<(usize, Option<char>, usize)>,
    start: Option<usize>,
    /// The labels that were read as strings, though they look like choices.
    doubtful: Vec<(Element<'a>, String)>,
}

impl<'a> Builder<'a> {
    pub fn new(labels: Labels) -> Builder<'a> {
        Builder { labels, ..Builder::default() }
    }

    /// Adds a state, and returns its number.
    pub fn declare(&mut self, element: Element<'_>, id: &str, name: &str) -> Result<usize> {
        let (id, name) = (id.trim(), name.trim());
        let number = self.add_state(if name.is_empty() { format!("q{id}") } else { name.into() });
        match self.numbers.insert(id.to_owned(), number) {
            Some(_) => {
                Err(element.blame(format!("the id {} is used twice", quote(id)), SAVE_AGAIN))
            }
            None => Ok(number),
        }
    }

    /// The number of the state with this id.
    pub fn find(&self, element: Element<'_>, id: &str) -> Result<usize> {
        let unknown = || element.blame(format!("no state has the id {}", quote(id)), SAVE_AGAIN);
        self.numbers.get(id.trim()).copied().ok_or_else(unknown)
    }

    pub fn accept(&mut self, state: usize) {
        self.states[state].1 = true;
    }

    pub fn start(&mut self, element: Element<'_>, state: usize) -> Result<()> {
        match self.start.replace(state) {
            Some(_) => Err(element.blame("a second state is marked as the start", "keep one")),
            None => Ok(()),
        }
    }

    pub fn transition(
        &mut self,
        element: Element<'a>,
        from: usize,
        label: &str,
        to: usize,
    ) -> Result<()> {
        let choices = label::read(label, self.labels).map_err(|remedy| {
            element.blame(format!("the label {} is ambiguous", quote(label)), remedy)
        })?;
        if self.labels == Labels::Strings && label::looks_like_choices(label) {
            self.doubtful.push((element, label.to_owned()));
        }
        let add = |choice: &Choice| match choice {
            Choice::String(symbols) => self.add_path(from, symbols, to),
            Choice::Class(ranges, times) => self.add_class(from, ranges, *times, to),
        };
        choices.iter().try_for_each(add).map_err(|TooManyEdges| {
            let cause = format!("the machine is over the limit of {MOST_EDGES} edges");
            element.blame(cause, "use a table, whose columns can be classes")
        })
    }

    pub fn finish(self, automaton: Element<'_>, options: &Options) -> Result<Opened> {
        let Some(start) = self.start else {
            let remedy = "in JFLAP, right-click the start state and choose Initial";
            return Err(automaton.blame("no state is marked as the start", remedy));
        };
        let warning = self.doubtful.split_first().map(|((element, label), others)| {
            let mut cause = format!("the label {} is read as a string, as in JFLAP", quote(label));
            if !others.is_empty() {
                cause += &format!(" (and {} like it)", counted(others.len(), "label"));
            }
            element.blame(cause, "if it is a list of choices, add `--labels choices`")
        });

        let mut columns: BTreeMap<char, usize> =
            self.edges.iter().filter_map(|edge| Some((edge.1?, 0))).collect();
        columns.values_mut().zip(0..).for_each(|(column, number)| *column = number);
        let mut edges: Vec<Vec<Edge>> = vec![Vec::new(); self.states.len()];
        for (from, symbol, target) in self.edges {
            edges[from].push(Edge { class: symbol.map(|symbol| columns[&symbol]), target });
        }
        let class = |symbol: &char| Ok(Class::parse(&symbol.to_string())?);
        let classes = columns.keys().map(class).collect::<Result<_>>()?;
        let state = |((name, accepting), edges)| State::new(name, accepting, edges);
        let states = self.states.into_iter().zip(edges).map(state).collect();
        Ok(Opened { machine: Machine::assemble(classes, states, start, options)?, warning })
    }

    /// JFLAP tells states apart by id, so a name that is taken gets a number after it.
    fn add_state(&mut self, mut name: String) -> usize {
        while !self.names.insert(name.clone()) {
            name = format!("{name}.{}", self.states.len());
        }
        self.states.push((name, false));
        self.states.len() - 1
    }

    fn add_state_after(&mut self, source: usize) -> usize {
        self.add_state(clipped(&self.states[source].0, 32))
    }

    fn add_path(&mut self, from: usize, symbols: &str, to: usize) -> Added {
        let mut leading = symbols.chars();
        let last = leading.next_back();
        let mut current = from;
        for symbol in leading {
            let between = self.add_state_after(from);
            self.add_edge(current, Some(symbol), between)?;
            current = between;
        }
        self.add_edge(current, last, to)
    }

    fn add_class(
        &mut self,
        from: usize,
        ranges: &[RangeInclusive<char>],
        times: Times,
        to: usize,
    ) -> Added {
        if times == Times::Once {
            let mut symbols = ranges.iter().cloned().flatten();
            return symbols.try_for_each(|symbol| self.add_edge(from, Some(symbol), to));
        }
        // The loop needs a state of its own, or other edges could lead into it.
        let looping = self.add_state_after(from);
        self.add_class(from, ranges, Times::Once, looping)?;
        self.add_class(looping, ranges, Times::Once, looping)?;
        if times == Times::ZeroOrMore {
            self.add_edge(from, None, to)?;
        }
        self.add_edge(looping, None, to)
    }

    fn add_edge(&mut self, from: usize, symbol: Option<char>, to: usize) -> Added {
        self.edges.push((from, symbol, to));
        if self.edges.len() > MOST_EDGES { Err(TooManyEdges) } else { Ok(()) }
    }
}

struct TooManyEdges;

type Added = std::result::Result<(), TooManyEdges>;
