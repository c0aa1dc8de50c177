//! How much stack a matcher takes beyond its frames.

use automata_runtime::layout::{GroupEngine, Groups, Memo, Nfa, Scratch, Search, Strategy};

use super::SearchOptions;
use crate::error::{Error, Result};
use crate::target::Target;

fn of_scratch(scratch: Scratch, target: Target) -> usize {
    scratch.words * target.pointer_bits as usize / 8
}

/// The engines of the NFA run one after the other, as do the NFA and the failure memo.
fn of_nfa(nfa: &Nfa<'_>, target: Target) -> usize {
    of_scratch(nfa.pike.scratch, target).max(if nfa.backtracks {
        Nfa::BACKTRACKER_BYTES
    } else {
        0
    })
}

/// The bytes of scratch space of a search.
pub(super) fn of_search(search: &Search<'_>, target: Target) -> usize {
    let memo = match search.strategy {
        Strategy::Attempts(attempts) => attempts.memo,
        _ => None,
    };
    let memo =
        if let Some(Memo::Failures(memo)) = memo { of_scratch(memo.scratch, target) } else { 0 };
    memo.max(search.nfa.map_or(0, |nfa| of_nfa(nfa, target)))
}

/// The same with its groups.
pub(super) fn of_groups(groups: &Groups<'_>, target: Target) -> usize {
    let engine = if let GroupEngine::Nfa(nfa) = groups.engine { of_nfa(nfa, target) } else { 0 };
    let overflow = groups.overflow.map_or(0, |scratch| of_scratch(scratch, target));
    overflow + engine.max(of_search(groups.search, target))
}

/// Compiles a matcher within `stack_limit`. If the usual choice of engines needs more, one that
/// keeps to DFAs may not.
pub(super) fn within_limit<T>(
    options: &SearchOptions,
    compile: impl Fn(&SearchOptions) -> Result<T>,
    bytes: impl Fn(&T) -> usize,
) -> Result<T> {
    let usual = compile(options)?;
    let Some(limit) = options.stack_limit.filter(|&limit| bytes(&usual) > limit) else {
        return Ok(usual);
    };
    let by_dfa =
        options.fallback.then(|| compile(&SearchOptions { fallback: false, ..options.clone() }));
    by_dfa.and_then(Result::ok).filter(|compiled| bytes(compiled) <= limit).ok_or_else(|| {
        Error::new(
            format!(
                "matching takes {} bytes of scratch space on the stack, over the limit of {limit}",
                bytes(&usual)
            ),
            "use smaller counts in repeats, or fewer groups, or raise `stack_limit`",
        )
    })
}
