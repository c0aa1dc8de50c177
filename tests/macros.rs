//! What the macros offer beyond the regex crate: options, formulas, room for more, and lexers.

use automata_regex::{Dfa, Engine, Regex, RegexSet, bytes, regex, regex_dfa, regex_set};

mod options {
    use automata_regex::lexer;

    use super::*;

    #[test]
    fn syntax_decides_what_plus_means() {
        let (textbook, rust) = (regex_dfa!("a+b"), regex_dfa!("a+b", syntax = rust));
        assert!(textbook.accepts("a") && !textbook.accepts("aab"));
        assert!(!rust.accepts("a") && rust.accepts("aab"));
    }

    #[test]
    fn alphabet_gives_sigma_its_symbols() {
        let dfa = regex_dfa!("Σ*1", alphabet = "01é");
        assert!(dfa.accepts("é01") && !dfa.accepts("21"));
    }

    #[test]
    fn unicode_off_makes_classes_ascii() {
        assert!(regex!(r"\w").is_match("é") && !regex!(r"\w", unicode = false).is_match("é"));
        assert!(!regex_set!([r"\d"], unicode = false).is_match("٣"));
        assert!(regex_dfa!(".", syntax = rust, unicode = false).accepts(b"\xFF"));
        assert!(lexer!([r"\w" => ()], unicode = false).tokens("é").eq([Err(error(0..2))]));
    }

    #[test]
    fn case_insensitive_applies_to_every_pattern_until_a_flag_ends_it() {
        let set = regex_set!(["é", "b", "(?-i)c"], case_insensitive = true);
        assert!(set.matches("ÉBC").iter().eq([0, 1]));
        assert!(regex!("é", case_insensitive = true).is_match("É"));
        assert!(regex_dfa!("a" | "b", syntax = rust, case_insensitive = true).accepts("B"));
        assert!(lexer!(["if" => ()], case_insensitive = true).tokens("IF").next().unwrap().is_ok());
    }

    #[test]
    fn optimize_trades_table_bytes_and_defaults_to_speed_on_a_host() {
        let small = regex_dfa!("(00+1)*1(0+1)", optimize = size);
        let fast = regex_dfa!("(00+1)*1(0+1)", optimize = speed);
        assert!(small.table_bytes() < fast.table_bytes());
        assert_eq!(regex_dfa!("(00+1)*1(0+1)").table_bytes(), fast.table_bytes());
    }

    #[test]
    fn size_limit_bounds_the_tables() {
        assert!(regex_dfa!("(00+1)*1(0+1)").table_bytes() > 64);
        assert!(regex_dfa!("(00+1)*1(0+1)", size_limit = 64).table_bytes() <= 64);
    }

    #[test]
    fn size_limit_is_arithmetic_and_decides_the_engine() {
        assert_eq!(regex!("[ab]*a[ab]{8}c", size_limit = 2 * (1 << 8)).engine(), Engine::Nfa);
        assert_eq!(regex!("[ab]*a[ab]{8}c", size_limit = 0x10 << 2 * 8).engine(), Engine::Dfa);
        assert_eq!(regex!("[ab]*a[ab]{8}c", size_limit = 1 << 200).engine(), Engine::Dfa);
    }

    #[test]
    fn fallback_off_accepts_a_pattern_that_has_a_dfa() {
        assert_eq!(regex!("a+", fallback = false,).engine(), Engine::Dfa);
        assert_eq!(regex_set!(["a+", "b",], fallback = false).engine(), Engine::Dfa);
    }

    #[test]
    fn the_groups_have_an_engine_of_their_own() {
        let engines = |regex: &Regex| [regex.engine(), regex.groups_engine()];
        assert_eq!(engines(regex!("(a+)(b+)c")), [Engine::Dfa; 2]);
        assert_eq!(engines(regex!("([ab]*)a([ab]{30})c+")), [Engine::Nfa; 2]);
        assert_eq!(
            engines(regex!(
                "^(.+) (.+) (.+) (.+) (.+) (.+) (.+) (.+) (.+) (.+)$",
                fallback = false
            )),
            [Engine::Dfa, Engine::Nfa]
        );
    }

    #[test]
    fn stack_limit_keeps_the_nfa_within_a_small_thread() {
        let regex = regex!("([ab]*)a([ab]{30})c", stack_limit = 4096);
        let haystack = "ab".repeat(40) + "bc";
        let run = move || regex.captures(&haystack).map(|groups| groups[1].len());
        let thread = std::thread::Builder::new().stack_size(32 << 10).spawn(run);
        assert_eq!(thread.unwrap().join().unwrap(), Some(50));
    }
}

mod formulas {
    use super::*;

    fn accepted(dfa: &Dfa) -> Vec<&str> {
        ["", "a", "b", "c", "aa", "ab"].into_iter().filter(|word| dfa.accepts(word)).collect()
    }

