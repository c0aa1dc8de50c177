//! A pattern and a haystack through every engine, against the regex crate.
//!
//! An input is a byte of choices, the pattern, a zero byte and the haystack.

#![no_main]

use automata_compiler::Syntax;
use automata_compiler::internal::{FinderKind, Forced, LexerMachine, RegexMachine, SearchOptions};
use regex::bytes::RegexBuilder;

#[path = "../../tests/differential/harness.rs"]
mod harness;

/// Works on both crates' types.
macro_rules! answers {
    ($regex:expr, $haystack:expr) => {{
        let groups = $regex
            .captures_iter($haystack)
            .map(|all| all.iter().map(|group| Some(group?.range())).collect::<Vec<_>>());
        let matches = $regex.find_iter($haystack).map(|found| found.range());
        ($regex.is_match($haystack), matches.collect::<Vec<_>>(), groups.collect::<Vec<_>>())
    }};
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choices, rest @ ..] = data else { return };
    let mut parts = rest.splitn(2, |&byte| byte == 0).map(<[u8]>::to_vec);
    let (Some(Ok(pattern)), Some(piece)) = (parts.next().map(String::from_utf8), parts.next())
    else {
        return;
    };
    let oracle = |pattern: &str| RegexBuilder::new(pattern).size_limit(100_000).build().ok();
    let Some(search_oracle) = oracle(&pattern).filter(|oracle| oracle.captures_len() <= 64) else {
        return;
    };

    let haystack = piece.repeat(if choices & 1 == 0 { 1 } else { 24 });
    let optimize = harness::BOTH[usize::from(choices & 6 != 0)];
    let finders = [FinderKind::Probes, FinderKind::Teddy, FinderKind::Run, FinderKind::End];
    let finder = finders.get(usize::from(choices >> 3 & 7)).copied();
    let forced =
        Forced { finder, nfa: choices >> 6 == 3, nfa_groups: choices >> 6 == 2, team_size: None };
    let options = |is_text: bool| SearchOptions { forced, ..SearchOptions::new(is_text) };

    let machine = RegexMachine::new(&pattern, &options(false)).expect("the regex crate accepts it");
    let expected = answers!(search_oracle, &haystack);
    harness::with_regex::<[u8]>(
        &machine,
        optimize,
        |_| {},
        |regex| assert_eq!(answers!(regex, &haystack), expected),
    );
    harness::with_set::<[u8]>(&[&pattern, "ab"], &options(false), optimize, |set| {
        assert_eq!(set.matches(&haystack).matched(0), expected.0);
    });

    if let (Ok(text), Ok(oracle)) = (str::from_utf8(&haystack), regex::Regex::new(&pattern)) {
        let machine =
            RegexMachine::new(&pattern, &options(true)).expect("the regex crate accepts it");
        harness::with_regex::<str>(
            &machine,
            optimize,
            |_| {},
            |regex| assert_eq!(answers!(regex, text), answers!(oracle, text)),
        );
    }

    // A comment could swallow the closing parenthesis.
    let whole_oracle = oracle(&format!(r"\A(?:{pattern})\z")).filter(|_| !pattern.contains('#'));
    if let (Some(oracle), Ok(machine)) =
        (whole_oracle, harness::whole_machine(&pattern, Syntax::Rust))
    {
        let is_whole = oracle.is_match(&haystack);
        harness::with_dfa(
            &machine,
            optimize,
            |_| {},
            |dfa| assert_eq!(dfa.accepts(&haystack), is_whole),
        );
        if let Ok(machine) = LexerMachine::new(&[(&pattern, false)], &options(false)) {
            harness::with_lexer::<[u8]>(&machine, 1, optimize, |lexer| {
                let first = lexer.tokens(&haystack).next().and_then(Result::ok);
                assert_eq!(first.is_some_and(|lexeme| lexeme.span.end == haystack.len()), is_whole);
            });
        }
    }
});
