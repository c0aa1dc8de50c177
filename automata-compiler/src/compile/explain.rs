//! What the macros would make of a pattern, in words.

use automata_runtime::layout::{
    AnchoredDfa, Finder, GroupEngine, Long, Prefilter, Prefix, Scanner, Search, Short, Strategy,
    Tests, Unanchored, UnanchoredEngine, Whole,
};

use super::{SearchOptions, WholeMachine, compile_regex, stack};
use crate::error::Result;
use crate::language::Formula;
use crate::layout::Arena;
use crate::options::{Options, Syntax};
use crate::target::{Optimize, Target};

/// The two targets that figures are given for.
const SMALL: Target = Target { pointer_bits: 32, ..Target::MICROCONTROLLER };
const LARGE: Target = Target { pointer_bits: 64, ..Target::HOSTED };

/// Topics, each with what there is to say.
pub type Facts = Vec<(&'static str, String)>;

/// For `regex_dfa!` and, in Rust syntax, for `regex!`: the macro's name, and its facts or its
/// refusal.
pub fn explain(pattern: &str, options: &Options) -> Vec<(&'static str, Result<Facts>)> {
    let mut macros = vec![("regex_dfa!", whole(pattern, options))];
    if options.syntax == Syntax::Rust {
        let as_text = |is_text: bool| search(pattern, options, is_text);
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
    let (small, fast) = (
        machine.layout(&arena, SMALL, Optimize::Size)?,
        machine.layout(&arena, LARGE, Optimize::Speed)?,
    );
    Ok(vec![
        ("engine", "DFA".to_owned()),
        ("loop for size", loops(&small)),
        ("loop for speed", loops(&fast)),
        ("table bytes", both(small.bytes(), fast.bytes())),
        ("stack", scratch(0, 0)),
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
        Long::Accelerated { .. } => format!("{short}; on long inputs, accelerated"),
        Long::Stride(stride) => {
            format!("{short}; on long inputs, stride of {} bytes", 1 << stride.folds)
        }
    }
}

fn search(pattern: &str, options: &Options, is_text: bool) -> Result<Facts> {
    let arena = Arena::default();
    let compile = |target: Target| {
        let options =
            SearchOptions { options: options.clone(), ..SearchOptions::new(is_text, target) };
        compile_regex(pattern, None, &options, &arena)
    };
    let (small, fast) = (compile(SMALL)?, compile(LARGE)?);
    let (small_search, search) = (small.groups.search, fast.groups.search);
    let mut facts = vec![("engine", format!("{:?}", fast.engines[0]).to_uppercase())];
    facts.extend(strategy(search));
    facts.extend([
        ("table bytes", both(small.bytes[0], fast.bytes[0])),
        ("stack", scratch(stack::of_search(small_search, SMALL), stack::of_search(search, LARGE))),
        ("groups by", group_engine(fast.groups.engine)),
        ("table bytes for groups", both(small.bytes[1], fast.bytes[1])),
        (
            "stack with groups",
            scratch(stack::of_groups(small.groups, SMALL), stack::of_groups(fast.groups, LARGE)),
        ),
    ]);
    Ok(facts)
}

fn strategy(search: &Search<'_>) -> Facts {
    let (strategy, prefilter, unanchored) = match search.strategy {
        Strategy::Literals(packed) => (format!("literals, by {}", tests(packed.tests)), None, None),
        Strategy::Repeat(_) => ("runs of one class".to_owned(), None, None),
        Strategy::Anchored { dfa: Some(dfa), .. } => {
            (format!("one attempt, by {}", anchored(dfa)), None, None)
        }
        Strategy::Anchored { dfa: None, .. } => ("one attempt, by the NFA".to_owned(), None, None),
        Strategy::ReverseAnchored(dfa) => {
            (format!("back from the end, by a reverse DFA of {} states", dfa.states), None, None)
        }
        Strategy::Attempts(plan) => {
            (format!("attempts, by {}", anchored(plan.dfa)), plan.prefilter, plan.unanchored)
        }
        Strategy::Nfa { prefilter, unanchored } => {
            ("NFA simulation".to_owned(), prefilter, unanchored)
        }
    };
    let mut facts = vec![("strategy", strategy)];
    let first = |dfa: &Scanner<'_>| {
        format!("back from the end, by a part of the reverse DFA, of {} states", dfa.states)
    };
    facts.extend(search.partial_reverse.map(|dfa| ("tried first", first(dfa))));
    facts.extend(prefilter.map(|prefilter| ("prefilter", self::prefilter(prefilter))));
    facts.extend(unanchored.map(|unanchored| ("unanchored", self::unanchored(unanchored))));
    facts
}

fn anchored(AnchoredDfa { scanner, exact_up_to }: AnchoredDfa<'_>) -> String {
    match exact_up_to {
        None => format!("a DFA of {} states", scanner.states),
        Some(len) => format!(
            "a relaxed DFA of {} states; the NFA confirms matches of more than {len} bytes",
            scanner.states
        ),
    }
}

fn unanchored(Unanchored { engine, reverse, .. }: Unanchored<'_>) -> String {
    let engine = match engine {
        UnanchoredEngine::Dfa(dfa) => format!("a DFA of {} states", dfa.states),
        UnanchoredEngine::BitParallel(nfa) => {
            format!("a bit-parallel NFA of {} bits", 64 * u32::from(nfa.words))
        }
    };
    reverse.map_or(engine.clone(), |dfa| format!("{engine}, and a reverse DFA of {}", dfa.states))
}

fn tests(tests: Tests<'_>) -> &'static str {
    match tests {
        Tests::Bytes(_) | Tests::Probes(_) => "rare bytes",
        Tests::Teddy(_) => "several strings (Teddy)",
    }
}

fn prefilter(prefilter: &Prefilter<'_>) -> String {
    let finder = match prefilter.finder {
        Finder::Packed(packed) => tests(packed.tests),
        Finder::Fdr(_) => "many strings (FDR)",
        Finder::ClassRun(_) => "a run of a class",
        Finder::End => "the end of the haystack",
    };
    match (prefilter.prefix, prefilter.shortest_prefix) {
        (Prefix::Fixed, 0) => format!("{finder}, at the start of the match"),
        (Prefix::Reverse(dfa), _) => {
            format!("{finder}, then back by a reverse DFA of {} states", dfa.states)
        }
        _ => format!("{finder}, inside the match"),
    }
}

fn group_engine(engine: GroupEngine<'_>) -> String {
    match engine {
        GroupEngine::Offsets => "fixed offsets".to_owned(),
        GroupEngine::Tagged(tagged) => format!("a tagged DFA of {} states", tagged.scanner.states),
        GroupEngine::Nfa(_) => "NFA simulation".to_owned(),
    }
}

fn both(for_size: usize, for_speed: usize) -> String {
    format!("{for_size} for size, {for_speed} for speed")
}

fn scratch(small: usize, large: usize) -> String {
    match (small, large) {
        (0, 0) => "a small fixed frame".to_owned(),
        _ => format!(
            "a small fixed frame, and {small} bytes on a 32-bit microcontroller or {large} on a 64-bit computer"
        ),
    }
}