    #[test]
    fn not_binds_tighter_than_and_and_that_tighter_than_or() {
        assert_eq!(accepted(regex_dfa!(!"a" & "a*" | "b")), ["", "b", "aa"]);
        assert_eq!(accepted(regex_dfa!("b" | "a*" & !"b*")), ["a", "b", "aa"]);
        assert_eq!(accepted(regex_dfa!(!("a" & "a*" | "b"))), ["", "aa", "ab"]);
        assert_eq!(accepted(regex_dfa!(!!"a")), ["a"]);
    }

    #[test]
    fn a_textbook_complement_stays_within_the_alphabet() {
        assert_eq!(accepted(regex_dfa!(!"a")), ["", "aa"]);
        assert_eq!(accepted(regex_dfa!(!"a*", alphabet = "ac")), ["c"]);
    }

    #[test]
    fn a_complement_holds_invalid_utf8_only_with_unicode_off() {
        let text = regex_dfa!(!"a", syntax = rust);
        assert!(text.accepts("é\n") && !text.accepts(b"\xFF"));
        assert!(regex_dfa!(!"a", syntax = rust, unicode = false).accepts(b"\xFF"));
    }

    #[test]
    fn the_result_is_minimal() {
        assert_eq!(regex_dfa!("(aa)*" & "(aaa)*").state_count(), 6);
        assert_eq!(regex_dfa!("(aa)*" | "a(aa)*").state_count(), 1);
        assert_eq!(regex_dfa!("a" & "b").state_count(), 0);
    }
}

mod room {
    use super::*;

    #[test]
    fn sixteen_groups_fit_the_plain_type() {
        static FULL: &Regex = regex!("(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)");
        assert_eq!(&FULL.captures("abcdefghijklmno").unwrap()[15], "o");
    }

    #[test]
    fn more_groups_take_a_const_parameter() {
        macro_rules! wide {
            ($($macro:ident)::+) => {
                $($macro)::+!("(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(x)?(.+?)(?<last>.)$")
            };
        }
        static TEXT: &Regex<19> = wide!(regex);
        static BYTES: &bytes::Regex<19> = wide!(bytes::regex);

        let haystack = "abcdefghijklmnopqr";
        let groups = TEXT.captures(haystack).unwrap();
        assert_eq!((groups.get(16), &groups[17], &groups["last"]), (None, "pq", "r"));
        assert_eq!(&BYTES.captures(haystack.as_bytes()).unwrap()[18], b"r");
        #[cfg(feature = "alloc")]
        assert_eq!(TEXT.replace(haystack, "$last$17$1"), "rpqa");
    }

    #[test]
    fn groups_gives_patterns_of_any_size_one_type() {
        static RULES: [Regex<18>; 2] = [
            *regex!("(a)", groups = 18),
            *regex!("(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)", groups = 18),
        ];
        let counts = RULES.map(|rule| rule.captures("abcdefghijklmnopq").unwrap().len());
        assert_eq!(counts, [2, 18]);

        let narrow: &Regex<2> = regex!("(a+)b", groups = 2);
        assert_eq!(&narrow.captures("aab").unwrap()[1], "aa");
    }

    #[test]
    fn matchers_can_be_held_by_value() {
        struct Rules(Dfa, Regex, RegexSet, automata_regex::Lexer<u8>);
        const RULES: Rules = Rules(
            *regex_dfa!("a"),
            *regex!("a"),
            *regex_set!(["a"]),
            *automata_regex::lexer!(["a" => 1]),
        );
        assert!(RULES.0.accepts("a") && RULES.1.is_match("a") && RULES.2.is_match("a"));
        assert_eq!(RULES.3.tokens("aa").flatten().count(), 2);
    }

    #[test]
    fn a_set_of_over_1024_patterns_takes_a_const_parameter() {
        /// Appends each digit of a list to every prefix so far, and goes on to the next list.
        macro_rules! numbers {
            ([$($prefix:expr),*]) => { regex_set!([$(concat!($prefix, ">")),*]) };
            ([$($p:expr),*] digit $($rest:tt)*) => {
                numbers!([$(
                    concat!($p, 0), concat!($p, 1), concat!($p, 2), concat!($p, 3), concat!($p, 4),
                    concat!($p, 5), concat!($p, 6), concat!($p, 7), concat!($p, 8), concat!($p, 9)
                ),*] $($rest)*)
            };
        }
        static SET: &RegexSet<138> = numbers!(["<0", "<1", "<2", "<3", "<4", "<5", "<6", "<7", "<8", "<9", "<10"] digit digit);

        assert_eq!(SET.len(), 1100);
        assert!(SET.matches("<1099> <000> <1100> <1024> <1023>").iter().eq([0, 1023, 1024, 1099]));
    }
}

mod replacement_without_a_heap {
    use std::fmt;

