//! The frontier by attempts of an anchored DFA.
//!
//! The plain way is to make one attempt after another until one reaches the end of the input. In a
//! large piece, two short cuts leave nearly all of it to the search.
//!
//! An attempt counts positions from its start, so that the buffer can slide while it is paused.

use super::Settled;
use super::window::{Loss, Place};
use crate::prefilter::Prefilter;
use crate::scan::{Attempt, Cursor, Failures, Rules, Scanner, Visitor};
use crate::search::{History, Tagged, UNSET};
use crate::table::StateId;
use crate::utf8;

#[derive(Clone, Copy, Debug)]
pub struct FrontierDfa<'a> {
    /// It is neither relaxed nor partial.
    pub scanner: &'a Scanner<'a>,
    /// Present if `scanner` is that of a tagged DFA.
    pub tagged: Option<Tagged<'a>>,
    /// How many registers an attempt fills, if that is all there is to know about a match.
    pub registers: Option<u32>,
    /// The same attempts with a memo, if they need one. A lexer always has its rules here.
    pub rules: Option<&'a Rules<'a>>,
    pub is_lexer: bool,
    pub prefilter: Option<&'a Prefilter<'a>>,
    /// Whether a match can start only at position 0.
    pub is_anchored: bool,
    /// Whether the symbol after a match can change its groups in a way that `scanner` cannot see.
    pub awaits_next_symbol: bool,
}

/// Writes each label and its position to the first two registers.
struct LastLabel<'r>(&'r mut [usize]);

impl Visitor for LastLabel<'_> {
    #[inline]
    fn label(&mut self, label: usize, at: usize) -> bool {
        if let (1.., [last, end, ..]) = (label, &mut *self.0) {
            (*last, *end) = (label, at);
        }
        false
    }
}

