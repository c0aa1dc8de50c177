//! `regex!`: a search, and the machine that finds its groups.

use automata_runtime::Engine;
use automata_runtime::layout::{
    Frontier, GroupEngine, Groups, Locator, Outline, Scanner, Strategy, Tagged,
};

use super::groups::{CompiledGroups, groups};
use super::search::{Analysis, Context};
use super::{SearchOptions, measured, stack, stream, with_fallbacks, within_limit};
use crate::error::{Error, Result};
use crate::layout::{self, Arena, Plan};
use crate::limits::Limits;
use crate::pattern::Pattern;
use crate::syntax::GroupNames;
use crate::tags::Tags;

/// The groups that a plain `Regex` has room for.
const PLAIN_ROOM: usize = 16;

/// The most room that can be asked for beyond what a pattern needs.
const MAX_ROOM: usize = 4096;

/// Internal: the tables of a `regex!`.
#[derive(Clone, Copy, Debug)]
pub struct CompiledRegex<'a> {
    /// The groups, and through them the search.
    pub groups: &'a Groups<'a>,
    /// For streams, which only patterns for bytes have.
    pub frontier: Option<Frontier<'a>>,
    /// What is known about the groups without a haystack.
    pub outline: Outline<'a>,
    /// How many groups the type has room for.
    pub room: usize,
    /// The engines of the search and of the groups.
    pub engines: [Engine; 2],
    /// Whether the automata will read most of a haystack, not only what a prefilter finds.
    pub is_hot: bool,
    /// Whether look-ahead confirms matches so late that only the groups can tell where they end.
    /// The search is then `Ends` of them.
    pub is_late: bool,
    /// The bytes of tables for the search, and the further ones for the groups.
    pub bytes: [usize; 2],
}

impl<'a> CompiledRegex<'a> {
    /// The DFAs that make the attempts of the search and of the groups, if any do.
    pub fn attempters(&self) -> (Option<&'a Scanner<'a>>, Option<Tagged<'a>>) {
        let scanner = match self.groups.search.strategy {
            Strategy::Anchored { dfa, .. } => dfa.map(|dfa| dfa.scanner),
            Strategy::Attempts(attempts) => Some(attempts.dfa.scanner),
            _ => None,
        };
        match self.groups.engine {
            GroupEngine::Tagged(tagged) => {
                (scanner.filter(|_| !self.is_late), scanner.and(Some(tagged)))
            }
            _ => (scanner, None),
        }
    }
}

/// Internal: compiles a pattern, with the `room` for groups that the user has asked for.
pub fn compile_regex<'a>(
    text: &str,
    room: Option<usize>,
    options: &SearchOptions,
    arena: &'a Arena,
) -> Result<CompiledRegex<'a>> {
    let (mut pattern, names) = Pattern::parse(text, &options.options, options.is_text)?;
    let room = check_room(names.names.len(), room)?;
    let tags = Tags::place(&mut pattern.expr, &pattern.sets, names.names.len());
    let analysis = Analysis::new(pattern, tags.registers, options)?;
    let outline = outline(&names, &tags, arena);

    let compile = |options: &SearchOptions, plan: Plan<'a>| {
        let context = analysis.context(options, plan);
        let (mut search, search_bytes) = measured(plan, || analysis.search(&context))?;
        let CompiledGroups { engine, registers, bytes } = groups(&context, &mut search, &tags)?;
        let is_late = search.is_late();
        let at_hand = if is_late { (2 * room).min(Groups::REGISTERS_FOR_ENDS) } else { 2 * room };
        let overflow = (registers as usize > at_hand).then(|| layout::scratch(registers as usize));
        let groups =
            arena.value(Groups { search: arena.value(search.search), engine, registers, overflow });
        // Tables that only a stream uses are in no program without one, so they pass no limit.
        let frontier = |context: &Context<'_, 'a>| stream::of_search(context, &search, groups);
        let unlimited =
            || analysis.context(options, Plan { limits: Limits::new(usize::MAX), ..plan });
        let frontier =
            (!options.is_text).then(|| frontier(&context).or_else(|_| frontier(&unlimited())));
        let groups_engine =
            if matches!(engine, GroupEngine::Nfa(_)) { Engine::Nfa } else { Engine::Dfa };
        Ok(CompiledRegex {
            groups,
            frontier: frontier.transpose()?,
            outline,
            room,
            engines: [search.engine, groups_engine],
            is_hot: context.is_hot,
            is_late,
            bytes: [search_bytes, bytes],
        })
    };
    with_fallbacks(
        analysis.expr(),
        options,
        |options| within_limit(options.plan(arena), |plan| compile(options, plan)),
        |compiled| stack::of_groups(compiled.groups, options.target),
    )
}

fn check_room(groups: usize, asked: Option<usize>) -> Result<usize> {
    match asked {
        None => Ok(groups.max(PLAIN_ROOM)),
        Some(room) if room < groups => Err(Error::new(
            format!(
                "the pattern has {groups} groups, group 0 included, but there is room for {room}"
            ),
            format!(
                "write `groups = {groups}` or more, or `(?:...)` for a group that need not capture"
            ),
        )),
        Some(room) if room > groups.max(MAX_ROOM) => Err(Error::new(
            format!("room for {room} groups is over the limit of {MAX_ROOM}"),
            "each group takes two words in every `Captures`: ask for no more than the largest pattern has",
        )),
        Some(room) => Ok(room),
    }
}

fn outline<'a>(names: &GroupNames, tags: &Tags, arena: &'a Arena) -> Outline<'a> {
    let locator = |sides: &[(u32, i32)]| Locator {
        registers: [sides[0].0, sides[1].0],
        shifts: [sides[0].1, sides[1].1],
    };
    Outline {
        names: arena
            .slice(names.names.iter().map(|name| name.as_deref().map(|name| arena.text(name)))),
        locators: arena.slice(tags.slots.chunks(2).map(locator)),
        always_matched: names.always_matched,
        registers: tags.registers,
    }
}
