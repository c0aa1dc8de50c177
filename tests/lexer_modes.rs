//! Moving a lexer by hand, and attributes on the rules of `lexer!`.

use automata_regex::{Lexer, bytes, lexer};

static MARKS: &Lexer<char> = lexer!([
    /// Only at the start of a line.
    "(?m)^#" => 'd',
    "#" => '#',
    r"\b\w+" => 'w',
    r"\w" => 'c',
    "\n" => _,
]);

fn marks_at(source: &str, start: usize) -> Vec<(char, usize)> {
    let items = MARKS.tokens_at(source, start).map(Result::unwrap);
    items.map(|lexeme| (lexeme.token, lexeme.span.start)).collect()
}

#[test]
fn a_lexer_that_starts_late_sees_what_came_before() {
    assert_eq!(marks_at("go#\n#", 1), [('c', 1), ('#', 2), ('d', 4)]);
}

#[test]
fn no_position_is_past_the_end_or_inside_a_character() {
    assert_eq!(marks_at("é#", 1), [('#', 2)]);
    assert_eq!(marks_at("é#", 4), []);
    let mut tokens = MARKS.tokens_at("#€#", 1);
    tokens.bump(1);
    assert_eq!(tokens.rest(), "#");
    tokens.bump(usize::MAX);
    assert_eq!((tokens.offset(), tokens.next()), (5, None));
}

#[test]
fn bytes_are_passed_over_one_by_one() {
    let mut tokens = bytes::lexer!([r"(?-u)\xA9" => ()]).tokens("é".as_bytes());
    tokens.bump(1);
    assert_eq!(tokens.next().unwrap().unwrap().span, 1..2);
}

/// The lexer remembers where a long attempt has failed, and that must still hold after a move.
#[test]
fn moving_on_gives_what_a_new_lexer_gives_from_there() {
    let lexer = lexer!(["a" => 1, "(aa)+b" => 2, "[bc]" => 3]);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let run = |_| "a".repeat(rng.usize(..200)) + rng.choice(["b", "c"]).unwrap();
        let source: String = (0..4).map(run).collect();
        let mut tokens = lexer.tokens(&source);
        while tokens.next().is_some() {
            tokens.bump(rng.usize(..40));
            assert_eq!(tokens.clone().next(), lexer.tokens_at(&source, tokens.offset()).next());
        }
    }
}

#[test]
fn a_rule_is_there_only_if_all_its_conditions_hold() {
    const RULES: &Lexer<u8> = lexer!(
        [
            #[cfg(not(test))]
            include_str!("no such file") => NO_SUCH_TOKEN,
            #[cfg(test)]
            #[cfg(any())]
            "a" => 0,
            #[cfg(test)]
            "a" => 1,
            #[cfg(not(test))]
            "b" => _,
            "b" => 2,
        ],
        case_insensitive = true,
    );
    assert!(RULES.tokens("aB").map(|item| item.unwrap().token).eq([1, 2]));
}
