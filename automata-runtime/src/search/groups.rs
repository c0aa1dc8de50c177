//! Capture groups.
//!
//! Group boundaries at a fixed distance from each other share one register, and those at a fixed
//! distance from an end of the match need none of their own. An engine fills what registers remain.

use super::tagged::Tracker;
use super::{Find, Memory, Pike, Query, Search, Tagged};
use crate::source::{Source, carve};
use crate::table::{Packed, StateId};

/// The position of a group that took no part in the match.
pub(crate) const UNSET: usize = usize::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Groups<'a> {
    pub engine: GroupEngine<'a>,
    /// How many registers there are. The first two are the ends of the match.
    pub registers: u32,
    /// For the start and the end of each group: its register, and its distance after register 0 or
    /// before any other.
    pub slots: Packed<'a>,
    /// How many groups there are, group 0 included.
    pub count: u32,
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
        self.slots.bytes.len()
            + match &self.engine {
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

    #[inline(always)]
    fn write(&self, registers: &[usize], groups: &mut [[usize; 2]]) {
        let slots = groups.get_mut(..self.count as usize).unwrap_or_default().as_flattened_mut();
        for (index, slot) in slots.iter_mut().enumerate() {
            let (register, distance) = (self.slots.get(2 * index), self.slots.get(2 * index + 1));
            *slot = match registers.get(register) {
                Some(&start) if register == 0 => start + distance,
                Some(&position) if position != UNSET => position.wrapping_sub(distance),
                _ => UNSET,
            };
        }
    }
}

/// The search of one pattern, with its groups.
pub(crate) trait Capture: Sync + core::panic::RefUnwindSafe {
    /// Writes the start and the end of each group, if there is a match.
    fn capture(
        &self,
        haystack: &[u8],
        from: usize,
        memory: Option<&mut Memory>,
        groups: &mut [[usize; 2]],
    ) -> bool;
}

impl<S, G> Capture for (S, G)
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
        groups: &mut [[usize; 2]],
    ) -> bool {
        self.1.with_scratch(
            #[inline(always)]
            |mut scratch| {
                let tables = self.1.tables();
                let span = if let GroupEngine::Tagged(tagged) = &tables.engine {
                    let query = Query { haystack, from, earliest: false, memory };
                    let mut tracker = Tracker { tagged, registers: scratch, state: StateId::DEAD };
                    self.0.tables().find_by_attempts(query, &self.0, &mut tracker)
                } else {
                    self.0.find(haystack, from, false, memory)
                };
                let Some(span) = span else { return false };
                let registers = carve(&mut scratch, tables.registers as usize);
                if let GroupEngine::Nfa(pike) = tables.engine {
                    pike.fill(haystack, span, registers, scratch);
                }
                if let [start, end, ..] = registers {
                    (*start, *end) = span;
                }
                tables.write(registers, groups);
                true
            },
        )
    }
}
