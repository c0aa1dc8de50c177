//! The subset construction, over reachable states only.
//!
//! A DFA state is a kernel of NFA states, the context of the last symbol if an assertion needs it,
//! and a label. Except for [`Goal::Whole`], labels come one symbol late: whether a match ends at a
//! position can depend on the symbol after it, so the state *after* that symbol carries the news,
//! and the end of the input is read as one more class.

use super::{Dfa, Interner, Label, StateId};
use crate::alphabet::{Alphabet, Class};
use crate::error::Result;
use crate::limits::Budget;
use crate::nfa::{self, Nfa, Order, State, Step, Stepper};
use crate::syntax::Context;

/// The question that a DFA answers, which decides what its labels mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Is the input so far in the language? Label 1 says yes.
    Whole,
    /// Where does the preferred match from the starting position end? At the last label.
    Preferred,
    /// Which patterns match from the starting position to here? A label is a list of them.
    Anchored,
    /// Which patterns match from anywhere to here? A label is a list of them.
    Unanchored,
    /// Where does the first match from anywhere end? There the DFA stops, with the label
    /// [`Goal::FOUND`]. While no match is under way, the label is [`Goal::IDLE`].
    Earliest,
}

impl Goal {
    pub const FOUND: Label = 1;
    pub const IDLE: Label = 2;
}

/// A DFA, with what its states and labels stand for.
#[derive(Debug)]
pub(crate) struct Subsets {
    pub dfa: Dfa,
    /// The lists of pattern numbers that labels refer to.
    pub patterns: Interner,
    /// For each state: its label, its context, and its kernel.
    keys: Interner,
}

impl Subsets {
    /// The NFA states whose ε-closure `state` stands for.
    pub fn kernel(&self, state: StateId) -> &[nfa::StateId] {
        self.keys.get(state).get(2..).unwrap_or_default()
    }
}

pub(crate) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    goal: Goal,
    budget: &mut Budget,
) -> Result<Subsets> {
    let order = if goal == Goal::Preferred { Order::Preference } else { Order::Ascending };
    let unanchored = matches!(goal, Goal::Unanchored | Goal::Earliest);
    let mut stepper = Stepper::new(nfa, alphabet, order, unanchored);
    let (mut keys, mut patterns) = (Interner::new(), Interner::new());

    let idle = if goal == Goal::Earliest { Goal::IDLE } else { 0 };
    let first_kernel: &[nfa::StateId] = if unanchored { &[] } else { &[nfa.start] };
    let start_key = |context: Context| [&[idle, context as u32], first_kernel].concat();
    let mut dfa = Dfa::new();
    match (stepper.start_looks_behind(), goal) {
        (true, Goal::Whole) => dfa.start = keys.intern(&start_key(Context::Edge)),
        (looks_behind, _) => dfa.begin(&mut keys, alphabet, looks_behind, start_key),
    }

    let mut edges: Vec<(Class, StateId)> = Vec::new();
    let (mut key, mut next): (Vec<u32>, Vec<u32>) = (Vec::new(), Vec::new());
    while dfa.len() < keys.len() {
        key.clear();
        key.extend_from_slice(keys.get(dfa.len() as StateId));
        let mut label = key[0];
        // A key with only a label is a state in which the scan is over.
        if let [_, context, kernel @ ..] = key.as_slice() {
            stepper.step(kernel, Context::ALL[*context as usize], budget, |step| {
                let at_end = step.class == alphabet.end();
                let next_label = match goal {
                    Goal::Whole => {
                        label |= Label::from(at_end && !step.accepting.is_empty());
                        0
                    }
                    _ if step.accepting.is_empty() => {
                        if step.kernel.is_empty() && !at_end {
                            idle
                        } else {
                            0
                        }
                    }
                    Goal::Preferred | Goal::Earliest => Goal::FOUND,
                    Goal::Anchored | Goal::Unanchored => patterns.intern(&accepted(nfa, &step)),
                };
                let is_over = at_end
                    || (step.kernel.is_empty() && !unanchored)
                    || (goal == Goal::Earliest && next_label == Goal::FOUND);
                next.clear();
                next.push(next_label);
                if !is_over {
                    next.push(step.context as u32);
                    next.extend_from_slice(step.kernel);
                } else if next_label == 0 {
                    return;
                }
                edges.push((step.class, keys.intern(&next)));
            })?;
        }
        budget.spend(16)?;
        dfa.push(label, &mut edges);
    }
    Ok(Subsets { dfa, patterns, keys })
}

/// The patterns that accept just before a step, ascending.
fn accepted(nfa: &Nfa, step: &Step<'_>) -> Vec<u32> {
    let pattern = |thread: &nfa::Thread| match nfa[thread.state] {
        State::Accept(pattern) => Some(pattern),
        _ => None,
    };
    let mut patterns: Vec<u32> = step.accepting.iter().filter_map(pattern).collect();
    patterns.sort_unstable();
    patterns
}

impl Dfa {
    /// Sets the start of a DFA under construction, given the key of the start state that follows a
    /// symbol of each context.
    pub(super) fn begin(
        &mut self,
        keys: &mut Interner,
        alphabet: &Alphabet,
        looks_behind: bool,
        start_key: impl Fn(Context) -> Vec<u32>,
    ) {
        self.looks_behind = looks_behind;
        if looks_behind {
            self.start = keys.intern(&[u32::MAX]);
            let edge = |class: Class| (class, keys.intern(&start_key(alphabet.context(class))));
            self.push(0, &mut (0..=alphabet.end()).map(edge).collect());
        } else {
            self.start = keys.intern(&start_key(Context::Other));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nfa::Style;
    use crate::testing::{limits, parse_textbook};

    fn states(pattern: &str, mut budget: Budget) -> Result<usize> {
        let (expr, alphabet) = parse_textbook(pattern);
        let nfa = Nfa::new(&expr, Style::Textbook);
        Ok(determinize(&nfa, &alphabet, Goal::Whole, &mut budget)?.dfa.len() - 1)
    }

    #[test]
    fn the_dragon_book_example_has_its_five_subsets() {
        assert_eq!(states("(a+b)*abb", limits().budget()), Ok(5));
    }

    #[test]
    fn an_explosion_stops_when_the_budget_is_spent() {
        let error = states("(a+b)*a(a+b)^{40}", limits().budget_of(10_000)).unwrap_err();
        assert!(error.to_string().contains("size_limit"));
    }
}
