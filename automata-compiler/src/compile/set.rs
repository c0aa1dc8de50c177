//! `regex_set!`: patterns are dealt into as few DFAs as stay small.

use automata_runtime::layout::{Loner, Set, Team};

use super::search::SearchMachine;
use super::{SearchOptions, within_limit};
use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, Goal, Interner, determinize};
use crate::error::Result;
use crate::layout::{Arena, Optimize, Plan, Role, Scan, counted_lists};
use crate::limits::Limits;
use crate::nfa::Nfa;
use crate::pattern::{Pattern, check_assertions};
use crate::prefilter::Prefilter;
use crate::syntax::{Expr, Repeat, Sets};

/// The work that a team's DFA may take: a base, and so much for each NFA state.
const TEAM_WORK: (u64, u64) = (200_000, 800);

/// A pattern and its number.
type Member = (u32, Pattern);

/// The patterns of a set.
#[derive(Debug)]
pub struct SetMachine {
    teams: Vec<TeamMachine>,
    loners: Vec<(u32, SearchMachine)>,
    /// The bytes of table that a team may take for each of its patterns.
    share: usize,
    is_text: bool,
    limits: Limits,
}

#[derive(Debug)]
struct TeamMachine {
    dfa: Dfa,
    alphabet: Alphabet,
    patterns: Interner,
    prefilter: Option<Prefilter>,
    anchored: bool,
    size: usize,
}

impl SetMachine {
    /// Compiles the patterns.
    pub fn new(texts: &[&str], options: &SearchOptions) -> Result<SetMachine> {
        let mut set = SetMachine {
            teams: Vec::new(),
            loners: Vec::new(),
            share: options.options.size_limit / 2 / texts.len().max(1),
            is_text: options.is_text,
            limits: options.limits(),
        };
        // Anchored patterns soon settle the matter, which they cannot in a team with others. Those
        // that linger multiply each other's states, where the rest only add theirs.
        let [mut anchored, mut tame, mut wild]: [Vec<Member>; 3] = Default::default();
        for (number, text) in (0..).zip(texts) {
            let parsed = Pattern::parse(text, &options.options, options.is_text);
            let (mut pattern, _) = parsed.map_err(|error| error.in_pattern(number as usize))?;
            pattern.expr = trimmed(&pattern.expr);
            if pattern.splits_chars() || options.forced.nfa {
                set.add_loner(number, pattern, options)?;
            } else if pattern.expr.is_anchored() {
                anchored.push((number, pattern));
            } else if lingers(&pattern.expr, &pattern.sets) {
                wild.push((number, pattern));
            } else {
                tame.push((number, pattern));
            }
        }
        set.deal(&anchored, anchored.len(), options)?;
        let may_mix = (1..=4).contains(&wild.len());
        if let Some(team) = may_mix
            .then(|| TeamMachine::new(&[&tame[..], &wild].concat(), set.share, options))
            .flatten()
        {
            set.teams.push(team);
        } else {
            set.deal(&tame, tame.len(), options)?;
            set.deal(&wild, 16, options)?;
        }
        Ok(set)
    }

    /// Makes teams of `size`, which shrinks when one is too large and grows when one is not.
    fn deal(
        &mut self,
        mut patterns: &[Member],
        mut size: usize,
        options: &SearchOptions,
    ) -> Result<()> {
        while let [(number, first), ..] = patterns {
            size = size.clamp(1, patterns.len());
            match TeamMachine::new(&patterns[..size], self.share, options) {
                Some(team) => self.teams.push(team),
                None if size == 1 => self.add_loner(*number, first.clone(), options)?,
                None => {
                    size /= 2;
                    continue;
                }
            }
            patterns = &patterns[size..];
            size += size.div_ceil(4);
        }
        Ok(())
    }

    fn add_loner(&mut self, number: u32, pattern: Pattern, options: &SearchOptions) -> Result<()> {
        let search = SearchMachine::new(pattern, options)
            .map_err(|error| error.in_pattern(number as usize))?;
        self.loners.push((number, search));
        Ok(())
    }

    /// The tables.
    pub fn layout<'a>(&self, arena: &'a Arena, optimize: Optimize) -> Result<Set<'a>> {
        within_limit(arena, optimize, self.limits, |plan| {
            let loner = |(pattern, search): &(u32, SearchMachine)| {
                let search =
                    within_limit(arena, plan.optimize, self.limits, |plan| search.layout(plan));
                Ok(Loner {
                    pattern: *pattern,
                    search: search.map_err(|error| error.in_pattern(*pattern as usize))?,
                })
            };
            let (set, bytes) = arena.measure(|| {
                let teams = self
                    .teams
                    .iter()
                    .map(|team| team.layout(self.is_text, plan))
                    .collect::<Result<Vec<_>>>()?;
                let loners = self.loners.iter().map(loner).collect::<Result<Vec<_>>>()?;
                Ok(Set { teams: arena.slice(teams), loners: arena.slice(loners) })
            });
            plan.limits.check_tables(bytes).and(set)
        })
    }
}

