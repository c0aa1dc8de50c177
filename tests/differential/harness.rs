//! Makes real matchers from tables that were compiled at run time.

use std::panic::RefUnwindSafe;

use automata_compiler::internal::{
    Arena, Formula, LexerMachine, Optimize, RegexMachine, SearchOptions, SetMachine, WholeMachine,
};
use automata_compiler::{Error, Options, Syntax};
use automata_runtime::layout::{Search, Source, Whole};
use automata_runtime::{Dfa, Haystack, Lexer, Regex, RegexSet};

pub const BOTH: [Optimize; 2] = [Optimize::Size, Optimize::Speed];

/// Tables, and their words of scratch space.
struct Compiled<T>(T, usize);

// SAFETY: the functions below put only the compiler's tables in one.
unsafe impl<T: Sync + RefUnwindSafe + 'static> Source for Compiled<T> {
    type Tables = T;

    fn tables(&self) -> &T {
        &self.0
    }

    fn with_scratch<R>(&self, work: impl FnOnce(&mut [usize]) -> R) -> R {
        work(&mut vec![0; self.1])
    }
}

/// Matchers hold `&'static` tables. These last only for the call, and the tests keep nothing after it.
macro_rules! for_this_call {
    ($value:expr) => {{
        let pointer = &raw const $value;
        // SAFETY: the value outlives the matcher, as just said.
        unsafe { &*pointer }
    }};
}

pub fn whole_machine(pattern: &str, syntax: Syntax) -> Result<WholeMachine, Error> {
    WholeMachine::new(&[pattern], &Formula::Pattern(0), &Options::new(syntax))
}

/// `adjust` may swap a loop for one that needs no tables.
pub fn with_dfa(
    machine: &WholeMachine,
    optimize: Optimize,
    adjust: impl Fn(&mut Whole),
    test: impl FnOnce(&Dfa),
) {
    let arena = Arena::default();
    let mut whole = machine.layout(for_this_call!(arena), optimize).unwrap().for_target();
    adjust(&mut whole);
    let source = Compiled(whole, 0);
    let source = for_this_call!(source);
    // SAFETY: these are the source's tables.
    test(&unsafe { Dfa::__new(source, &source.0) });
}

/// `adjust` may remove the prefilter or the sweep.
pub fn with_regex<H: Haystack + ?Sized>(
    machine: &RegexMachine,
    optimize: Optimize,
    adjust: impl Fn(&mut Search),
    test: impl FnOnce(&Regex<64, H>),
) {
    let arena = Arena::default();
    let (mut search, groups) = machine.layout(for_this_call!(arena), optimize).unwrap();
    adjust(&mut search);
    let sources =
        (Compiled(search, search.scratch_words()), Compiled(groups, groups.scratch_words()));
    let outline = for_this_call!(*machine).outline(for_this_call!(arena));
    test(&Regex::__new(for_this_call!(sources), &search, "", for_this_call!(outline)));
}

pub fn with_set<H: Haystack + ?Sized>(
    patterns: &[&str],
    options: &SearchOptions,
    optimize: Optimize,
    test: impl FnOnce(&RegexSet<128, H>),
) {
    let arena = Arena::default();
    let set = SetMachine::new(patterns, options)
        .unwrap()
        .layout(for_this_call!(arena), optimize)
        .unwrap();
    let source = Compiled(set, set.scratch_words());
    test(&RegexSet::__new(for_this_call!(source), &set, &[""; 1024][..patterns.len()]));
}

/// The tokens count the rules that are not skipped.
pub fn with_lexer<H: Haystack + ?Sized>(
    machine: &LexerMachine,
    tokens: usize,
    optimize: Optimize,
    test: impl FnOnce(&Lexer<usize, H>),
) {
    let arena = Arena::default();
    let rules = machine.layout(for_this_call!(arena), optimize).unwrap();
    let (source, tokens) =
        (Compiled(rules, rules.scratch_words()), (0..tokens).collect::<Vec<_>>());
    test(&Lexer::__new(for_this_call!(source), for_this_call!(tokens).as_slice(), true));
}
