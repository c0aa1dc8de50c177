//! Chooses the strategy of a search, and builds the machines that it needs.

mod reverse;
mod unanchored;

use std::cell::OnceCell;

use automata_runtime::Engine;
use automata_runtime::layout::{
    self as tables, AnchoredDfa, Attempts, Memo, Scanner, Search, Strategy,
};

use super::SearchOptions;
use super::anchored::{Anchored, check_cycles};
use super::repeat::ClassRepeat;
use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, Goal, determinize, determinize_partly};
use crate::error::Result;
use crate::layout::{self, Acceleration, Plan, Role, Scanners};
use crate::limits::{Allowance, Budget};
use crate::nfa::{Nfa, Style};
use crate::pattern::{Pattern, check_assertions};
use crate::prefilter::{FinderKind, Packed, Prefilter};
use crate::syntax::{Around, Expr, Look, Repeat, Unit};
use crate::target::Optimize;

/// With more states than this on failing cycles, a step of the failure memo is dearer than one of
/// the NFA, which then bounds the time of a search.
const MOST_MEMOIZED: usize = 32;

/// A pattern with all that its machines depend on.
pub(super) struct Context<'c, 'a> {
    /// Its groups are tags, and its alternations are factored.
    pub pattern: &'c Pattern,
    pub alphabet: &'c Alphabet,
    pub options: &'c SearchOptions,
    pub plan: Plan<'a>,
    /// Whether the machines will read most of a haystack, not only what a prefilter finds.
    pub is_hot: bool,
    prefilter: Option<&'c Prefilter>,
    /// The pattern as the prefilter saw it.
    filtered: &'c Expr,
    /// The registers of the groups.
    registers: u32,
    scanners: OnceCell<Scanners<'c, 'a>>,
    program: OnceCell<&'a tables::Nfa<'a>>,
}

/// What every layout of a search starts from.
pub(super) struct Analysis {
    pattern: Pattern,
    alphabet: Alphabet,
    filtered: Expr,
    prefilter: Option<Prefilter>,
    repeat: Option<ClassRepeat>,
    literals: Option<Packed>,
    registers: u32,
}

pub(super) struct CompiledSearch<'a> {
    pub search: Search<'a>,
    pub engine: Engine,
    /// The DFA that makes the attempts, if any does.
    pub anchored: Option<Anchored>,
}

impl CompiledSearch<'_> {
    /// Whether its DFA can tell that there is a match, but not where that ends.
    pub fn is_late(&self) -> bool {
        self.anchored.as_ref().is_some_and(|anchored| anchored.dfa.is_late)
    }
}

impl Analysis {
    pub fn new(mut pattern: Pattern, registers: u32, options: &SearchOptions) -> Result<Analysis> {
        let forced = options.forced;
        let alphabet = pattern.classify(options.limits())?;
        let may_filter = options.may_filter() && !pattern.expr.is_anchored();
        let may_repeat = may_filter
            && !forced.nfa
            && forced.finder.is_none_or(|kind| kind == FinderKind::ClassRun);
        let repeat = may_repeat.then(|| ClassRepeat::of(&pattern, &alphabet)).flatten();
        let may_filter = may_filter && repeat.is_none();
        let literals = (may_filter && !forced.nfa)
            .then(|| Prefilter::of_exact_literals(&pattern.expr, &pattern.sets, forced.finder))
            .flatten();
        let mut filtered = pattern.expr.without_anchored_branches().with_first_copies();
        let mut prefilter = (may_filter && literals.is_none())
            .then(|| Prefilter::beside_look_around(&mut filtered, &pattern.sets, forced.finder))
            .flatten();
        if let Some(prefilter) = &mut prefilter {
            prefilter.exempts_start = pattern.expr.has_look(Look::is_start_of_input);
        }
        pattern.expr.factor(&alphabet);
        Ok(Analysis { pattern, alphabet, filtered, prefilter, repeat, literals, registers })
    }

    pub fn expr(&self) -> &Expr {
        &self.pattern.expr
    }

    pub fn context<'c, 'a>(
        &'c self,
        options: &'c SearchOptions,
        plan: Plan<'a>,
    ) -> Context<'c, 'a> {
        let Analysis { pattern, alphabet, filtered, prefilter, registers, .. } = self;
        Context {
            pattern,
            alphabet,
            options,
            plan,
            is_hot: self.literals.is_none()
                && !prefilter.as_ref().is_some_and(Prefilter::is_selective),
            prefilter: prefilter.as_ref(),
            filtered,
            registers: *registers,
            scanners: OnceCell::new(),
            program: OnceCell::new(),
        }
    }

