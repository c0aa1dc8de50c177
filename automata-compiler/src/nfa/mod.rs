//! An ε-NFA in which a state has at most two edges out.

mod around;
mod bdd;
mod closure;
mod factor;
mod kernel;
mod partition;
mod step;
mod thompson;

use std::ops::Index;

use around::Bodies;
pub(crate) use around::History;
pub(crate) use closure::{Closure, Thread};
pub(crate) use kernel::Members;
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
    /// An ε-edge that is open where the look-around with this number holds.
    Around(u32, StateId),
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
    /// The place of each state in a counted repeat. It is empty if there are no such repeats.
    pub copies: Vec<CopyRank>,
    /// Present if it has look-around.
    bodies: Option<Box<Bodies>>,
}

/// Of two states that are copies of one `original`, that of higher `rank` leads to all the matches
/// that the other does: it has more rounds left, or needs fewer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CopyRank {
    pub original: StateId,
    pub rank: u32,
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

    /// For each state, whether it accepts whatever comes next.
    pub fn accepts_at_once(&self) -> Vec<bool> {
        self.fixed_point(false, |state, accepts| match state {
            State::Accept(_) => true,
            State::Split(first, second) => accepts[first as usize] || accepts[second as usize],
            State::Epsilon(next) | State::Tag(_, next) => accepts[next as usize],
            State::Symbol(..) | State::Look(..) | State::Around(..) | State::Fail => false,
        })
    }

    /// How many symbols before the start of a match can matter.
    pub fn look_behind_of_start(&self) -> u32 {
        self.look_behind().0[self.start as usize]
    }

    /// For each state, how many of the symbols already read can matter to the paths from it. Also
    /// the most that can matter to a look-ahead under way.
    fn look_behind(&self) -> (Vec<u32>, u32) {
        let Some(Bodies { nfa, assertions }) = self.bodies.as_deref() else {
            return (self.look_behind_by(|_, _| 0), 0);
        };
        let of_assertion = |number: u32, depths: &[u32]| {
            let assertion = assertions[number as usize];
            depths[assertion.start as usize] + assertion.behind.unwrap_or(0)
        };
        let inside = nfa.look_behind_by(of_assertion);
        let outside = self.look_behind_by(|number, _| of_assertion(number, &inside));
        (outside, inside.into_iter().max().unwrap_or(0))
    }

    fn look_behind_by(&self, of_around: impl Fn(u32, &[u32]) -> u32) -> Vec<u32> {
        if !self.states.iter().any(|state| matches!(state, State::Look(..) | State::Around(..))) {
            return vec![0; self.states.len()];
        }
        self.fixed_point(0, |state, depths| match state {
            State::Look(look, next) => depths[next as usize].max(look.looks_behind().into()),
            State::Around(number, next) => depths[next as usize].max(of_around(number, depths)),
            State::Split(first, second) => depths[first as usize].max(depths[second as usize]),
            State::Epsilon(next) | State::Tag(_, next) => depths[next as usize],
            State::Symbol(_, next) => depths[next as usize].saturating_sub(1),
            State::Accept(_) | State::Fail => 0,
        })
    }
}

impl Index<StateId> for Nfa {
    type Output = State;

    fn index(&self, id: StateId) -> &State {
        &self.states[id as usize]
    }
}
