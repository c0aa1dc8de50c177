//! What the macros would make of a pattern, in words.

use automata_runtime::layout::{GroupEngine, Groups, Long, Machine, Search, Short, Whole};

use super::{RegexMachine, SearchOptions, WholeMachine};
use crate::error::Result;
use crate::language::Formula;
use crate::layout::{Arena, Optimize};
use crate::options::{Options, Syntax};
use crate::prefilter::FinderKind;

/// Topics, each with what there is to say.
pub type Facts = Vec<(&'static str, String)>;

/// For `regex_dfa!` and, in Rust syntax, for `regex!`: the macro's name, and its facts or its
/// refusal.
pub fn explain(pattern: &str, options: &Options) -> Vec<(&'static str, Result<Facts>)> {
    let mut macros = vec![("regex_dfa!", whole(pattern, options))];
    if options.syntax == Syntax::Rust {
        let as_text = |is_text: bool| {
            search(
                pattern,
                &SearchOptions { options: options.clone(), ..SearchOptions::new(is_text) },
            )
        };
        macros.push(
            as_text(true)
                .map_or_else(|_| ("bytes::regex!", as_text(false)), |facts| ("regex!", Ok(facts))),
        );
    }
    macros
}

fn whole(pattern: &str, options: &Options) -> Result<Facts> {
    let (machine, arena) =
        (WholeMachine::new(&[pattern], &Formula::Pattern(0), options)?, Arena::default());
    let (small, fast) =
        (machine.layout(&arena, Optimize::Size)?, machine.layout(&arena, Optimize::Speed)?);
    Ok(vec![
        ("engine", "DFA".to_owned()),
        ("loop for size", loops(&small)),
        ("loop for speed", loops(&fast)),
        ("table bytes", both(small.bytes(), fast.bytes())),
        ("stack", stack(0)),
    ])
}

fn loops(whole: &Whole<'_>) -> String {
    let short = match whole.short {
        Short::Plain => "plain",
        Short::Unrolled => "unrolled",
        Short::Shift(_) => "shift",
        Short::Pairs(_) => "pairs",
        Short::Shape(_) => "shape",
    };
    match whole.long {
        Long::None => short.to_owned(),
        Long::Lanes => format!("{short}; on long inputs, lanes"),
        Long::Run { .. } => format!("{short}; on long inputs, run"),
        Long::Stride(stride) => {
            format!("{short}; on long inputs, stride of {} bytes", 1 << stride.folds)
        }
    }
}

fn search(pattern: &str, options: &SearchOptions) -> Result<Facts> {
    let (machine, arena) = (RegexMachine::new(pattern, options)?, Arena::default());
    let (small, fast) =
        (machine.layout(&arena, Optimize::Size)?, machine.layout(&arena, Optimize::Speed)?);
    let prefilter =
        machine.search.prefilter.as_ref().filter(|_| fast.0.prefilter.is_some()).map(|prefilter| {
            let finder = match prefilter.kind() {
                FinderKind::Probes => "rare bytes",
                FinderKind::Teddy => "several strings (Teddy)",
                FinderKind::Run => "a run of a class",
                FinderKind::End => "the end of the haystack",
            };
            format!(
                "{finder}, {} the match",
                if prefilter.has_lead() { "inside" } else { "at the start of" }
            )
        });
    let words = |(search, groups): &(Search<'_>, Groups<'_>)| {
        search.scratch_words() + groups.scratch_words()
    };
    Ok(vec![
        ("engine", engine(&fast.0)),
        ("prefilter", prefilter.unwrap_or_else(|| "none".to_owned())),
        ("table bytes", both(small.0.bytes(), fast.0.bytes())),
        ("stack", stack(small.0.scratch_words().max(fast.0.scratch_words()))),
        ("groups by", group_engine(&fast.1).to_owned()),
        ("table bytes for groups", both(small.1.bytes(), fast.1.bytes())),
        ("stack with groups", stack(words(&small).max(words(&fast)))),
    ])
}

fn engine(search: &Search<'_>) -> String {
    match search.machine {
        Machine::Dfa { scanner, sweep: None, .. } => {
            format!("DFA of {} states", scanner.table.states)
        }
        Machine::Dfa { scanner, sweep: Some(sweep), .. } => {
            format!(
                "DFA of {} states, with a sweep of {}",
                scanner.table.states, sweep.table.states
            )
        }
        Machine::Nfa { pike, sweep } => {
            format!(
                "NFA simulation of {} states{}",
                pike.states,
                if sweep.is_some() { ", with a bit-parallel sweep" } else { "" }
            )
        }
    }
}

fn group_engine(groups: &Groups<'_>) -> &'static str {
    match groups.engine {
        GroupEngine::Offsets => "fixed offsets",
        GroupEngine::Tagged(_) => "tagged DFA",
        GroupEngine::Nfa(_) => "NFA simulation",
    }
}

fn both(for_size: usize, for_speed: usize) -> String {
    format!("{for_size} for size, {for_speed} for speed")
}

fn stack(words: usize) -> String {
    match words {
        0 => "a small fixed frame".to_owned(),
        _ => format!(
            "a small fixed frame and {words} words of scratch ({} bytes on 32 bits, {} on 64)",
            4 * words,
            8 * words
        ),
    }
}
