//! Chooses the engine that finds the groups of a match.

use automata_runtime::Engine;
use automata_runtime::layout::{GroupEngine, Memo, Strategy, Tagged};

use super::search::{CompiledSearch, Context};
use super::{measured, tagged};
use crate::dfa::{TaggedDfa, determinize_tagged};
use crate::error::Result;
use crate::layout::Acceleration;
use crate::limits::Allowance;
use crate::nfa::{Nfa, Order, Style};
use crate::tags::Tags;

/// For a pattern whose search reads most of the haystack, and for one behind a selective prefilter.
const HOT: Allowance = Allowance { base: 1_000_000, per_state: 4000 };
const COLD: Allowance = Allowance { base: 40_000, per_state: 300 };

/// For a tagged DFA that nothing can stand in for.
const NEEDED: Allowance = Allowance { base: u32::MAX as u64, per_state: 0 };

pub(super) struct CompiledGroups<'a> {
    pub engine: GroupEngine<'a>,
    /// The registers that the engine uses.
    pub registers: u32,
    pub bytes: usize,
}

/// The engine. If only a tagged DFA can tell where matches end, it takes over the `search` too.
pub(super) fn groups<'a>(
    context: &Context<'_, 'a>,
    search: &mut CompiledSearch<'a>,
    tags: &Tags,
) -> Result<CompiledGroups<'a>> {
    let Context { pattern, options, plan, is_hot, .. } = *context;
    let (is_late, registers) = (search.is_late(), tags.registers);
    if tags.are_offsets() && !is_late {
        return Ok(CompiledGroups { engine: GroupEngine::Offsets, registers, bytes: 0 });
    }
    if let (true, Engine::Nfa) = (is_late, search.engine) {
        return Err(plan.limits.error("the DFA is too large".to_owned()).avoidable_by_nfa());
    }
    let may_simulate = !is_late && pattern.expr.can_rescan_look_around();
    if !may_simulate || (search.engine == Engine::Dfa && !options.forced.nfa_groups) {
        let allowance = match () {
            _ if !may_simulate && !options.fallback => NEEDED,
            // Where there is no backtracker, the NFA is far slower.
            _ if is_hot || is_late || plan.target.is_microcontroller => HOT,
            _ => COLD,
        };
        match measured(plan, || by_tagged_dfa(context, search, registers, allowance)) {
            Ok(((tagged, registers), bytes)) => {
                return Ok(CompiledGroups {
                    engine: GroupEngine::Tagged(tagged),
                    registers,
                    bytes,
                });
            }
            Err(error) if !may_simulate => return Err(error.avoidable_by_nfa()),
            Err(_) => {}
        }
    }
    let (nfa, bytes) = measured(plan, || context.program())?;
    Ok(CompiledGroups { engine: GroupEngine::Nfa(nfa), registers, bytes })
}

/// The tagged DFA, and the `registers` with its temporaries. It is relaxed just as the search is.
fn by_tagged_dfa<'a>(
    context: &Context<'_, 'a>,
    search: &mut CompiledSearch<'a>,
    registers: u32,
    allowance: Allowance,
) -> Result<(Tagged<'a>, u32)> {
    let Context { pattern, alphabet, .. } = *context;
    let own_nfa;
    let nfa = match &search.anchored {
        Some(anchored) => &anchored.nfa,
        None => {
            own_nfa = Nfa::new(&pattern.expr, Style::Lean);
            &own_nfa
        }
    };
    let budget = &mut context.budget(allowance, nfa);
    let built = determinize_tagged(nfa, alphabet, Order::Preference, registers, budget)?;
    let dfa = built.trimmed(alphabet);
    let dfa = if pattern.expr.is_anchored() {
        dfa.minimized_from_edge(alphabet)
    } else {
        dfa.minimized()
    };
    let (tagged, _) =
        tagged::layout(&dfa, &built, context.scanners(), Acceleration::of_attempts(&dfa))?;
    if search.is_late() {
        take_over(context, search, &built, tagged)?;
    }
    Ok((tagged, registers + built.temporaries))
}

/// Puts the tagged DFA in the place of the plain one, which cannot tell where matches end.
fn take_over<'a>(
    context: &Context<'_, 'a>,
    search: &mut CompiledSearch<'a>,
    built: &TaggedDfa,
    tagged: Tagged<'a>,
) -> Result<()> {
    match &mut search.search.strategy {
        Strategy::Anchored { dfa: Some(dfa), .. } => dfa.scanner = tagged.scanner,
        Strategy::Attempts(attempts) => {
            attempts.dfa.scanner = tagged.scanner;
            let is_needed = attempts.memo.is_some() || context.pattern.expr.looks_far_ahead();
            let outcomes = built.outcomes.as_ref().filter(|_| is_needed);
            let memo =
                outcomes.map(|outcomes| tagged::outcome_memo(built, outcomes, context.scanners()));
            attempts.memo = memo.transpose()?.map(Memo::Outcomes);
        }
        _ => {}
    }
    Ok(())
}
