//! The possible outcomes of a tagged DFA's scan, where matches can be pending.
//!
//! Unless a running thread still matches, a scan ends with one of the pending matches of its current
//! state, or else with the last sure match or none. These are the *outcomes* of the state, in that
//! order. A symbol turns each into an outcome of the next state, or rules it out.

use super::{DEAD, StateId};
use crate::alphabet::Class;
use crate::nfa::{self, Step};

#[derive(Debug)]
pub(crate) struct Outcomes {
    /// For each state and each of its outcomes, the final state that makes it the result.
    pub exits: Vec<Vec<StateId>>,
    /// For each state, its groups of classes. On any other class, only the last outcome remains.
    steps: Vec<Vec<Succession>>,
}

/// What becomes of the outcomes of one state on some classes.
#[derive(Debug)]
pub(super) struct Succession {
    classes: Vec<Class>,
    /// For each outcome that remains, its index in the next state.
    indices: Vec<Option<usize>>,
}

impl Succession {
    /// For a `step` from `kernel`.
    pub fn of(kernel: &[nfa::StateId], step: &Step<'_>) -> Succession {
        let is_pending = |member: nfa::StateId| step.members.has_ended(member);
        let next = step.kernel.iter().zip(step.movers).filter(|(member, _)| is_pending(**member));
        let origins: Vec<u32> = next.map(|(_, mover)| mover.origin).collect();
        let (confirmed, last) = (step.accepting.first().map(|thread| thread.origin), origins.len());
        let index = |(origin, _): (u32, _)| {
            origins
                .iter()
                .position(|&other| other == origin)
                .or((confirmed == Some(origin)).then_some(last))
        };
        let mut indices: Vec<_> =
            (0..).zip(kernel).filter(|(_, member)| is_pending(**member)).map(index).collect();
        indices.push(confirmed.is_none().then_some(last));
        Succession { classes: step.classes.to_vec(), indices }
    }
}

impl Outcomes {
    pub(super) fn new() -> Outcomes {
        Outcomes { exits: Vec::new(), steps: Vec::new() }
    }

    /// Adds those of `state`. Earlier states without an entry get the single outcome `DEAD`.
    pub(super) fn push(&mut self, state: StateId, exits: Vec<StateId>, steps: Vec<Succession>) {
        self.exits.resize(state as usize, vec![DEAD]);
        self.steps.resize_with(state as usize, Vec::new);
        self.exits.push(exits);
        self.steps.push(steps);
    }

    /// For each class below `classes` and each outcome of `state`, its index in the next state.
    pub fn successors(&self, state: StateId, classes: usize) -> Vec<Vec<Option<usize>>> {
        let mut unlisted = vec![None; self.exits[state as usize].len() - 1];
        unlisted.push(Some(0));
        let mut all = vec![unlisted; classes];
        for Succession { classes, indices } in &self.steps[state as usize] {
            classes.iter().for_each(|&class| all[class as usize].clone_from(indices));
        }
        all
    }
}