impl FrontierDfa<'_> {
    /// How far from the end of the input the first checkpoint is.
    const NEAREST_CHECKPOINT: usize = 32;

    /// The last `fresh` bytes of the input have not been looked at for a checkpoint.
    #[cfg_attr(specialized, inline(always))]
    pub(super) fn settle(
        &self,
        input: &[u8],
        place: &mut Place,
        fresh: &mut usize,
        registers: &mut [usize],
        history: &mut History,
    ) -> Settled {
        let scanner = self.scanner;
        let Some(registers) = registers.get_mut(..self.registers.unwrap_or(2) as usize) else {
            return Settled::Nothing;
        };
        let mut candidates_end = 0;
        loop {
            if place.state == 0 {
                if self.is_anchored && place.at > 0 {
                    place.skip_to(place.at.max(input.len() + 1));
                }
                if place.at > input.len() {
                    return Settled::Nothing;
                } else if let Some(checkpoint) = self.checkpoint(input, place.at, fresh) {
                    return Settled::Before(checkpoint);
                } else if let Some(prefilter) =
                    self.prefilter.filter(|_| place.at >= candidates_end)
                {
                    let starts = prefilter.find_in_unfinished(input, place.at);
                    place.skip_to(starts.start);
                    candidates_end = starts.end;
                }
                if !self.skip_to_first_symbol(input, place) {
                    return Settled::Nothing;
                }
                match history
                    .failures
                    .is_some()
                    .then(|| self.memoized(input, place, &mut history.failures))
                    .flatten()
                {
                    Some(attempt) if attempt.label != 0 || self.is_lexer => return Settled::Next,
                    Some(_) => {
                        place.skip_to(place.at + 1);
                        continue;
                    }
                    None => registers.fill(UNSET),
                }
                (place.state, place.scanned) = (scanner.begin(input, place.at).state.index(), 0);
            }

            let rest = input.get(place.at..).unwrap_or_default();
            let mut cursor = Cursor { state: scanner.state(place.state), at: place.scanned };
            let is_over = match &self.tagged {
                Some(tagged) => self.resume(rest, &mut cursor, place, &mut tagged.mover(registers)),
                None => self.resume(rest, &mut cursor, place, &mut LastLabel(registers)),
            };
            if !is_over {
                (place.state, place.scanned) = (cursor.state.index(), cursor.at);
                return Settled::Nothing;
            }
            place.state = 0;

            let &mut [label, len, ..] = registers else { return Settled::Nothing };
            let has_match =
                if self.tagged.is_some() { !cursor.state.is_dead() } else { len != UNSET };
            if place.loss == Loss::Growing {
                (place.at, place.after_match) = (place.at + cursor.at, !cursor.state.is_dead());
                let last = scanner.labels.get(cursor.state.index());
                if self.tagged.is_some() || !self.rules.is_some_and(|rules| rules.skips(last)) {
                    return Settled::Lost;
                }
                place.loss = Loss::None;
                continue;
            }
            // So that the next attempts do not read that far in vain again.
            let end = if has_match && self.registers.is_some() { len } else { 0 };
            let attempt = Attempt { label, end, stop: cursor.at };
            // A microcontroller keeps no count from one call to the next.
            if attempt.overran()
                && (cfg!(microcontroller) || history.calls_for_memo(place.at, attempt.overrun()))
            {
                self.memoized(input, place, &mut history.failures);
            }
            match self.registers {
                Some(_) if has_match => return Settled::Match { label, len },
                Some(_) if self.is_lexer => return Settled::Match { label: 0, len: 0 },
                None if has_match || self.is_lexer => return Settled::Next,
                _ => place.skip_to(place.at + 1),
            }
        }
    }

    /// Passes over the starts that their first symbol rules out, where that is all that matters. Says
    /// whether an attempt is worth making.
    #[cfg_attr(specialized, inline(always))]
    fn skip_to_first_symbol(&self, input: &[u8], place: &mut Place) -> bool {
        let (scanner, classes) = (self.scanner, self.scanner.classes);
        let start = scanner.state(scanner.start as usize);
        if scanner.looks_behind
            || self.is_lexer
            || self.is_anchored
            || !scanner.next(start, classes.edge()).is_dead()
        {
            return true;
        }
        while let Some(&byte) = input.get(place.at) {
            if !scanner.next(start, classes.symbol(byte, input, place.at).class).is_dead() {
                return true;
            }
            place.skip_to(place.at + 1);
        }
        false
    }

    /// Reads on through the `rest` of the input, and says whether the attempt is over.
    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn resume(
        &self,
        rest: &[u8],
        cursor: &mut Cursor,
        place: &Place,
        visitor: &mut impl Visitor,
    ) -> bool {
        let scanner = self.scanner;
        let may_start_dead = scanner.looks_behind || scanner.start < scanner.finals;
        if (may_start_dead && cursor.state.is_below(scanner.finals))
            || !scanner.walk(rest, cursor, rest.len(), scanner.specials, visitor)
        {
            return true;
        }
        let is_over = place.is_finished() || self.is_decided(cursor.state);
        if is_over {
            cursor.state = scanner.finish(*cursor, scanner.classes.edge(), visitor);
        }
        is_over
    }

    /// Whether one and the same match follows `state`, whatever comes next. Labels come one symbol
    /// late, and a stream must not wait for that symbol in vain.
    #[cfg_attr(specialized, inline(always))]
    fn is_decided(&self, state: StateId) -> bool {
        let (scanner, classes) = (self.scanner, self.scanner.classes);
        let last = scanner.next(state, classes.edge());
        !last.is_dead()
            && !self.awaits_next_symbol
            && classes.all().all(|class| scanner.next(state, class) == last)
    }

    /// The next attempt by the memo, which learns from it, if it ends before the input does.
    #[cfg_attr(specialized, inline(always))]
    fn memoized(
        &self,
        input: &[u8],
        place: &Place,
        known: &mut Option<Failures>,
    ) -> Option<Attempt> {
        let rules = self.rules.filter(|rules| rules.has_memo())?;
        let attempt = rules.attempt(input, place.at, known);
        if attempt.stop < input.len() || place.is_finished() {
            return Some(attempt);
        }
        // It has taken the end of the buffer for that of the input.
        *known = None;
        None
    }

    /// A position near the end of a large piece from which the scan of *every* state is over before
    /// the input is. Whatever started before it is then settled.
    #[cfg_attr(specialized, inline(always))]
    fn checkpoint(&self, input: &[u8], from: usize, fresh: &mut usize) -> Option<usize> {
        (!cfg!(microcontroller) && !self.is_lexer).then_some(())?;
        let (scanner, fresh) = (self.scanner, core::mem::take(fresh).min(input.len() - from));
        let ends_in_all_states = |&at: &usize| {
            (scanner.finals..scanner.first_backward.unwrap_or(scanner.states)).all(|state| {
                let mut cursor = Cursor { state: scanner.state(state as usize), at };
                !scanner.walk(
                    input,
                    &mut cursor,
                    input.len(),
                    scanner.accelerated,
                    &mut LastLabel(&mut []),
                )
            })
        };
        let distances =
            core::iter::successors(Some(Self::NEAREST_CHECKPOINT), |near| near.checked_mul(4));
        let positions = distances
            .take_while(|&distance| distance < fresh / 2)
            .map(|distance| input.len() - distance);
        positions.map(|at| utf8::start_of_char(input, at)).find(ends_in_all_states)
    }
}
