//! Capture groups.
//!
//! Group boundaries at a fixed distance from each other share one register, and those at a fixed
//! distance from an end of the match need none of their own. An engine fills what registers remain,
//! and a group is worked out from them only when someone asks for it.

use super::tagged::Tracker;
use super::{Find, Memory, Pike, Query, Search, Span, Tagged, attempts};
use crate::source::{Source, carve};

/// The position of a group that took no part in the match.
pub(crate) const UNSET: usize = usize::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Groups<'a> {
    pub engine: GroupEngine<'a>,
    /// How many registers there are. The first two are the ends of the match.
    pub registers: u32,
}

/// What is known about the groups without a haystack.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'a> {
    /// One for each group, from group 0 on.
    pub names: &'a [Option<&'a str>],
    pub locators: &'a [Locator],
    /// How many groups take part in a match, if that is the same for all matches.
    pub always_matched: Option<usize>,
}

/// Where a group is: for its start and its end, a register and what to add to it.
#[derive(Clone, Copy, Debug)]
pub struct Locator {
    pub registers: [u32; 2],
    pub shifts: [i32; 2],
}

impl Locator {
    #[inline(always)]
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
    Nfa(&'a Pike<'a>),
}

impl Groups<'_> {
    /// The bytes of all tables.
    pub const fn bytes(&self) -> usize {
        match &self.engine {
            GroupEngine::Offsets => 0,
            GroupEngine::Tagged(tagged) => tagged.bytes(),
            GroupEngine::Nfa(pike) => pike.bytes(),
        }
    }

    /// The words of scratch space that finding the groups takes on the stack, beyond the search.
    pub const fn scratch_words(&self) -> usize {
        self.registers as usize
            + match &self.engine {
                GroupEngine::Offsets => 0,
                GroupEngine::Tagged(tagged) => tagged.temporaries as usize,
                GroupEngine::Nfa(pike) => pike.scratch_words(),
            }
    }
}

/// The registers of a match of up to `GROUPS` groups. All are [`UNSET`] if there is no match.
pub(crate) type Registers<const GROUPS: usize> = [[usize; 2]; GROUPS];

/// The search of one pattern, with its groups.
pub(crate) trait Capture<const GROUPS: usize>: Sync + core::panic::RefUnwindSafe {
    /// Sets `found` if there is a match. Since the caller need not look at the registers, they can
    /// be written straight to their place in `Captures`; a copy would cost as much as a short
    /// match.
    fn capture(
        &self,
        haystack: &[u8],
        from: usize,
        memory: Option<&mut Memory>,
        found: &mut Option<Span>,
    ) -> Registers<GROUPS>;
}

impl<S, G, const GROUPS: usize> Capture<GROUPS> for (S, G)
where
    S: Source<Tables = Search<'static>>,
    G: Source<Tables = Groups<'static>>,
{
    #[inline]
    fn capture(
        &self,
        haystack: &[u8],
        from: usize,
        memory: Option<&mut Memory>,
        found: &mut Option<Span>,
    ) -> Registers<GROUPS> {
        self.1.with_scratch(
            #[inline(always)]
            |mut scratch| {
                let tables = self.1.tables();
                let span = if let GroupEngine::Tagged(tagged) = &tables.engine {
                    let query = Query { haystack, from, earliest: false, memory };
                    let mut tracker = Tracker { guide: &self.1, tagged, registers: scratch };
                    attempts::find(&self.0, query, &mut tracker)
                } else {
                    self.0.find(haystack, from, false, memory)
                };
                let registers = carve(&mut scratch, tables.registers as usize);
                if let (GroupEngine::Nfa(pike), Some(span)) = (tables.engine, span) {
                    pike.fill(haystack, span, registers, scratch);
                }
                let Some((start, end)) = span else { return [[UNSET; 2]; GROUPS] };
                *found = span;
                let register = |index: usize| registers.get(index).copied().unwrap_or(UNSET);
                core::array::from_fn(|pair| {
                    if pair == 0 {
                        [start, end]
                    } else {
                        [register(2 * pair), register(2 * pair + 1)]
                    }
                })
            },
        )
    }
}
