//! The search by a DFA: attempts from one position after another.

use super::starts::{self, Horizon};
use super::sweep::{self, Debt};
use super::{Host, Machine, Query, Span};
use crate::prefilter::{Evidence, Window};
use crate::scan::{Attempt, Doomed, Memo};
use crate::table::Columns;
use crate::utf8;

/// A way to try one starting position.
pub(super) trait Attempter {
    /// Whether an attempt yields more than the ends of the match.
    const WANTS_GROUPS: bool = false;

    fn attempt(&mut self, haystack: &[u8], start: usize) -> Attempt;

    /// Learns of a match that was found without [`Attempter::attempt`].
    #[inline(always)]
    fn adopt(&mut self, _haystack: &[u8], _span: Span) {}
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find<A: Attempter>(
    host: &impl Host,
    query: Query<'_>,
    attempter: &mut A,
) -> Option<Span> {
    let search = host.search();
    let Machine::Dfa { cycles, sweep, .. } = search.machine else { return None };
    let Query { haystack, from: mut at, earliest, mut memory } = query;
    let last_start = haystack.len().checked_sub(search.shortest as usize)?;
    let mut debt = memory.as_ref().map_or(Debt::NONE, |memory| memory.debt);
    let mut careful = memory.as_ref().is_some_and(|memory| !memory.doomed.is_empty());

    let (mut filtered, mut swept) = (Horizon::default(), Horizon::default());

    let span = 'search: loop {
        if at > last_start {
            return None;
        } else if cycles.is_some() && careful {
            let memo = memory.as_mut().map(|memory| &mut memory.doomed);
            match find_carefully(host, haystack, at, earliest, memo) {
                Ok(span) => {
                    attempter.adopt(haystack, span);
                    break span;
                }
                Err(resume) => at = resume,
            }
        }

        let is_swept = sweep.is_some() && (debt.is_deep(at) || swept.covers(at));
        let window = if is_swept {
            swept.rest_or(at, || sweep::window(host, haystack, at, debt))?
        } else if A::WANTS_GROUPS && at == 0 && search.prefilter.is_some() {
            // Whoever parses lines into groups mostly finds the match right at the start.
            Window::new(0, 0)
        } else {
            starts::window(host, haystack, at, &mut filtered)?
        };
        // Only a sweep can take over from attempts that fail.
        let runs_up_debt = sweep.is_some() && !is_swept;
        match window.evidence {
            Evidence::Match(len) if !A::WANTS_GROUPS => {
                break (window.first, window.first + usize::from(len));
            }
            Evidence::Noise => debt.noise(window.last),
            _ => {}
        }

        at = window.first;
        while at <= window.last {
            let attempt = attempter.attempt(haystack, at);
            let matched = attempt.label != 0;
            let overran = cycles.is_some() && attempt.overran();
            // An overrun past a match matters only to the searches that follow.
            if matched && !(overran && memory.is_some()) {
                break 'search (at, attempt.end);
            } else if overran && (matched || !runs_up_debt) {
                careful = true;
                continue 'search;
            }
            let failed = at;
            at = match search.opening {
                Some(opening) if attempt.stop > at => end_of_run(opening, haystack, at).max(at + 1),
                _ => at + 1,
            };
            if runs_up_debt {
                let is_landmark = search.prefilter.is_some() && at > window.last;
                let overhead = if is_landmark { Debt::LANDMARK } else { Debt::ATTEMPT };
                if debt.fail(failed, attempt.stop - failed + overhead) {
                    break;
                }
            }
        }
        // An empty window ends before it starts.
        (at, careful) = (if window.first > window.last { window.last + 1 } else { at }, false);
    };
    if let Some(memory) = memory.filter(|_| sweep.is_some()) {
        memory.debt = debt;
    }
    Some(span)
}

#[inline(always)]
fn end_of_run(set: &Columns<'_>, haystack: &[u8], mut at: usize) -> usize {
    while let Some(symbol) = set.after(haystack, at).filter(|symbol| symbol.column.index() != 0) {
        at += symbol.len;
    }
    at
}

/// The search while some states are known to be doomed. It finds the next match or, once nothing is
/// doomed any more, gives the position to resume from.
#[cold]
#[inline(never)]
fn find_carefully(
    host: &impl Host,
    haystack: &[u8],
    mut at: usize,
    earliest: bool,
    memo: Option<&mut Memo>,
) -> Result<Span, usize> {
    host.with_scratch(
        #[inline(always)]
        |scratch| {
            let search = host.search();
            let Machine::Dfa { scanner, cycles: Some(cycles), .. } = search.machine else {
                return Err(at);
            };
            let mut doomed = Doomed::new(scanner, cycles, haystack, memo.as_deref(), scratch);
            let outcome = loop {
                if search.keeps_chars_whole {
                    at = utf8::next_boundary(haystack, at);
                }
                if at > haystack.len() {
                    break Err(at);
                }
                let attempt = doomed.attempt(at, earliest);
                if attempt.label != 0 {
                    break Ok((at, attempt.end));
                }
                at += 1;
                if doomed.is_empty() {
                    break Err(at);
                }
            };
            if let Some(memo) = memo {
                doomed.save(memo);
            }
            outcome
        },
    )
}
