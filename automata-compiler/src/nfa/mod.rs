//! The second stage: an ε-NFA in which a state has at most two edges out.

mod closure;
mod factor;
mod partition;
mod step;
mod thompson;

use std::ops::Index;

pub(crate) use closure::{Closure, Thread};
pub(crate) use step::{Order, Step, Stepper};
pub(crate) use thompson::Style;

use crate::syntax::{Look, SetId};

/// The index of a state in [`Nfa::states`].
pub(crate) type StateId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// Reads a symbol of the set.
    Symbol(SetId, StateId),
    /// Two ε-edges, the preferred one first.
    Split(StateId, StateId),
    Epsilon(StateId),
    /// An ε-edge that is open where the assertion holds.
    Look(Look, StateId),
    /// An ε-edge that records the position in a register.
    Tag(u32, StateId),
    /// The final state of the pattern with this number.
    Accept(u32),
    /// No edge out.
    Fail,
}

#[derive(Clone, Debug)]
pub(crate) struct Nfa {
    pub states: Vec<State>,
    pub start: StateId,
    /// For each state in an optional copy of a counted repeat, the same place in the final copy,
    /// and for any other state itself. Copies with higher numbers have more rounds left. It is
    /// empty if there are no such copies.
    pub originals: Vec<StateId>,
}

impl Nfa {
    /// Solves a backward data-flow problem: from `initial` everywhere, it applies `rule` to each
    /// state and the values of all states until nothing changes.
    ///
    /// Most edges lead to lower numbers, so an ascending pass or two is enough.
    pub fn fixed_point<T: Copy + PartialEq>(
        &self,
        initial: T,
        rule: impl Fn(State, &[T]) -> T,
    ) -> Vec<T> {
        let mut values = vec![initial; self.states.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, &state) in self.states.iter().enumerate() {
                let value = rule(state, &values);
                changed |= std::mem::replace(&mut values[id], value) != value;
            }
        }
        values
    }

    /// For each state, whether its ε-closure can depend on the previous symbol.
    pub fn looks_behind(&self) -> Vec<bool> {
        if !self.states.iter().any(|state| matches!(state, State::Look(..))) {
            return vec![false; self.states.len()];
        }
        self.fixed_point(false, |state, looks| match state {
            State::Look(look, next) => look.looks_behind() || looks[next as usize],
            State::Split(first, second) => looks[first as usize] || looks[second as usize],
            State::Epsilon(next) | State::Tag(_, next) => looks[next as usize],
            State::Symbol(..) | State::Accept(_) | State::Fail => false,
        })
    }
}

impl Index<StateId> for Nfa {
    type Output = State;

    fn index(&self, id: StateId) -> &State {
        &self.states[id as usize]
    }
}
