//! From patterns, combined with `!`, `&` and `|`, to their minimal DFA.

use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, Goal, determinize};
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::nfa::{Nfa, Style};
use crate::options::Options;
use crate::pattern::check_assertions;
use crate::syntax::{Expr, Parser, Sets};

/// A Boolean combination of patterns, which it names by their positions in a list.
#[derive(Clone, Debug)]
pub enum Formula {
    /// The language of one pattern.
    Pattern(usize),
    /// The complement.
    Not(Box<Formula>),
    /// The intersection of one or more languages.
    All(Vec<Formula>),
    /// The union of one or more languages.
    Any(Vec<Formula>),
}

impl Formula {
    fn has_complement(&self) -> bool {
        match self {
            Formula::Pattern(_) => false,
            Formula::Not(_) => true,
            Formula::All(parts) | Formula::Any(parts) => parts.iter().any(Formula::has_complement),
        }
    }
}

/// Parsed patterns, before an alphabet is chosen for them.
#[derive(Clone, Debug)]
pub(crate) struct Operands {
    /// The patterns, and then the universe if a complement needs it.
    exprs: Vec<Expr>,
    sets: Sets,
    limits: Limits,
}

/// Patterns over one alphabet.
#[derive(Debug)]
pub(crate) struct Languages {
    pub exprs: Vec<Expr>,
    pub alphabet: Alphabet,
}

impl Operands {
    /// Parses the `patterns` that `formulas` refer to.
    pub fn parse(patterns: &[&str], formulas: &[&Formula], options: &Options) -> Result<Operands> {
        let mut parser = Parser::new(options, false)?;
        let parse =
            |(index, text): (usize, &&str)| parser.parse(text).map_err(|e| e.in_pattern(index));
        let mut exprs: Vec<Expr> = patterns.iter().enumerate().map(parse).collect::<Result<_>>()?;
        if formulas.iter().any(|formula| formula.has_complement()) {
            exprs.push(parser.universe());
        }
        Ok(Operands { exprs, sets: parser.sets, limits: Limits::new(options.size_limit) })
    }

    /// The patterns over their coarsest alphabet.
    pub fn classify(mut self) -> Result<Languages> {
        let alphabet = Alphabet::new(&mut self.exprs, &mut self.sets, self.limits)?;
        check_assertions(&self.exprs, &alphabet)?;
        Ok(Languages { exprs: self.exprs, alphabet })
    }

    /// The patterns over bytes, if their characters are simple enough for that to be worth trying.
    pub fn classify_as_bytes(mut self) -> Option<Languages> {
        let ranges: usize = self
            .sets
            .all()
            .iter()
            .map(|set| set.ranges.iter().filter(|r| r.1 > 0x7F).count())
            .sum();
        if ranges > 32 {
            return None;
        }
        let alphabet = Alphabet::of_bytes(&mut self.exprs, &mut self.sets, self.limits).ok()?;
        check_assertions(&self.exprs, &alphabet).ok()?;
        Some(Languages { exprs: self.exprs, alphabet })
    }
}

impl Languages {
    /// The minimal DFA of `formula`.
    pub fn dfa(&self, formula: &Formula, budget: &mut Budget) -> Result<Dfa> {
        match formula {
            Formula::Pattern(index) => {
                let nfa = Nfa::new(&self.exprs[*index], Style::Lean);
                budget.spend(nfa.states.len())?;
                let subsets = determinize(&nfa, &self.alphabet, Goal::Whole, budget);
                Ok(subsets.map_err(|error| error.in_pattern(*index))?.dfa.minimized())
            }
            Formula::Not(inner) => {
                let universe = self.dfa(&Formula::Pattern(self.exprs.len() - 1), budget)?;
                Ok(universe.product(&self.dfa(inner, budget)?, |a, b| a && !b, budget)?.minimized())
            }
            Formula::All(parts) => self.fold(parts, |a, b| a && b, budget),
            Formula::Any(parts) => self.fold(parts, |a, b| a || b, budget),
        }
    }

    fn fold(
        &self,
        parts: &[Formula],
        combine: fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Dfa> {
        let mut dfa = self.dfa(&parts[0], budget)?;
        for part in &parts[1..] {
            dfa = dfa.product(&self.dfa(part, budget)?, combine, budget)?.minimized();
        }
        Ok(dfa)
    }
}
