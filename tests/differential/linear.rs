//! Inputs on which repeating scans would take hours. That these tests end shows that none repeats;
//! the benchmarks measure the growth.

use automata_compiler::internal::{LexerMachine, Optimize, RegexMachine, SearchOptions};

use crate::harness::{BOTH, with_lexer, with_regex};

const LEN: usize = 1_000_000;

#[test]
fn iteration_does_not_rescan_what_led_nowhere() {
    let cases = [
        (".*[^A-Z]|[A-Z]", "A", LEN),
        ("(a+)b|(a)", "a", LEN),
        ("(?:aaa)*b|(?:aaaaa)*c|a", "a", LEN),
        ("a[^z]*z|b", "ab", LEN / 2),
        (r"\w+@\w+!", "a", 0),
        (r"[a-z]+ing\d", "ing", 0),
        ("x.*y.*z", "xy", 0),
        ("[ab]*c$", "ab", 0),
    ];
    for (pattern, piece, count) in cases {
        let machine = RegexMachine::new(pattern, &SearchOptions::new(true)).unwrap();
        let haystack = piece.repeat(LEN / piece.len());
        for optimize in BOTH {
            with_regex::<str>(
                &machine,
                optimize,
                |_| {},
                |regex| {
                    assert_eq!(regex.find_iter(&haystack).count(), count, "{pattern}");
                    assert_eq!(regex.captures_iter(&haystack).count(), count, "{pattern}");
                },
            );
        }
    }
}

#[test]
fn a_far_landmark_is_not_found_over_and_over() {
    let cases = [("(?:[a-z]{2} )+X", "a ", "X"), (r"[ab]*a[ab]{30}\bc?$", "ab", "c")];
    for (pattern, piece, end) in cases {
        let machine = RegexMachine::new(pattern, &SearchOptions::new(true)).unwrap();
        let haystack = piece.repeat(3 * LEN / piece.len()) + end;
        with_regex::<str>(
            &machine,
            Optimize::Speed,
            |_| {},
            |regex| assert!(!regex.is_match(&haystack), "{pattern}"),
        );
    }
}

#[test]
fn the_lexer_does_not_rescan_an_unfinished_token() {
    let rules = [("/", false), (r"/\*[^!]*!", false), ("<[^>]*>", false)];
    let machine = LexerMachine::new(&rules, &SearchOptions::new(true)).unwrap();
    let source = "/*<é".repeat(LEN / 5);
    for optimize in BOTH {
        with_lexer::<str>(&machine, rules.len(), optimize, |lexer| {
            let tokens = lexer.tokens(&source).filter(Result::is_ok).count();
            assert_eq!((tokens, lexer.tokens(&source).count()), (LEN / 5, 4 * LEN / 5));
        });
    }
}
