//! `regex!`: a search, and the machine that finds its groups.

use automata_runtime::layout::{GroupEngine, Groups, Locator, Machine, Outline, Search, Tagged};

use super::search::{SearchMachine, budget};
use super::{SearchOptions, within_limit};
use crate::alphabet::Alphabet;
use crate::dfa::{self, TaggedDfa, determinize_tagged};
use crate::error::Result;
use crate::layout::{self, Arena, Optimize, Plan, Role, Scan, counted_lists};
use crate::limits::Limits;
use crate::nfa::{Nfa, Style};
use crate::pattern::Pattern;
use crate::syntax::GroupNames;
use crate::tags::Tags;

/// The work that the tagged DFA may take, as for the other machines of a search.
const TAGGED_WORK: (u64, u64) = (1_000_000, 4000);

/// A pattern for `regex!`.
#[derive(Debug)]
pub struct RegexMachine {
    pub(super) search: SearchMachine,
    names: GroupNames,
    /// The pattern with tags in place of its groups.
    tagged_pattern: Pattern,
    tags: Tags,
    tagged: Option<(TaggedDfa, Alphabet)>,
    limits: Limits,
}

impl RegexMachine {
    /// Compiles a pattern.
    pub fn new(text: &str, options: &SearchOptions) -> Result<RegexMachine> {
        let limits = options.limits();
        let (pattern, names) = Pattern::parse(text, &options.options, options.is_text)?;
        let mut tagged_pattern = pattern.clone();
        let tags = Tags::place(&mut tagged_pattern.expr, &pattern.sets, names.names.len().max(1));
        let search = SearchMachine::new(pattern, options)?;

        let mut tagged = None;
        if search.has_dfa() && !tags.are_offsets() && !options.forced.nfa_groups {
            let (expr, alphabet) = tagged_pattern.classified(limits)?;
            let nfa = Nfa::new(&expr, Style::Lean);
            if let Ok(mut dfa) = determinize_tagged(
                &nfa,
                &alphabet,
                tags.registers,
                &mut budget(limits, TAGGED_WORK, &nfa),
            ) {
                if search.anchored {
                    dfa.dfa.start_at_edge(&alphabet);
                }
                tagged = Some((dfa, alphabet));
            }
        }
        Ok(RegexMachine { search, names, tagged_pattern, tags, tagged, limits })
    }

    /// What is known about the groups without a haystack.
    pub fn outline<'a>(&'a self, arena: &'a Arena) -> Outline<'a> {
        let locator = |sides: &[(u32, i32)]| Locator {
            registers: [sides[0].0, sides[1].0],
            shifts: [sides[0].1, sides[1].1],
        };
        Outline {
            names: arena.slice(self.names.names.iter().map(Option::as_deref)),
            locators: arena.slice(self.tags.slots.chunks(2).map(locator)),
            always_matched: self.names.always_matched,
        }
    }

    /// The tables for the search, and those for the groups. Each stays within the size limit.
    pub fn layout<'a>(
        &self,
        arena: &'a Arena,
        optimize: Optimize,
    ) -> Result<(Search<'a>, Groups<'a>)> {
        let search = within_limit(arena, optimize, self.limits, |plan| self.search.layout(plan))?;
        let tagged = self.tagged.as_ref().filter(|_| matches!(search.machine, Machine::Dfa { .. }));
        let groups = within_limit(arena, optimize, self.limits, |plan| {
            let checked = |engine: GroupEngine<'a>| {
                let groups = Groups { engine, registers: self.tags.registers };
                plan.limits.check_tables(groups.bytes()).map(|()| groups)
            };
            if self.tags.are_offsets() {
                return checked(GroupEngine::Offsets);
            }
            let by_dfa = tagged.and_then(|(dfa, alphabet)| {
                self.lay_out_tagged(dfa, alphabet, plan).and_then(checked).ok()
            });
            by_dfa.map(Ok).unwrap_or_else(|| {
                let (expr, alphabet) = self.tagged_pattern.classified(plan.limits)?;
                checked(GroupEngine::Nfa(layout::pike(
                    &expr,
                    &alphabet,
                    self.tags.registers - 2,
                    plan,
                )?))
            })
        })?;
        Ok((search, groups))
    }

    fn lay_out_tagged<'a>(
        &self,
        tagged: &TaggedDfa,
        alphabet: &Alphabet,
        plan: Plan<'a>,
    ) -> Result<GroupEngine<'a>> {
        let dfa = &tagged.dfa;
        // A lone move of the position is a save. All other moves go through a list.
        let split = |&label: &u32| match tagged.moves(label) {
            &[register, dfa::NOW] => (register, &[][..]),
            moves => (dfa::NOW, moves),
        };
        let (saves, lists): (Vec<u32>, Vec<&[u32]>) = dfa.labels.iter().map(split).unzip();
        let (moves, positions) = counted_lists(lists.into_iter(), 2);
        let role = |(&save, position): (&u32, u32)| match (save, position) {
            (dfa::NOW, 0) => Role::Plain,
            (_, 0) => Role::Busy,
            _ => Role::Report(position),
        };
        let roles = saves.iter().zip(positions).map(role).collect();
        let is_text = self.tagged_pattern.is_text;
        let arranged =
            Scan { dfa, alphabet, roles, is_text, least_stay: Scan::ANCHORED_STAY, can_stop: true }
                .layout(plan)?;
        let saves: Vec<u32> = arranged.order.iter().map(|&state| saves[state as usize]).collect();
        Ok(GroupEngine::Tagged(Tagged {
            scanner: plan.arena.value(arranged.scanner),
            saves: plan.arena.packed(&saves),
            moves: plan.arena.packed(&moves),
            temporaries: tagged.temporaries,
        }))
    }
}
