//! The front of a search that has direct code.
//!
//! The shared driver is ready for anything, which costs as much as a short match. So a pattern with
//! direct code gets its own copy of this small loop, with the tables as constants. It makes attempts
//! for as long as they match or fail quickly, and hands everything else to the shared driver.

use super::{History, Search, Span, Strategy, Tagged, Want, Waste};
use crate::scan::Verdict;

/// With so few bytes left, a search will not want to return to its prefilter.
const SHORT: usize = 256;

pub(super) enum Front {
    Match(Span),
    NoMatch,
    /// No match starts before this position, and the shared driver has to go on from there.
    HandOver(usize),
}

impl Search<'_> {
    /// The `registers` must be unset. They hold the groups of a match.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn front(
        &self,
        haystack: &[u8],
        from: usize,
        want: Want,
        history: Option<&mut History>,
        tagged: Option<&Tagged<'_>>,
        registers: &mut [usize],
    ) -> Front {
        if !self.has_room(haystack, from) {
            return Front::NoMatch;
        }
        let plan = match &self.strategy {
            Strategy::Attempts(plan) if self.partial_reverse.is_none() => plan,
            Strategy::Anchored { dfa: Some(dfa), .. } => {
                return match dfa.attempt(haystack, 0, want, tagged, registers) {
                    (Verdict::Match, attempt) => Front::Match((0, attempt.end)),
                    (Verdict::NoMatch, _) => Front::NoMatch,
                    (Verdict::Undecided, _) => Front::HandOver(0),
                };
            }
            _ => return Front::HandOver(from),
        };
        let mut no_waste = Waste::NONE;
        let waste = match history {
            Some(History { failures: Some(_), .. }) if plan.memo.is_some() => {
                return Front::HandOver(from);
            }
            Some(history) => &mut history.waste,
            None => &mut no_waste,
        };
        let mut starts = from..if plan.prefilter.is_some() { from } else { haystack.len() + 1 };
        if let (Some(Tagged { scanner, .. }), 0, true) = (tagged, from, plan.tries_start_first) {
            let first_class = scanner.classes.after(haystack, 0).class;
            starts.end +=
                usize::from(!scanner.next(scanner.begin(haystack, 0).state, first_class).is_dead());
        }
        loop {
            if let Some(unanchored) = &plan.unanchored
                && (plan.begins_unanchored(want) || waste.is_high(starts.start))
                && unanchored.can_begin_at(starts.start)
            {
                let at = starts.start;
                let is_worth_it = plan.begins_unanchored(want) || at + SHORT >= haystack.len();
                return match is_worth_it.then(|| unanchored.is_match(haystack, at)).flatten() {
                    Some(true) if want == Want::Existence => Front::Match((at, at)),
                    Some(false) => Front::NoMatch,
                    _ => Front::HandOver(at),
                };
            }
            let Some(start) = plan.next_start(haystack, starts.clone()) else {
                let at = starts.end.max(starts.start);
                let Some(prefilter) = plan.prefilter else { return Front::NoMatch };
                match prefilter.find(haystack, at) {
                    Some(next) if next.gave_up && plan.unanchored.is_some() => {
                        return Front::HandOver(at);
                    }
                    Some(next) => starts = next.starts,
                    None => return Front::NoMatch,
                }
                if plan.unanchored.is_some() {
                    waste.add(starts.start, plan.cost_of_candidate());
                }
                continue;
            };
            let (verdict, attempt) = plan.dfa.attempt(haystack, start, want, tagged, registers);
            // Long failures can add up only where there is a memo or an NFA against that.
            let overran = (plan.memo.is_some() || self.nfa.is_some()) && attempt.overran();
            if verdict == Verdict::Undecided
                || (overran && waste.is_excessive(start, attempt.overrun()))
            {
                return Front::HandOver(start);
            } else if overran || (verdict == Verdict::NoMatch && plan.unanchored.is_some()) {
                waste.add(start, attempt.overrun() + Waste::ATTEMPT);
            }
            if verdict == Verdict::Match {
                return Front::Match((start, attempt.end));
            }
            starts.start = plan.past_leading_run(haystack, start);
        }
    }
}