    /// The first strategy that applies, in order of speed.
    pub fn search<'a>(&self, context: &Context<'_, 'a>) -> Result<CompiledSearch<'a>> {
        let Pattern { expr, sets, .. } = &self.pattern;
        let (shortest, longest) = expr.lengths(sets);
        let ends_at_end = expr.always_asserts(Look::is_end_of_input);
        let without_nfa = |strategy: Strategy<'a>| {
            let search = Search { strategy, nfa: None, partial_reverse: None, shortest };
            Ok(CompiledSearch { search, engine: Engine::Dfa, anchored: None })
        };
        if let Some(repeat) = &self.repeat {
            return without_nfa(Strategy::Repeat(
                repeat.layout(&sets[repeat.set], context.scanners()),
            ));
        } else if let Some(literals) = &self.literals {
            return without_nfa(Strategy::Literals(layout::packed_search(
                literals,
                context.plan.arena,
            )));
        }
        let checked = check_assertions(std::slice::from_ref(expr), &self.alphabet);
        let may_reverse = ends_at_end && checked.is_ok() && !context.options.forced.nfa;
        let partial_reverse = match may_reverse.then(|| context.reverse_anchored()).flatten() {
            Some((reverse, false)) => return without_nfa(Strategy::ReverseAnchored(reverse)),
            reverse => reverse.map(|(reverse, _)| reverse),
        };
        let anchored = match checked {
            _ if context.options.forced.nfa => None,
            checked => match checked.and_then(|()| Anchored::new(context)) {
                Err(error) if !context.options.fallback => return Err(error),
                anchored => anchored.ok(),
            },
        };

        let strategy = match &anchored {
            _ if expr.is_anchored() => Strategy::Anchored {
                dfa: anchored.as_ref().map(|dfa| Ok(context.anchored(dfa)?.0)).transpose()?,
                longest: longest.filter(|_| ends_at_end),
            },
            Some(anchored) => Strategy::Attempts(context.attempts(anchored)?),
            None => Strategy::Nfa {
                prefilter: context.prefilter(None),
                unanchored: context.bit_parallel(expr),
            },
        };
        let is_dfa = |dfa: &Anchored| !dfa.is_partial && check_cycles(dfa.cycles.len()).is_ok();
        let needs_nfa = |dfa: &Anchored| {
            !dfa.is_exact() || (dfa.cycles.len() > MOST_MEMOIZED && context.options.fallback)
        };
        let nfa = anchored.as_ref().is_none_or(needs_nfa).then(|| context.program()).transpose()?;
        let engine = if anchored.as_ref().is_some_and(is_dfa) { Engine::Dfa } else { Engine::Nfa };
        Ok(CompiledSearch {
            search: Search { strategy, nfa, partial_reverse, shortest },
            engine,
            anchored,
        })
    }
}

impl<'c, 'a> Context<'c, 'a> {
    pub fn scanners(&self) -> &Scanners<'c, 'a> {
        let new = || Scanners::new(self.alphabet, self.pattern.is_text, self.is_hot, self.plan);
        self.scanners.get_or_init(new)
    }

    pub fn budget(&self, allowance: Allowance, nfa: &Nfa) -> Budget {
        match self.options.forced.work {
            Some(steps) => self.plan.limits.budget_of(steps),
            None => allowance.budget(self.plan.limits, nfa.states.len()),
        }
    }

    pub fn determinize(
        &self,
        nfa: &Nfa,
        goal: Goal<'_>,
        allowance: Allowance,
        may_be_partial: bool,
    ) -> Result<Dfa> {
        let budget = &mut self.budget(allowance, nfa);
        if !may_be_partial {
            return Ok(determinize(nfa, self.alphabet, goal, budget)?.dfa);
        }
        // The further a state is from the start, the less it is worth its bytes.
        let most_states =
            if self.is_hot { 4096 + nfa.states.len() } else { 250.max(nfa.states.len() / 4) };
        determinize_partly(nfa, self.alphabet, goal, budget, most_states)
    }

