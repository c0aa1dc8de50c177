//! Prefilters: vector loops that rule out most starting positions.
//!
//! The compiler splits the pattern into a *lead* and a rest, whose first bytes are the *landmark*.
//! A finder locates the next landmark. Walking back over whatever the lead could match then gives a
//! window of starting positions, and no match starts between the search position and that window.
//! The engine tries those starts in order, so a prefilter can cost time but never change an answer.

mod needles;
mod run;
mod sieve;

pub use needles::{Needle, Needles};
pub use run::{ByteSet, Run};
pub use sieve::{Probe, Teddy};

use crate::vector::{self, Dispatched, Kernel, Runner, Shuffle, Within, widest};

/// A microcontroller has no vectors and short haystacks, on which a prefilter costs more than it
/// saves.
pub(crate) const BEATS_A_DFA: bool = vector::AVAILABLE || !cfg!(target_os = "none");

#[derive(Clone, Copy, Debug)]
pub struct Prefilter<'a> {
    pub finder: Finder<'a>,
    /// The fewest bytes that the lead takes.
    pub least_lead: u32,
    /// The parts of the lead, the last one first. None if its length is fixed.
    pub lead: &'a [Stretch],
}

#[derive(Clone, Copy, Debug)]
pub enum Finder<'a> {
    /// Needles that agree on two or three rare bytes.
    Probes(&'a [Probe], &'a Needles<'a>),
    /// Any few needles.
    Teddy(&'a [Teddy], &'a Needles<'a>),
    Run(&'a Run),
    /// The end of the haystack, for a pattern that ends in `$`.
    End,
}

/// Up to `most` bytes of a set.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub bytes: ByteSet,
    /// `u32::MAX` for no bound.
    pub most: u32,
}

/// What a finder knows about the position that it stopped at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    Landmark,
    /// A match of this length, as the needles are the whole pattern.
    Match(u8),
    /// Nothing: the finder met so many false alarms that it has stopped paying.
    Noise,
}

/// The starting positions from `first` to `last`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub first: usize,
    pub last: usize,
    pub evidence: Evidence,
}

impl Window {
    #[inline(always)]
    pub fn new(first: usize, last: usize) -> Window {
        Window { first, last, evidence: Evidence::Landmark }
    }
}

/// The next positions, from `at` on, where a match may start. If `first` is past `last`, there are
/// none up to `last`.
///
/// The `prefilter` comes from a closure, so that a vector loop can be compiled for it alone, with
/// its bytes as constants. That is worth most on short haystacks.
#[inline(always)]
pub(crate) fn window<'a>(
    prefilter: impl Fn() -> Option<&'a Prefilter<'a>>,
    haystack: &[u8],
    at: usize,
) -> Option<Window> {
    if cfg!(debug_assertions) {
        shared_window(&prefilter, haystack, at)
    } else if let Prefilter { finder: Finder::End, lead: [], .. } = prefilter()? {
        prefilter()?.window(Dispatched, haystack, at)
    } else {
        widest(Locate { prefilter, haystack, at })
    }
}

/// One copy for all patterns, in builds that would not fold a copy for each.
fn shared_window<'a>(
    prefilter: &dyn Fn() -> Option<&'a Prefilter<'a>>,
    haystack: &[u8],
    at: usize,
) -> Option<Window> {
    widest(Locate { prefilter, haystack, at })
}

struct Locate<'h, F> {
    prefilter: F,
    haystack: &'h [u8],
    at: usize,
}

impl<'a, F: Fn() -> Option<&'a Prefilter<'a>>> Kernel for Locate<'_, F> {
    type Output = Option<Window>;

    #[inline(always)]
    fn vector<I: Shuffle>(self, isa: I) -> Option<Window> {
        (self.prefilter)()?.window(Within(isa), self.haystack, self.at)
    }

    #[inline(never)]
    fn plain(self) -> Option<Window> {
        (self.prefilter)()?.window(Dispatched, self.haystack, self.at)
    }
}

impl Prefilter<'_> {
    #[inline(always)]
    fn window(&self, runner: impl Runner, haystack: &[u8], at: usize) -> Option<Window> {
        let least = self.least_lead as usize;
        let from = at.checked_add(least).filter(|&from| from <= haystack.len())?;
        let (landmark, evidence) = match self.finder {
            Finder::Probes(probes, needles) => {
                sieve::by_probes(runner, probes, needles, haystack, from)?
            }
            Finder::Teddy(tests, needles) => {
                sieve::by_teddy(runner, tests, needles, haystack, from)?
            }
            Finder::Run(run) => (run.find(runner, haystack, from)?, Evidence::Landmark),
            Finder::End => (haystack.len(), Evidence::Landmark),
        };
        let last = landmark - least;
        let first = if self.lead.is_empty() {
            last
        } else {
            at + back_up(runner, self.lead, haystack.get(at..landmark)?)
        };
        Some(Window { first, last, evidence })
    }

    pub(crate) const fn bytes(&self) -> usize {
        size_of_val(self.lead)
            + match self.finder {
                Finder::Probes(probes, needles) => size_of_val(probes) + size_of_val(needles.all),
                Finder::Teddy(positions, needles) => {
                    size_of_val(positions) + size_of_val(needles.all)
                }
                Finder::Run(run) => size_of_val(run),
                Finder::End => 0,
            }
    }
}

/// The earliest position in `before` where a lead can start that reaches its end, or goes on past
/// it.
///
/// Taking as much as possible for each part is safe, because a part that ends later cannot start
/// earlier.
#[inline(always)]
fn back_up(runner: impl Runner, lead: &[Stretch], mut before: &[u8]) -> usize {
    for Stretch { bytes, most } in lead {
        let most = usize::try_from(*most).ok().filter(|_| *most != u32::MAX).unwrap_or(usize::MAX);
        let floor = before.len().saturating_sub(most);
        let start =
            floor + bytes.start_of_last_run(runner, before.get(floor..).unwrap_or_default());
        before = before.get(..start).unwrap_or_default();
    }
    before.len()
}
