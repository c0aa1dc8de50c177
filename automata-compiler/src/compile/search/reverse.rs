//! Reverse DFAs: from the end of the haystack, from an inner literal, or from the end of a match.

use automata_runtime::layout::Scanner;

use super::Context;
use crate::alphabet::Class;
use crate::dfa::{Dfa, Goal, StateId, UNDECIDED};
use crate::layout::{Acceleration, Role, Scanners};
use crate::limits::Allowance;
use crate::nfa::{Nfa, Style};
use crate::syntax::Expr;
use crate::target::Optimize;

pub(super) const REVERSE: Allowance = Allowance { base: 150_000, per_state: 400 };

impl<'a> Context<'_, 'a> {
    /// The reverse DFA of a pattern that ends in `$`, and whether it is partial.
    pub(super) fn reverse_anchored(&self) -> Option<(&'a Scanner<'a>, bool)> {
        let expr = &self.pattern.expr;
        (!expr.is_anchored() && !expr.has_look_around() && self.options.forced.finder.is_none())
            .then_some(())?;
        let (nfa, goal) =
            (Nfa::new(&expr.reversed(), Style::Lean), Goal::Starts(&[self.alphabet.end()]));
        let may_be_partial = self.plan.optimize == Optimize::Speed;
        let dfa = self.determinize(&nfa, goal, REVERSE, may_be_partial).ok()?;
        let dfa = dfa.minimized_from_edge(self.alphabet);
        Some((self.lay_out_reverse(&dfa)?, dfa.labels.contains(&UNDECIDED)))
    }

    /// The reverse DFA of the prefilter's prefix, if sets of bytes would describe that badly.
    pub(super) fn reverse_prefix(&self) -> Option<&'a Scanner<'a>> {
        let prefilter = self.prefilter.filter(|prefilter| !prefilter.has_fixed_prefix())?;
        let factors = self.filtered.factors();
        let (prefix, rest) = factors.split_at(prefilter.split?);
        let repeats_a_string = |factor: &&Expr| match factor {
            Expr::Repeat(repeat, body) => repeat.max != Some(1) && body.symbols() != (1, Some(1)),
            _ => false,
        };
        (self.options.forced.reverse_prefix || prefix.iter().any(repeats_a_string)).then_some(())?;
        let concat = |factors: &[&Expr]| Expr::Concat(factors.iter().copied().cloned().collect());
        self.reverse(&concat(prefix), &concat(rest).first_classes(self.alphabet), REVERSE)
    }

    /// The DFA that reads `expr` backward from before a symbol of one of the `following` classes.
    pub(super) fn reverse(
        &self,
        expr: &Expr,
        following: &[Class],
        allowance: Allowance,
    ) -> Option<&'a Scanner<'a>> {
        let nfa = Nfa::new(&expr.reversed(), Style::Lean);
        self.lay_out_reverse(
            &self.determinize(&nfa, Goal::Starts(following), allowance, true).ok()?.minimized(),
        )
    }

    fn lay_out_reverse(&self, dfa: &Dfa) -> Option<&'a Scanner<'a>> {
        // A reverse scan can be cut off after any symbol, so only the very next label can be
        // counted on to replace one.
        let is_replaced = |state: StateId| {
            let edges = dfa.edges(state);
            edges.len() > self.alphabet.len() && edges.iter().all(|edge| dfa.label(edge.1) != 0)
        };
        let roles = Role::of_all(dfa, &dfa.states().map(is_replaced).collect::<Vec<_>>());
        // Going backward, the bytes of a character cannot be told from each other.
        let scanners = Scanners { is_text: false, ..*self.scanners() };
        Some(scanners.layout(dfa, &roles, Acceleration::Text).ok()?.scanner)
    }
}