    use super::*;

    /// Refuses what does not fit, as the strings of heapless and arrayvec do.
    struct Buffer {
        text: String,
        capacity: usize,
    }

    impl fmt::Write for Buffer {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            if self.text.len() + piece.len() > self.capacity {
                return Err(fmt::Error);
            }
            self.text.write_str(piece)
        }
    }

    #[test]
    fn a_full_buffer_is_an_error_and_holds_a_prefix() {
        let expected = "(1:é, 22:b)";
        for capacity in 0..=expected.len() {
            let mut out = Buffer { text: String::new(), capacity };
            let result = regex!(r"(\w)=(\d+)").replace_all_into("(é=1, b=22)", "$2:$1", &mut out);
            assert_eq!(result.is_ok(), capacity == expected.len());
            assert_eq!(result.is_ok(), out.text == expected);
            assert!(expected.starts_with(&out.text), "{:?}", out.text);
        }
    }

    #[test]
    fn bytes_that_are_not_text_are_an_error() {
        let mut out = String::new();
        assert!(bytes::regex!("a").replace_all_into(b"a\xFF", b"b", &mut out).is_err());
        assert_eq!(out, "b");
    }
}

fn error(span: std::ops::Range<usize>) -> automata_regex::LexError {
    automata_regex::LexError { span }
}

mod lexers {
    use automata_regex::{Lexeme, Lexer, lexer};

    use super::*;

    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Token {
        If,
        Name,
        Number,
        Dots(u8),
    }
    use Token::*;

    static LEXER: &Lexer<Token> = lexer!([
        "if" => If,
        r"\pL+" => Name,
        " +" => _,
        r"[0-9]+(\.[0-9]+)?" => Number,
        r"\." => Dots(1),
        r"\.\.\." => Dots(3),
        "#.*" => _,
    ]);

    fn tokens(source: &str) -> Vec<Token> {
        LEXER.tokens(source).map(|item| item.unwrap().token).collect()
    }

    #[test]
    fn the_longest_match_wins_and_the_earlier_rule_on_a_tie() {
        assert_eq!(tokens("if iffy i # if"), [If, Name, Name]);
    }

    #[test]
    fn a_failed_longer_token_returns_to_the_latest_accept() {
        assert_eq!(tokens("1..2.5...."), [Number, Dots(1), Dots(1), Number, Dots(3), Dots(1)]);
    }

    #[test]
    fn an_error_covers_one_character_and_lexing_goes_on() {
        let name = Lexeme { token: Name, span: 5..7, text: "é" };
        assert!(LEXER.tokens(" €?é").eq([Err(error(1..4)), Err(error(4..5)), Ok(name)]));
        assert_eq!(error(1..4).to_string(), "no rule matches at byte 1");
    }

    #[test]
    fn an_error_in_bytes_covers_a_character_only_with_unicode_on() {
        let source = b"\xC3\xA9\xC3";
        let (on, off) = (bytes::lexer!(["a" => ()]), bytes::lexer!(["a" => ()], unicode = false));
        assert!(on.tokens(source).eq([0..2, 2..3].map(|span| Err(error(span)))));
        assert!(off.tokens(source).eq([0..1, 1..2, 2..3].map(|span| Err(error(span)))));
    }

    #[test]
    fn a_clone_looks_ahead_and_the_rest_is_unread() {
        let mut tokens = LEXER.tokens("if x 1 ");
        tokens.next();
        assert_eq!(tokens.clone().count(), 2);
        assert_eq!((tokens.rest(), tokens.offset()), (" x 1 ", 2));
        assert_eq!(tokens.by_ref().count(), 2);
        assert_eq!((tokens.next(), tokens.rest()), (None, ""));
    }

    #[test]
    fn a_token_is_any_constant_that_is_copy() {
        type Action = fn(i32) -> i32;
        let actions: &Lexer<Action> = lexer!(["-" => |n| -n, "a" => i32::abs, "<" => |n| n << 1]);
        assert_eq!(actions.tokens("<-a-").fold(3, |n, item| (item.unwrap().token)(n)), -6);

        let results = lexer!(["y" => Ok::<u8, u8>(1), "n" => <Result<u8, u8>>::Err(2)]);
        assert!(results.tokens("ny").map(|item| item.unwrap().token).eq([Err(2), Ok(1)]));

        let operators: &Lexer<fn(i32, i32) -> i32> =
            lexer!(["-" => |a, b| a - b, "x" => |a, b| a | b]);
        assert!(operators.tokens("x-").map(|item| (item.unwrap().token)(6, 1)).eq([7, 5]));
    }

    #[test]
    fn a_lexer_that_only_skips_reports_the_rest_as_errors() {
        let blanks: &Lexer<()> = lexer!([" " => _]);
        assert!(blanks.tokens(" x ").eq([Err(error(1..2))]));
    }
}
