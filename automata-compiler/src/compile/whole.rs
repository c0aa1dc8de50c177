//! `regex_dfa!` and the assertions about languages.

use automata_runtime::layout::Whole;

use super::within_limit;
use crate::alphabet::{Alphabet, Class};
use crate::dfa::Dfa;
use crate::error::{Error, Result};
use crate::language::{Formula, Operands};
use crate::layout::{self, Arena, Plan};
use crate::limits::Limits;
use crate::options::Options;
use crate::syntax::Unit;
use crate::target::{Optimize, Target};

/// The most states of a DFA over bytes that is preferred to one over characters.
const MAX_LOWERED_STATES: usize = 64;

/// The minimal DFA of a language.
#[derive(Debug)]
pub struct WholeMachine {
    dfa: Dfa,
    alphabet: Alphabet,
    operands: Operands,
    formula: Formula,
    limits: Limits,
}

impl WholeMachine {
    /// Compiles a `formula` over `patterns`.
    pub fn new(patterns: &[&str], formula: &Formula, options: &Options) -> Result<WholeMachine> {
        let limits = Limits::new(options.size_limit);
        let operands = Operands::parse(patterns, &[formula], options)?;
        let languages = operands.clone().classify()?;
        let dfa = languages.dfa(formula, &mut limits.budget())?;
        Ok(WholeMachine {
            dfa,
            alphabet: languages.alphabet,
            operands,
            formula: formula.clone(),
            limits,
        })
    }

    /// The same language over bytes, if that is small. It needs no code to decode characters.
    fn lowered(&self) -> Option<(Dfa, Alphabet)> {
        (self.alphabet.unit == Unit::Char && self.dfa.len() <= MAX_LOWERED_STATES).then_some(())?;
        let bytes = self.operands.clone().classify_as_bytes()?;
        let dfa = bytes.dfa(&self.formula, &mut self.limits.budget_of(100_000)).ok()?;
        (dfa.len() <= MAX_LOWERED_STATES).then_some((dfa, bytes.alphabet))
    }

    /// The tables.
    pub fn layout<'a>(
        &self,
        arena: &'a Arena,
        target: Target,
        optimize: Optimize,
    ) -> Result<Whole<'a>> {
        /// About the flash that the code to decode characters takes.
        const DECODER_BYTES: usize = 250;

        within_limit(Plan { arena, target, optimize, limits: self.limits }, |plan| {
            let whole = layout::whole(&self.dfa, &self.alphabet, plan);
            // The loops for speed do better on characters, which keep states and classes few.
            let lowered = (plan.optimize == Optimize::Size).then(|| self.lowered()).flatten();
            match lowered.and_then(|(dfa, alphabet)| layout::whole(&dfa, &alphabet, plan).ok()) {
                Some(lowered)
                    if !whole
                        .as_ref()
                        .is_ok_and(|whole| whole.bytes() + DECODER_BYTES < lowered.bytes()) =>
                {
                    Ok(Whole { state_count: self.dfa.len() as u32 - 1, ..lowered })
                }
                _ => whole,
            }
        })
    }
}

/// What an assertion says of two languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// They are equal.
    Equivalent,
    /// The first lies within the second.
    Subset,
}

/// Checks a relation between two formulas over `patterns`. The error shows a shortest
/// counterexample.
pub fn check_relation(
    patterns: &[&str],
    sides: [&Formula; 2],
    relation: Relation,
    options: &Options,
) -> Result<()> {
    let mut budget = Limits::new(options.size_limit).budget();
    let languages = Operands::parse(patterns, &sides, options)?.classify()?;
    let (first, second) =
        (languages.dfa(sides[0], &mut budget)?, languages.dfa(sides[1], &mut budget)?);
    let (breaks, claim): (fn(bool, bool) -> bool, &str) = match relation {
        Relation::Equivalent => (|a, b| a != b, "the languages differ"),
        Relation::Subset => (|a, b| a && !b, "the first language is not a subset of the second"),
    };
    let Some(classes) = first.product(&second, breaks, &mut budget)?.shortest_accepted() else {
        return Ok(());
    };

    let in_first = first
        .label(classes.iter().fold(first.start, |state, &class| first.next(state, class)))
        != 0;
    let (accepts, rejects) = if in_first { ("first", "second") } else { ("second", "first") };
    let example = spell(&classes, &languages.alphabet);
    Err(Error::new(
        format!("{claim}: the {accepts} accepts {example} and the {rejects} does not"),
        "that is a shortest counterexample; change one side so that both agree on it",
    ))
}

/// A string of the given classes, as a literal. A long one is cut in the middle.
fn spell(classes: &[Class], alphabet: &Alphabet) -> String {
    const SHOWN: usize = 200;
    let literal = |classes: &[Class]| {
        let bytes = alphabet.example_input(classes);
        str::from_utf8(&bytes)
            .map_or_else(|_| format!("b\"{}\"", bytes.escape_ascii()), |text| format!("{text:?}"))
    };
    match classes.len() {
        0 => "the empty string \"\"".to_owned(),
        len if len <= SHOWN => literal(classes),
        len => format!(
            "{} … {} ({len} symbols)",
            literal(&classes[..SHOWN / 2]),
            literal(&classes[len - SHOWN / 2..])
        ),
    }
}
