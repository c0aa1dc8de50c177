//! Makes real matchers from tables that were compiled at run time.

use std::cell::Cell;
use std::panic::RefUnwindSafe;

use automata_compiler::internal::{
    Arena, Choice, Exits, Flowchart, Formula, Jump, LexerMachine, Optimize, RegexMachine, Scanned,
    SearchOptions, SetMachine, Test, WholeMachine,
};
use automata_compiler::{Error, Options, Syntax};
use automata_runtime::layout::{Guide, Search, Source, Walker, Whole};
use automata_runtime::{Dfa, Haystack, Lexer, Regex, RegexSet};

pub const BOTH: [Optimize; 2] = [Optimize::Size, Optimize::Speed];

/// Tables, their words of scratch space, and the flowchart that a macro would write out.
struct Compiled<T>(T, usize, Option<Flowchart>);

impl<T: Scanned> Compiled<T> {
    /// Tables for speed are run by direct code in two calls of three, and by the table loop in the
    /// third.
    fn new(tables: T, words: usize, optimize: Optimize) -> Self {
        thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });
        let is_direct =
            optimize == Optimize::Speed && !CALLS.replace(CALLS.get() + 1).is_multiple_of(3);
        let flowchart = is_direct.then(|| Flowchart::of(&tables)).flatten();
        Compiled(tables, words, flowchart)
    }
}

/// Does what the code that a macro writes for the flowchart does.
impl<T> Guide for Compiled<T> {
    fn lead(&self, walker: &mut impl Walker) -> Option<usize> {
        let Flowchart { starts, blocks } = self.2.as_ref()?;
        let mut state = walker.start();
        assert!(starts.contains(&state));
        loop {
            let block = blocks.iter().find(|block| block.state == state).unwrap();
            block.moves.iter().for_each(|&[target, source]| walker.assign(target, source));
            let stops = block.label != 0 && walker.report(state, block.label);
            let Some(Exits { choice, jumps, at_end }) = block.exits.as_ref().filter(|_| !stops)
            else {
                return Some(state);
            };
            if block.skips {
                walker.skip(state);
            }
            let jump = walker.read().map(|byte| match choice {
                Choice::Table(table) => &jumps[usize::from(table[usize::from(byte)])],
                Choice::Tests(tests) => {
                    &jumps[tests.iter().take_while(|test| !passes(test, byte)).count()]
                }
            });
            state = match jump {
                None => *at_end,
                Some(Jump::To(next)) => *next,
                Some(Jump::Char(nexts)) => Some(walker.finish_char::<false>(state))
                    .filter(|next| nexts.contains(next))
                    .unwrap(),
            };
        }
    }
}

fn passes(test: &Test, byte: u8) -> bool {
    match *test {
        Test::Range(first, last) => byte.wrapping_sub(first) <= last.wrapping_sub(first),
        Test::Table(ref table) => table[usize::from(byte)] != 0,
    }
}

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

/// Matchers hold `&'static` tables. These last only for the call, and the tests keep nothing after
/// it.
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
    let source = Compiled::new(whole, 0, optimize);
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
    let sources = (
        Compiled::new(search, search.scratch_words(), optimize),
        Compiled::new(groups, groups.scratch_words(), optimize),
    );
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
    let source = Compiled::new(set, set.scratch_words(), optimize);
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
        (Compiled::new(rules, rules.scratch_words(), optimize), (0..tokens).collect::<Vec<_>>());
    test(&Lexer::__new(for_this_call!(source), for_this_call!(tokens).as_slice(), true));
}
