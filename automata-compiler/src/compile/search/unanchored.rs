//! The unanchored automaton, which takes over where many attempts fail.

use automata_runtime::layout::{Unanchored, UnanchoredEngine};

use super::reverse::REVERSE;
use super::{Context, MOST_MEMOIZED};
use crate::alphabet::Class;
use crate::compile::anchored::Anchored;
use crate::dfa::{Goal, IDLE, StateId, UNDECIDED};
use crate::layout::{self, Acceleration, Role};
use crate::limits::Allowance;
use crate::nfa::{Nfa, Style};
use crate::syntax::{Expr, Look};
use crate::target::Optimize;

/// For a DFA that reads the whole haystack, and for one that is kept in case a prefilter fails.
const HOT_UNANCHORED: Allowance = Allowance { base: 300_000, per_state: 200 };
const COLD_UNANCHORED: Allowance = Allowance { base: 8000, per_state: 100 };

impl<'a> Context<'_, 'a> {
    /// The unanchored automaton, where attempts can fail often enough to need one.
    pub(super) fn unanchored(&self, anchored: &Anchored) -> Option<Unanchored<'a>> {
        let Anchored { expr, nfa, dfa, .. } = anchored;
        let may_fail =
            |state: StateId| !anchored.sure_to_match[state as usize] && dfa.label(state) == 0;
        let first_states = dfa.first_states();
        let mut later = first_states.iter().flat_map(|&state| dfa.edges(state)).map(|edge| edge.1);
        let is_needed = later.any(may_fail)
            && (self.is_hot || (anchored.is_exact() && !anchored.cycles.is_empty()));
        // To confirm one match after another, it would read the same text again and again.
        let overruns = expr.looks_far_ahead() && dfa.is_late;
        if !is_needed || overruns || expr.is_nullable() || self.plan.optimize == Optimize::Size {
            return None;
        }
        // Without it, many attempts that fail in a long cycle would leave the search to the NFA.
        let is_worth_much = self.is_hot || anchored.cycles.len() > MOST_MEMOIZED;
        let allowance = if is_worth_much { HOT_UNANCHORED } else { COLD_UNANCHORED };
        let opened = expr.with_open_count().map(|expr| Nfa::new(&expr, Style::Lean));
        let dfa = self
            .determinize(opened.as_ref().unwrap_or(nfa), Goal::Earliest, allowance, self.is_hot)
            .ok();
        let is_complete = dfa.as_ref().is_some_and(|dfa| !dfa.labels.contains(&UNDECIDED));
        if !is_complete
            && self.is_hot
            && let Some(bit_parallel) = self.bit_parallel(expr)
        {
            return Some(Unanchored {
                exact_up_to: bit_parallel.exact_up_to.or(anchored.exact_up_to),
                ..bit_parallel
            });
        }
        let dfa = dfa?.minimized();
        let role =
            |&label: &u32| if label == IDLE { Role::Hint(0) } else { Role::of(label, false) };
        let roles: Vec<Role> = dfa.labels.iter().map(role).collect();
        let scanner = self.scanners().layout(&dfa, &roles, Acceleration::None).ok()?.scanner;
        // Without a failing cycle, no attempt stays alive for long.
        let every_class: Vec<Class> = (0..=self.alphabet.end()).collect();
        let reverse = (is_complete && !dfa.is_late && !anchored.cycles.is_empty()).then(|| {
            self.reverse(expr, &every_class, if is_worth_much { REVERSE } else { allowance })
        });
        Some(Unanchored {
            engine: UnanchoredEngine::Dfa(scanner),
            reverse: reverse.flatten(),
            first_start: expr.has_look(Look::is_start_of_input).into(),
            exact_up_to: anchored.exact_up_to,
        })
    }

    pub(super) fn bit_parallel(&self, expr: &Expr) -> Option<Unanchored<'a>> {
        let engine = layout::bit_parallel(expr, self.alphabet, self.scanners().classes, self.plan)?;
        Some(Unanchored {
            engine: UnanchoredEngine::BitParallel(engine),
            reverse: None,
            first_start: 0,
            // It takes every assertion to hold.
            exact_up_to: expr.has_assertions().then_some(0),
        })
    }
}
