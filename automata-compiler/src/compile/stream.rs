//! The tables that tell a stream which of its matches are settled.
//!
//! They are those of the search wherever that has an exact DFA, so most patterns get no new ones.

use automata_runtime::Engine;
use automata_runtime::layout::{
    Finder, Frontier, FrontierDfa, FrontierEngine, FrontierNfa, GroupEngine, Groups, Memo, Rules,
    Scanner, Strategy, Trailing,
};

use super::anchored::{Anchored, check_cycles};
use super::search::{CompiledSearch, Context};
use crate::alphabet::Alphabet;
use crate::byte_set::Bytes;
use crate::error::Result;
use crate::layout;
use crate::limits::Allowance;
use crate::nfa::{Nfa, Style};
use crate::pattern::Pattern;
use crate::prefilter::{Part, bytes_of};
use crate::syntax::{Expr, Look, Unit};
use crate::tags::Tags;

/// For a DFA that only a stream would use.
const ONLY_FOR_STREAMS: Allowance = Allowance { base: 20_000, per_state: 0 };

pub(super) fn of_search<'a>(
    context: &Context<'_, 'a>,
    search: &CompiledSearch<'a>,
    groups: &'a Groups<'a>,
) -> Result<Frontier<'a>> {
    let expr = &context.pattern.expr;
    let engine = match dfa(context, search, groups) {
        Some(dfa) => FrontierEngine::Dfa(dfa),
        None => FrontierEngine::Nfa(FrontierNfa {
            nfa: context.program()?,
            reach: layout::prefix_part(&reach(context.pattern)),
        }),
    };
    let behind = match &search.anchored {
        _ if !expr.has_assertions() => 0,
        Some(anchored) => anchored.nfa.look_behind_of_start(),
        None => Nfa::new(expr, Style::Lean).look_behind_of_start(),
    };
    // Where symbols are bytes, a word boundary inside the match can see a character that starts before it.
    let has_chars = context.alphabet.unit == Unit::Char;
    let decodes_aside = !has_chars && expr.has_look(Look::is_unicode_word);
    Ok(Frontier {
        engine,
        groups: Some(groups),
        // Without a byte before it, the start of the buffer would pass for that of the stream.
        behind: behind.max(expr.is_anchored().into()) + u32::from(decodes_aside),
        reads_chars: has_chars || decodes_aside,
    })
}

pub(super) fn of_lexer<'a>(rules: &'a Rules<'a>, nfa: &Nfa, alphabet: &Alphabet) -> Frontier<'a> {
    let dfa = FrontierDfa {
        scanner: rules.scanner,
        tagged: rules.trailing.map(|trailing| trailing.tagged),
        registers: rules.trailing.is_none().then_some(Tags::BASE_REGISTERS),
        rules: Some(rules),
        is_lexer: true,
        prefilter: None,
        is_anchored: false,
        awaits_next_symbol: false,
    };
    let (behind, reads_chars) = (nfa.look_behind_of_start(), alphabet.unit == Unit::Char);
    Frontier { engine: FrontierEngine::Dfa(dfa), groups: None, behind, reads_chars }
}

fn dfa<'a>(
    context: &Context<'_, 'a>,
    search: &CompiledSearch<'a>,
    groups: &Groups<'a>,
) -> Option<FrontierDfa<'a>> {
    let (expr, arena) = (&context.pattern.expr, context.plan.arena);
    let is_exact =
        search.engine == Engine::Dfa && search.anchored.as_ref().is_none_or(Anchored::is_exact);
    let (scanner, memo, prefilter) = match search.search.strategy {
        _ if !is_exact => return None,
        Strategy::Anchored { dfa, .. } => (dfa?.scanner, None, None),
        Strategy::Attempts(attempts) => (attempts.dfa.scanner, attempts.memo, attempts.prefilter),
        _ => own_dfa(context).map(|(scanner, memo)| (scanner, memo, None))?,
    };
    let tagged = if let GroupEngine::Tagged(tagged) = groups.engine { Some(tagged) } else { None };
    let rules = memo.zip(Some(Rules { scanner, memo: None, skipped: None, trailing: None }));
    let rules = match rules {
        Some((Memo::Failures(memo), rules)) => Some(Rules { memo: Some(memo), ..rules }),
        Some((Memo::Outcomes(memo), rules)) => {
            let (labels, registers) =
                (arena.packed(&[1]), layout::scratch(groups.registers as usize));
            let trailing = Trailing { tagged: tagged?, memo: Some(memo), labels, registers };
            Some(Rules { trailing: Some(arena.value(trailing)), ..rules })
        }
        None => None,
    };
    let is_by_nfa = matches!(groups.engine, GroupEngine::Nfa(_));
    Some(FrontierDfa {
        scanner: tagged.map_or(scanner, |tagged| tagged.scanner),
        tagged,
        registers: (!is_by_nfa && groups.overflow.is_none()).then_some(groups.registers),
        rules: rules.map(|rules| arena.value(rules)),
        is_lexer: false,
        prefilter: prefilter.filter(|prefilter| !matches!(prefilter.finder, Finder::End)),
        is_anchored: expr.is_anchored(),
        awaits_next_symbol: is_by_nfa && may_end_in_assertion(expr),
    })
}

/// The anchored DFA of a pattern that is searched without one, if it is small.
fn own_dfa<'a>(context: &Context<'_, 'a>) -> Option<(&'a Scanner<'a>, Option<Memo<'a>>)> {
    let anchored = Anchored::exact(context, ONLY_FOR_STREAMS).ok()?;
    check_cycles(anchored.cycles.len()).ok()?;
    let (dfa, arranged) = context.anchored(&anchored).ok()?;
    Some((dfa.scanner, arranged.memo(&anchored.cycles, context.plan).map(Memo::Failures)))
}

/// All that an attempt can read while it goes on.
fn reach(Pattern { expr, sets, .. }: &Pattern) -> Part {
    let bodies = expr.look_arounds().into_iter().map(|around| &around.body);
    let longest =
        bodies.chain([expr]).try_fold(0u32, |sum, expr| sum.checked_add(expr.lengths(sets).1?));
    let bytes = sets.all().iter().map(bytes_of).fold(Bytes::NONE, Bytes::union);
    Part { bytes, len: (0, longest), symbols: (0, longest) }
}

fn may_end_in_assertion(expr: &Expr) -> bool {
    match expr {
        Expr::Look(_) | Expr::Around(_) => true,
        Expr::Concat(items) => {
            let last_to_read = items.iter().rposition(|item| !item.is_nullable()).unwrap_or(0);
            items[last_to_read..].iter().any(may_end_in_assertion)
        }
        _ => expr.children().iter().any(may_end_in_assertion),
    }
}
