//! The machines that search for one pattern.

use automata_runtime::layout::{Columns, Cycles, Machine, Search};

use super::SearchOptions;
use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, Goal, StateId, determinize};
use crate::error::{Error, Result};
use crate::layout::{self, Optimize, Plan, Role, Scan};
use crate::limits::{Budget, Limits};
use crate::nfa::{Nfa, Style};
use crate::pattern::{Pattern, check_assertions};
use crate::prefilter::Prefilter;
use crate::syntax::{Expr, Repeat};

/// The work that a machine may take before the search does without it: a base, and so much for each
/// NFA state. A pattern that is merely long gets its DFA, and one that explodes is given up
/// quickly.
const DFA_WORK: (u64, u64) = (1_500_000, 200);
const SWEEP_WORK: (u64, u64) = (150_000, 60);

pub(super) fn budget(limits: Limits, (base, for_each_state): (u64, u64), nfa: &Nfa) -> Budget {
    limits.budget_of((base + for_each_state * nfa.states.len() as u64).min(8 * base))
}

/// The search for one pattern.
#[derive(Debug)]
pub(super) struct SearchMachine {
    pattern: Pattern,
    dfas: Option<Dfas>,
    pub prefilter: Option<Prefilter>,
    pub anchored: bool,
    fallback: bool,
}

#[derive(Debug)]
struct Dfas {
    alphabet: Alphabet,
    anchored: Dfa,
    sure_to_match: Vec<bool>,
    cycles: Vec<StateId>,
    sweep: Option<Dfa>,
}

impl SearchMachine {
    pub fn new(pattern: Pattern, options: &SearchOptions) -> Result<SearchMachine> {
        let anchored = pattern.expr.is_anchored();
        let dfas = match Dfas::new(&pattern, anchored, options) {
            Err(error) if !options.fallback => return Err(error),
            dfas => dfas.ok().filter(|_| !options.forced.nfa),
        };
        let prefilter = (!anchored)
            .then(|| Prefilter::choose(&pattern.expr, &pattern.sets, options.forced.finder));
        Ok(SearchMachine {
            pattern,
            dfas,
            prefilter: prefilter.flatten(),
            anchored,
            fallback: options.fallback,
        })
    }

    pub fn has_dfa(&self) -> bool {
        self.dfas.is_some()
    }

    /// The set that the pattern begins with, if it repeats without bound.
    fn opening<'a>(&self, plan: Plan<'a>) -> Option<&'a Columns<'a>> {
        let Pattern { expr, sets, .. } = &self.pattern;
        let [Expr::Repeat(Repeat { max: None, .. }, body), _, ..] = expr.factors()[..] else {
            return None;
        };
        let [&Expr::Symbol(set)] = body.factors()[..] else { return None };
        // A map of characters is large, and would pass over a match of raw bytes inside one.
        let is_usable =
            !sets[set].is_multibyte() || (plan.optimize == Optimize::Speed && !sets.has_raw());
        (self.has_dfa() && is_usable && !expr.is_nullable() && !self.anchored)
            .then(|| layout::membership(&sets[set], plan))?
    }

    pub fn layout<'a>(&self, plan: Plan<'a>) -> Result<Search<'a>> {
        let for_speed = plan.optimize == Optimize::Speed;
        let prefilter = self
            .prefilter
            .as_ref()
            .filter(|_| for_speed)
            .map(|prefilter| prefilter.layout(plan.arena));
        let opening = self.opening(plan);
        let checked = |machine: Machine<'a>| {
            let keeps_chars_whole = self.pattern.is_text && self.pattern.expr.is_nullable();
            let shortest = self.pattern.expr.lengths(&self.pattern.sets).0;
            let search = Search {
                machine,
                prefilter,
                opening,
                shortest,
                anchored: self.anchored,
                keeps_chars_whole,
            };
            plan.limits.check_tables(search.bytes()).map(|()| search)
        };
        match self
            .dfas
            .as_ref()
            .map(|dfas| dfas.layout(self.pattern.is_text, plan).and_then(checked))
        {
            // Tables for speed that are too large are tried again for size.
            Some(result) if result.is_ok() || for_speed || !self.fallback => result,
            _ => {
                let (expr, alphabet) = self.pattern.classified_for_nfa(plan.limits)?;
                let sweep = (for_speed && !self.anchored)
                    .then(|| layout::parallel(&expr, &alphabet, plan))
                    .flatten();
                checked(Machine::Nfa { pike: layout::pike(&expr, &alphabet, 1, plan)?, sweep })
            }
        }
    }
}