    /// The NFA's program, which the search and the groups share.
    pub fn program(&self) -> Result<&'a tables::Nfa<'a>> {
        if let Some(program) = self.program.get() {
            return Ok(program);
        }
        let Context { pattern, plan, registers, .. } = *self;
        let arounds = pattern.expr.look_arounds();
        let around = |number: usize| self.look_around(arounds[number]);
        // In bytes, an empty match can start inside a character, where only a machine that reads
        // bytes will look.
        let mut program =
            if !pattern.is_text && pattern.splits_chars() && self.alphabet.unit == Unit::Char {
                let mut pattern = pattern.clone();
                let alphabet = pattern.classify_as_bytes(plan.limits)?;
                layout::program(
                    &pattern,
                    &Scanners::new(&alphabet, false, false, plan),
                    registers,
                    &around,
                )?
            } else {
                layout::program(pattern, self.scanners(), registers, &around)?
            };
        let has_room = self
            .options
            .stack_limit
            .is_none_or(|limit| limit >= 2 * tables::Nfa::BACKTRACKER_BYTES);
        program.backtracks &= has_room && !self.options.forced.pike;
        Ok(self.program.get_or_init(|| plan.arena.value(program)))
    }

    /// The DFA that tells whether a look-around holds where its scan begins.
    fn look_around(&self, around: &Around) -> Result<&'a Scanner<'a>> {
        let expr = Expr::Around(Box::new(around.clone()));
        check_assertions(std::slice::from_ref(&expr), self.alphabet)?;
        let (nfa, budget) = (Nfa::new(&expr, Style::Lean), &mut self.plan.limits.budget());
        let dfa = determinize(&nfa, self.alphabet, Goal::Preferred, budget)?.dfa.minimized();
        let roles: Vec<Role> = dfa.labels.iter().map(|&label| Role::of(label, false)).collect();
        Ok(self.scanners().layout(&dfa, &roles, Acceleration::Text)?.scanner)
    }

    pub fn anchored(&self, anchored: &Anchored) -> Result<(AnchoredDfa<'a>, layout::Arranged<'a>)> {
        let Anchored { dfa, sure_to_match, exact_up_to, .. } = anchored;
        let arranged = self.scanners().layout(
            dfa,
            &Role::of_all(dfa, sure_to_match),
            Acceleration::of_attempts(dfa),
        )?;
        Ok((AnchoredDfa { scanner: arranged.scanner, exact_up_to: *exact_up_to }, arranged))
    }

    fn attempts(&self, anchored: &Anchored) -> Result<Attempts<'a>> {
        let (dfa, arranged) = self.anchored(anchored)?;
        let has_memo = anchored.is_exact() && check_cycles(anchored.cycles.len()).is_ok();
        let is_nullable = self.pattern.expr.is_nullable();
        let starts_at_chars =
            if is_nullable { self.pattern.is_text } else { self.alphabet.unit == Unit::Char };
        let has_ranges_of_starts = !self.prefilter.is_some_and(Prefilter::has_fixed_prefix);
        let first_bytes = (has_ranges_of_starts && self.plan.optimize == Optimize::Speed)
            .then(|| self.scanners().first_bytes(&anchored.dfa, starts_at_chars));
        Ok(Attempts {
            dfa,
            prefilter: self.prefilter(self.reverse_prefix()),
            unanchored: self.unanchored(anchored),
            memo: arranged
                .memo(if has_memo { &anchored.cycles } else { &[] }, self.plan)
                .map(Memo::Failures),
            leading_run: self.leading_run(anchored),
            first_bytes: first_bytes.unwrap_or_default(),
            tries_start_first: self
                .prefilter
                .is_some_and(|prefilter| prefilter.prefix.iter().all(|part| part.len.1.is_some())),
            starts_at_chars,
        })
    }

    fn prefilter(&self, reverse: Option<&'a Scanner<'a>>) -> Option<&'a tables::Prefilter<'a>> {
        Some(layout::prefilter(self.prefilter?, reverse, self.plan.arena))
    }

    /// For each class, whether it is in the set that the pattern begins with an unbounded repeat of.
    fn leading_run(&self, anchored: &Anchored) -> &'a [u8] {
        let [Expr::Repeat(Repeat { max: None, .. }, body), _, ..] = anchored.expr.factors()[..]
        else {
            return &[];
        };
        let (&[&Expr::Symbol(set)], false) = (&body.factors()[..], anchored.expr.is_nullable())
        else {
            return &[];
        };
        self.scanners().members(set)
    }
}
