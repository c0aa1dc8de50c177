//! Inputs on which repeating scans would take many minutes. That these tests end shows that none repeats;
//! the benchmarks measure the growth.

use automata_compiler::internal::{SearchOptions, Target};

use crate::harness::{BOTH, with_lexer, with_regex};

const LEN: usize = 300_000;

#[test]
#[ignore = "slow"]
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
        (r"(\w)(?:=(.*)$\n)?", "a=", LEN / 2),
        (r"(\w)(?:=(.*)\b\B)?", "a=", LEN / 2),
        ("(?s)a.{0,100}b", "ab", LEN / 102 + 1),
        ("a(?=a*b)", "a", 0),
        ("a(?!a*b)", "a", LEN),
        ("(a)(?=(?:aaa)*$)|a(?!(?:aaaaa)*b)", "a", LEN),
        ("(?=.*$)", "a", LEN + 1),
        ("(a+)(?=a*b)|(?<=a{3})a(?=..)", "a", LEN - 5),
        (",(?=(?:[^q]*q[^q]*q)*[^q]*$)", ",q", LEN / 4),
    ];
    for (pattern, piece, count) in cases {
        let haystack = piece.repeat(LEN / piece.len());
        for target in BOTH {
            with_regex::<str>(pattern, &SearchOptions::new(true, target), |regex| {
                assert_eq!(regex.find_iter(&haystack).count(), count, "{pattern}");
                assert_eq!(regex.captures_iter(&haystack).count(), count, "{pattern}");
            });
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_far_inner_literal_is_not_found_over_and_over() {
    let cases = [("(?:[a-z]{2} )+X", "a ", "X"), (r"[ab]*a[ab]{30}\bc?$", "ab", "c")];
    for (pattern, piece, end) in cases {
        let haystack = piece.repeat(3 * LEN / piece.len()) + end;
        with_regex::<str>(pattern, &SearchOptions::new(true, Target::HOSTED), |regex| {
            assert!(!regex.is_match(&haystack), "{pattern}");
        });
    }
}

#[test]
#[ignore = "slow"]
fn the_time_of_a_search_does_not_grow_with_the_square_of_the_pattern() {
    let haystack = "09af".repeat(10_001) + ";";
    for (pattern, end) in [("(?:[0-9a-f]{1000})+;", 40_005), (r"(?:[0-9a-f]{1000})+\b", 40_004)] {
        for target in BOTH {
            with_regex::<str>(pattern, &SearchOptions::new(true, target), |regex| {
                assert_eq!(regex.find(&haystack).map(|found| found.range()), Some(4..end));
            });
        }
    }
}

#[test]
#[ignore = "slow"]
fn the_lexer_does_not_rescan_an_unfinished_token() {
    let rules = [("/", false), (r"/\*[^!]*!", false), ("<[^>]*>", false)];
    let source = "/*<é".repeat(LEN / 5);
    for target in BOTH {
        let test = |lexer: &automata_runtime::Lexer<usize>| {
            let tokens = lexer.tokens(&source).filter(Result::is_ok).count();
            assert_eq!((tokens, lexer.tokens(&source).count()), (LEN / 5, 4 * LEN / 5));
        };
        with_lexer(&rules, &SearchOptions::new(true, target), test).unwrap();
    }
}

#[test]
#[ignore = "slow"]
fn the_lexer_does_not_rescan_trailing_context() {
    let rules = [("a(?=a*b)", false), ("a(?=(?:aa)*$)", false), ("a", true)];
    for target in BOTH {
        let test = |lexer: &automata_runtime::Lexer<usize>| {
            assert_eq!(
                lexer.tokens(&"a".repeat(LEN)).flatten().map(|item| item.token).sum::<usize>(),
                LEN / 2
            );
        };
        with_lexer(&rules, &SearchOptions::new(true, target), test).unwrap();
    }
}

#[test]
#[ignore = "slow"]
fn a_stream_does_not_rescan_its_buffer_for_each_byte() {
    let cases = [
        ("[ab]*c", "ab", "x", 0),
        ("x.*y|(?:aaa)*b|(?:aaaaa)*c", "a", "!", 0),
        (".*[^A-Z\n]|[A-Z]", "A", "\n", LEN),
        ("a(?!a*b)", "a", "!", LEN),
        (r#""[^"]*"|x[^y]*y|z[^w]*wq"#, r#""x" z"#, "w!", LEN / 5),
        ("[ab]*a[ab]{30}c+", "b", "x", 0),
    ];
    for (pattern, piece, end, count) in cases {
        let haystack = piece.repeat(LEN / piece.len()) + end;
        for (target, size) in BOTH.into_iter().zip([1, 1]).chain([(Target::HOSTED, 70_000)]) {
            with_regex::<[u8]>(pattern, &SearchOptions::new(false, target), |regex| {
                let items =
                    crate::streams::matches(regex, 2 * LEN, haystack.as_bytes().chunks(size));
                assert_eq!(items.len(), count, "{pattern}");
            });
        }
    }
}