impl Dfas {
    fn new(pattern: &Pattern, is_anchored: bool, options: &SearchOptions) -> Result<Dfas> {
        let limits = options.limits();
        let (expr, alphabet) = pattern.classified(limits)?;
        check_assertions(std::slice::from_ref(&expr), &alphabet)?;
        let nfa = Nfa::new(&expr, Style::Lean);
        let mut work =
            if options.fallback { budget(limits, DFA_WORK, &nfa) } else { limits.budget() };
        let mut anchored = determinize(&nfa, &alphabet, Goal::Preferred, &mut work)?.dfa;
        if is_anchored {
            anchored.start_at_edge(&alphabet);
        }
        let anchored = anchored.minimized();

        let sure_to_match = anchored.sure_to_match(&alphabet);
        // An anchored search makes one attempt, so it has nothing to repeat.
        let cycles =
            if is_anchored { Vec::new() } else { anchored.wasteful_cycles(&sure_to_match) };
        check_cycles(&cycles)?;

        let second_states =
            anchored.first_states().into_iter().flat_map(|state| anchored.edges(state));
        let fails_late = second_states
            .into_iter()
            .any(|edge| !sure_to_match[edge.1 as usize] && anchored.label(edge.1) == 0);
        let sweep = (fails_late && !is_anchored && !expr.is_nullable()).then(|| {
            let nfa = Nfa::of_many(branches(&expr).iter().map(|branch| (0, branch)));
            determinize(&nfa, &alphabet, Goal::Earliest, &mut budget(limits, SWEEP_WORK, &nfa)).ok()
        });
        Ok(Dfas {
            sweep: sweep.flatten().map(|subsets| subsets.dfa.minimized()),
            alphabet,
            anchored,
            sure_to_match,
            cycles,
        })
    }

    fn layout<'a>(&self, is_text: bool, plan: Plan<'a>) -> Result<Machine<'a>> {
        let Dfas { alphabet, anchored: dfa, .. } = self;
        let role = |(&label, &is_sure): (&u32, &bool)| match label {
            0 => Role::Plain,
            _ if is_sure => Role::Hint(label),
            _ => Role::Report(label),
        };
        let roles = dfa.labels.iter().zip(&self.sure_to_match).map(role).collect();
        let arranged = Scan {
            dfa,
            alphabet,
            roles,
            is_text,
            least_stay: Scan::ANCHORED_STAY,
            can_stop: false,
        }
        .layout(plan)?;

        let sweep =
            self.sweep.as_ref().filter(|_| plan.optimize == Optimize::Speed).and_then(|dfa| {
                let role = |&label: &u32| match label {
                    Goal::FOUND => Role::Report(label),
                    Goal::IDLE => Role::Hint(0),
                    _ => Role::Plain,
                };
                let roles = dfa.labels.iter().map(role).collect();
                let scan = Scan {
                    dfa,
                    alphabet,
                    roles,
                    is_text,
                    least_stay: f64::INFINITY,
                    can_stop: false,
                };
                Some(plan.arena.value(scan.layout(plan).ok()?.scanner))
            });
        Ok(Machine::Dfa {
            scanner: plan.arena.value(arranged.scanner),
            cycles: arranged.cycles(&self.cycles, plan),
            sweep,
        })
    }
}

/// The alternatives of a union, or the expression as the only one.
fn branches(expr: &Expr) -> &[Expr] {
    match expr.factors()[..] {
        [Expr::Union(branches)] => branches,
        _ => std::slice::from_ref(expr),
    }
}

pub(super) fn check_cycles(cycles: &[StateId]) -> Result<()> {
    let (count, limit) = (cycles.len(), Cycles::CAPACITY as usize);
    if count <= limit {
        return Ok(());
    }
    Err(Error::new(
        format!(
            "{count} states lie on loops that can fail, and linear time has a limit of {limit} of them"
        ),
        "this limit is fixed: use smaller counts inside and between unbounded repeats",
    ))
}
