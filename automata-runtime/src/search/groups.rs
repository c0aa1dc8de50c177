//! Capture groups.
//!
//! Group boundaries at a fixed distance from each other share one register, and those at a fixed
//! distance from an end of the match need none of their own. An engine fills what registers remain,
//! and a group is worked out from them only when someone asks for it.

use core::mem::MaybeUninit;

use super::registers::{self, UNSET};
use super::{Front, History, Located, Search, Span, Strategy, Tagged, Want};
use crate::bits;
use crate::nfa::{Nfa, Simulation, Starts};
use crate::scratch::Scratch;
use crate::source::Source;

#[derive(Clone, Copy, Debug)]
pub struct Groups<'a> {
    pub search: &'a Search<'a>,
    pub engine: GroupEngine<'a>,
    /// How many registers the engine uses. The first two are the ends of the match.
    pub registers: u32,
    /// Room for them, if a tagged DFA's temporaries make them more than `Captures` has.
    pub overflow: Option<Scratch>,
}

/// What is known about the groups without a haystack.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'a> {
    /// One for each group, from group 0 on.
    pub names: &'a [Option<&'a str>],
    pub locators: &'a [Locator],
    /// How many groups take part in a match, if that is the same for all matches.
    pub always_matched: Option<usize>,
    /// How many registers the locators refer to.
    pub registers: u32,
}

/// Where a group is: for its start and its end, a register and what to add to it.
#[derive(Clone, Copy, Debug)]
pub struct Locator {
    pub registers: [u32; 2],
    pub shifts: [i32; 2],
}

impl Locator {
    #[inline]
    pub(crate) fn locate(&self, registers: &[usize]) -> Option<Span> {
        let value = |side: usize| registers.get(self.registers[side] as usize).copied();
        let shifted =
            |value: usize, side: usize| value.wrapping_add_signed(self.shifts[side] as isize);
        Some((shifted(value(0).filter(|&start| start != UNSET)?, 0), shifted(value(1)?, 1)))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum GroupEngine<'a> {
    /// The ends of the match say it all.
    Offsets,
    /// The tagged DFA makes the attempts of the search, so a match is read once.
    Tagged(Tagged<'a>),
    /// The NFA runs over the match once the search has found it.
    Nfa(&'a Nfa<'a>),
}

impl Groups<'_> {
    /// The registers that [`Ends`](super::Ends) has without the overflow.
    pub const REGISTERS_FOR_ENDS: usize = 32;

    /// Goes on from the first stage of the search. The `registers` must be unset.
    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn confirm(
        &self,
        haystack: &[u8],
        located: Located,
        history: Option<&mut History>,
        registers: &mut [usize],
    ) -> Option<Span> {
        let tagged =
            if let GroupEngine::Tagged(tagged) = &self.engine { Some(tagged) } else { None };
        let (span, has_groups) = match located {
            Located::Match(span) => (span, false),
            Located::Candidates(first) => {
                self.search.confirm(haystack, first, Want::Match, history, tagged, registers)?
            }
        };
        if !has_groups && self.may_lack_groups() {
            self.fill(haystack, span, registers);
        }
        *registers.first_chunk_mut()? = span.into();
        Some(span)
    }

    /// Whether a match can be found by something other than the engine for groups. Where it cannot,
    /// a microcontroller needs no code for that case.
    #[cfg_attr(optimized, inline(always))]
    fn may_lack_groups(&self) -> bool {
        match (&self.engine, &self.search.strategy) {
            (GroupEngine::Offsets, _) | (GroupEngine::Tagged(_), Strategy::Anchored { .. }) => {
                false
            }
            (GroupEngine::Tagged(_), Strategy::Attempts(attempts)) => {
                attempts.memo.is_some() || self.search.partial_reverse.is_some()
            }
            _ => true,
        }
    }

    /// Fills `registers` for a known match.
    #[cfg_attr(specialized, inline(always))]
    fn fill(&self, haystack: &[u8], (start, end): Span, registers: &mut [usize]) {
        match &self.engine {
            GroupEngine::Offsets => {}
            GroupEngine::Tagged(tagged) => tagged.replay(haystack, (start, end), registers),
            GroupEngine::Nfa(nfa) => {
                let starts = Starts::First;
                nfa.simulate(
                    Simulation { haystack, start, starts, limit: end, earliest: false },
                    registers,
                );
            }
        }
    }

    /// As [`Groups::confirm`], with more registers than the caller has.
    #[cold]
    #[cfg_attr(specialized, inline(always))]
    fn confirm_in(
        &self,
        scratch: &Scratch,
        haystack: &[u8],
        located: Located,
        history: Option<&mut History>,
        registers: &mut [usize],
    ) -> Option<Span> {
        let (mut span, mut arguments) = (None, Some((located, history)));
        scratch.with(
            #[cfg_attr(specialized, inline(always))]
            |all| {
                let Some((located, history)) = arguments.take() else { return };
                all.fill(UNSET);
                span = self.confirm(haystack, located, history, all);
                bits::copy(all, registers);
            },
        );
        span
    }
}

/// The search of one pattern, with its groups.
pub trait Capture: Sync + core::panic::RefUnwindSafe {
    /// Sets `found`. If there is a match, it initializes the `registers` that the outline refers to.
    fn capture(
        &self,
        haystack: &[u8],
        from: usize,
        history: Option<&mut History>,
        found: &mut Option<Span>,
        registers: &mut [MaybeUninit<usize>],
    );
}

impl Capture for Groups<'_> {
    #[cfg_attr(specialized, inline(always))]
    #[cfg_attr(not(specialized), inline(never))]
    fn capture(
        &self,
        haystack: &[u8],
        from: usize,
        history: Option<&mut History>,
        found: &mut Option<Span>,
        registers: &mut [MaybeUninit<usize>],
    ) {
        let Some(located) = self.search.locate(haystack, from, Want::Match) else {
            return *found = None;
        };
        // With a length that is known, clearing them takes no call of `memset`.
        if self.overflow.is_none() && registers.len() < self.registers as usize {
            return *found = None;
        }
        let registers = registers::unset(registers, self.registers);
        *found = match &self.overflow {
            Some(scratch) => self.confirm_in(scratch, haystack, located, history, registers),
            None => self.confirm(haystack, located, history, registers),
        };
    }
}

impl<S: Source<Tables = Groups<'static>>> Capture for S {
    #[inline]
    fn capture(
        &self,
        haystack: &[u8],
        mut from: usize,
        mut history: Option<&mut History>,
        found: &mut Option<Span>,
        registers: &mut [MaybeUninit<usize>],
    ) {
        let Groups { search, engine, overflow, registers: count } = self.tables();
        if let (GroupEngine::Tagged(tagged), None, false) =
            (engine, overflow, cfg!(microcontroller))
        {
            if !search.has_room(haystack, from) {
                return *found = None;
            }
            let Some(used) = registers.get_mut(..*count as usize) else { return *found = None };
            let used = registers::unset(used, *count);
            match search.front(
                haystack,
                from,
                Want::Match,
                history.as_deref_mut(),
                Some(tagged),
                used,
            ) {
                Front::Match(span) => {
                    bits::copy(&[span.0, span.1], used);
                    return *found = Some(span);
                }
                Front::NoMatch => return *found = None,
                Front::HandOver(at) => from = at,
            }
        }
        self.tables().capture(haystack, from, history, found, registers);
    }
}
