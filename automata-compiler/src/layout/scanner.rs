//! Lays a DFA out for scans: sorts its states by kind, and picks those that skip.

use automata_runtime::layout::{Cycles, Scanner};

use super::ranges::{self, MAX_RANGES, Range};
use super::table::Matrix;
use super::{Optimize, Plan};
use crate::alphabet::Alphabet;
use crate::dfa::{DEAD, Dfa, StateId};
use crate::error::Result;
use crate::prefilter::Bytes;
use crate::syntax::Unit;

/// The most states that skip. The ones nearest to the start are taken.
const MAX_SKIPS: usize = 64;

/// What the scan loop must do on entering a state.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Role {
    /// Nothing.
    Plain,
    /// Nothing more than for any state, but it must not skip.
    Busy,
    /// Report a label.
    Report(u32),
    /// Report a label only if the earliest one is wanted.
    Hint(u32),
}

/// A DFA with all that its layout depends on.
pub(crate) struct Scan<'a> {
    pub dfa: &'a Dfa,
    pub alphabet: &'a Alphabet,
    pub roles: Vec<Role>,
    /// Whether the haystack is `&str`.
    pub is_text: bool,
    /// The least share of a typical text that a state must stay on to skip.
    pub least_stay: f64,
    /// Whether the DFA has a class, after the end of the input, that cuts a scan short.
    pub can_stop: bool,
}

/// A [`Scanner`], and where the states of its DFA went.
pub(crate) struct Arranged<'a> {
    pub scanner: Scanner<'a>,
    /// The original number of each state.
    pub order: Vec<StateId>,
}

impl Scan<'_> {
    /// Runs of letters are worth a vector. Runs of digits or spaces are mostly too short.
    pub const ANCHORED_STAY: f64 = 0.3;

    /// An unanchored DFA meets any text, so it must stay on most of it.
    pub const UNANCHORED_STAY: f64 = 0.9;
    pub fn layout<'a>(&self, plan: Plan<'a>) -> Result<Arranged<'a>> {
        let dfa = self.dfa;
        let skips = if plan.optimize == Optimize::Speed { self.skips() } else { Vec::new() };
        let mut kinds: [Vec<StateId>; 5] = Default::default();
        kinds[1] = skips.iter().map(|skip| skip.0).collect();
        for state in dfa.states() {
            match self.roles[state as usize] {
                _ if dfa.edges(state).is_empty() => kinds[0].push(state),
                _ if kinds[1].binary_search(&state).is_ok() => {}
                Role::Report(_) => kinds[2].push(state),
                Role::Hint(_) => kinds[3].push(state),
                Role::Plain | Role::Busy => kinds[4].push(state),
            }
        }
        let below = |kind: usize| kinds[..kind].iter().map(Vec::len).sum::<usize>();
        let order = kinds.concat();
        let label = |&state: &StateId| match self.roles[state as usize] {
            Role::Report(label) | Role::Hint(label) => label,
            Role::Plain | Role::Busy => 0,
        };
        let labels: Vec<u32> = order[..below(4)].iter().map(label).collect();
        let count = skips.iter().map(|skip| skip.1.len()).max().unwrap_or(0);
        let rows = skips.iter().flat_map(|(_, ranges)| ranges::rows([ranges; 16], count));

        let matrix = Matrix::new(dfa.reordered(&order), self.alphabet);
        let end = self.alphabet.end();
        let scanner = Scanner {
            table: matrix.table(&[end + 1, end][usize::from(!self.can_stop)..], plan)?,
            start: matrix.dfa.start,
            looks_behind: dfa.looks_behind,
            finals: below(1) as u32,
            specials: below(3) as u32,
            labelled: below(4) as u32,
            labels: plan.arena.packed(&labels),
            skips: plan.arena.bytes(rows.collect()),
            skip_size: 32 * count as u8,
        };
        Ok(Arranged { scanner, order })
    }

    /// The states that skip, ascending, each with the likeliest of the ranges that it stays on.
    fn skips(&self) -> Vec<(StateId, Vec<Range>)> {
        let (dfa, alphabet) = (self.dfa, self.alphabet);
        let single = if alphabet.unit == Unit::Byte { 256 } else { 128 };
        let classes: Vec<u32> = (0..single).map(|byte| alphabet.class_of(byte)).collect();
        let skip = |state: StateId| {
            let may_skip = matches!(self.roles[state as usize], Role::Plain | Role::Hint(_));
            if !may_skip || state == DEAD || !dfa.edges(state).iter().any(|edge| edge.1 == state) {
                return None;
            }
            let stays = |class: u32| dfa.next(state, class) == state;
            // In valid text, a state that stays on all other characters stays on all their bytes.
            let stays_beyond = self.is_text && alphabet.classes_beyond_ascii().all(stays);
            let set = Bytes::of(|byte| {
                classes.get(usize::from(byte)).map_or(stays_beyond, |&class| stays(class))
            });
            let frequency = |range: &Range| ranges::members(*range).frequency();
            let mut ranges = ranges::ranges(set);
            ranges.sort_by(|a, b| frequency(b).total_cmp(&frequency(a)));
            ranges.truncate(MAX_RANGES);
            (!ranges.is_empty() && ranges.iter().map(frequency).sum::<f64>() >= self.least_stay)
                .then_some((state, ranges))
        };
        dfa.states().filter_map(skip).take(MAX_SKIPS).collect()
    }
}

impl<'a> Arranged<'a> {
    /// The layout of the `tracked` states, if there are any.
    pub fn cycles(&self, tracked: &[StateId], plan: Plan<'a>) -> Option<&'a Cycles<'a>> {
        tracked.first()?;
        let mut states: Vec<u32> = Vec::new();
        let mut numbers = vec![0; self.order.len()];
        for (new, _) in
            self.order.iter().enumerate().filter(|(_, old)| tracked.binary_search(old).is_ok())
        {
            states.push(new as u32);
            numbers[new] = states.len() as u32;
        }
        let (numbers, count) =
            (plan.arena.packed(super::without_last_zeros(&numbers)), states.len() as u32);
        Some(plan.arena.value(Cycles { count, numbers, states: plan.arena.packed(&states) }))
    }
}

/// Stores each list after its number of items, which take `item_size` values each. Returns the
/// values and where each list went. Empty lists are all at position 0.
pub(crate) fn counted_lists<'l>(
    lists: impl Iterator<Item = &'l [u32]>,
    item_size: usize,
) -> (Vec<u32>, Vec<u32>) {
    let mut values = vec![0];
    let mut known = std::collections::HashMap::from([(&[][..], 0)]);
    let positions = lists.map(|list| {
        *known.entry(list).or_insert_with(|| {
            let position = values.len() as u32;
            values.push((list.len() / item_size) as u32);
            values.extend_from_slice(list);
            position
        })
    });
    let positions = positions.collect();
    (values, positions)
}