impl TeamMachine {
    /// One DFA for all `members`, unless it would be large.
    fn new(members: &[Member], share: usize, options: &SearchOptions) -> Option<TeamMachine> {
        if options.forced.team_size.is_some_and(|most| members.len() > most) {
            return None;
        }
        let limits = options.limits();
        let mut sets = Sets::default();
        let exprs: Vec<Expr> =
            members.iter().map(|(_, pattern)| sets.import(&pattern.expr, &pattern.sets)).collect();
        let union = Expr::union(exprs.clone());
        limits.check_expansion(union.expanded_size()).ok()?;

        let mut exprs = exprs;
        let alphabet = Alphabet::new(&mut exprs, &sets, limits).ok()?;
        check_assertions(&exprs, &alphabet).ok()?;
        let nfa = Nfa::of_many(members.iter().map(|member| member.0).zip(&exprs));
        let mut budget = limits.budget_of(TEAM_WORK.0 + TEAM_WORK.1 * nfa.states.len() as u64);
        let subsets = determinize(&nfa, &alphabet, Goal::Unanchored, &mut budget).ok()?;
        if subsets.dfa.len() > 256 + 4 * nfa.states.len() {
            return None;
        }
        let dfa = subsets.dfa.minimized();
        let bytes = dfa.len() * alphabet.len() * if dfa.len() <= 256 { 1 } else { 2 };
        if members.len() > 1 && bytes / members.len() > share {
            return None;
        }
        let anchored = union.is_anchored();
        let prefilter =
            (!anchored).then(|| Prefilter::choose(&union, &sets, options.forced.finder)).flatten();
        Some(TeamMachine {
            dfa,
            alphabet,
            patterns: subsets.patterns,
            prefilter,
            anchored,
            size: members.len(),
        })
    }

    fn layout<'a>(&self, is_text: bool, plan: Plan<'a>) -> Result<Team<'a>> {
        let TeamMachine { dfa, alphabet, .. } = self;
        let (lists, positions) =
            counted_lists(dfa.labels.iter().map(|&label| self.patterns.get(label)), 1);
        let roles = positions
            .into_iter()
            .map(|at| if at == 0 { Role::Plain } else { Role::Report(at) })
            .collect();
        let prefilter = self.prefilter.as_ref().filter(|_| plan.optimize == Optimize::Speed);
        Ok(Team {
            scanner: Scan {
                dfa,
                alphabet,
                roles,
                is_text,
                least_stay: if self.anchored { Scan::ANCHORED_STAY } else { Scan::UNANCHORED_STAY },
                can_stop: false,
            }
            .layout(plan)?
            .scanner,
            prefilter: prefilter.map(|prefilter| prefilter.layout(plan.arena)),
            lists: plan.arena.packed(&lists),
            anchored: self.anchored,
            size: self.size as u32,
        })
    }
}

/// An expression that matches the same haystacks: repeats at either end need only their minimum.
fn trimmed(expr: &Expr) -> Expr {
    let is_optional = |factor: &Expr| matches!(factor, Expr::Repeat(Repeat { min: 0, .. }, _));
    let mut factors: Vec<Expr> =
        expr.factors().into_iter().skip_while(|factor| is_optional(factor)).cloned().collect();
    while factors.pop_if(|factor| is_optional(factor)).is_some() {}
    for end in [0, factors.len().saturating_sub(1)] {
        if let Some(Expr::Repeat(repeat, _)) = factors.get_mut(end) {
            repeat.max = Some(repeat.min);
        }
    }
    Expr::concat(factors)
}

/// Whether a partial match can last through the start of others, as in `a.*b`.
fn lingers(expr: &Expr, sets: &Sets) -> bool {
    fn is_wide(expr: &Expr, sets: &Sets) -> bool {
        match expr {
            Expr::Symbol(set) => {
                sets[*set].ranges.iter().map(|range| range.1 - range.0 + 1).sum::<u32>() > 90
            }
            _ => expr.children().iter().any(|child| is_wide(child, sets)),
        }
    }
    let is_long = |repeat: &Repeat| repeat.max.is_none_or(|max| max > 4);
    match expr {
        Expr::Repeat(repeat, body) if is_long(repeat) && is_wide(body, sets) => true,
        _ => expr.children().iter().any(|child| lingers(child, sets)),
    }
}
