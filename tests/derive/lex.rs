//! What `Lex` makes of each kind of variant and option.

use automata_regex::{Lex, Lexeme, Lexemes, ParseError, bytes, fragments};

use crate::{Failure, failure};

#[derive(Lex, Clone, Debug, PartialEq)]
#[lex(skip = r"\s+", skip = "//[^\n]*")]
enum Token<'a> {
    #[regex("[a-z]+")]
    Name(&'a str),
    #[token("if")]
    #[token("when", case_insensitive = true)]
    If,
    #[token(".")]
    Dot,
    #[regex("[0-9]+")]
    #[regex("0x[0-9a-f]+", convert = |text| u8::from_str_radix(&text[2..], 16))]
    Number(u8),
    #[regex("'[^']*'")]
    Text { quoted: String },
    #[regex("///[^\n]*")]
    Doc,
    #[regex("(?m)^#")]
    Directive,
    #[cfg(any())]
    #[token("?")]
    Question,
}

fn tokens<'s, T, H: ?Sized + 's>(
    items: impl Iterator<Item = Result<Lexeme<'s, T, H>, ParseError>>,
) -> Vec<Result<T, Failure>> {
    items.map(|item| item.map(|l| l.token).map_err(failure)).collect()
}

#[test]
fn the_longest_match_wins_and_then_a_literal() {
    let expected = [Token::If, Token::Name("iffy"), Token::Dot, Token::If, Token::If];
    assert_eq!(tokens(Token::lex("if iffy.when WHEN")), expected.map(Ok));
}

#[test]
fn a_variant_wins_a_tie_with_what_is_skipped() {
    assert_eq!(tokens(Token::lex("// a\n/// b")), [Ok(Token::Doc)]);
}

#[test]
fn each_pattern_converts_in_its_own_way() {
    let text = Token::Text { quoted: "'x'".to_owned() };
    assert_eq!(
        tokens(Token::lex("10 0x10 'x'")),
        [Token::Number(10), Token::Number(16), text].map(Ok)
    );
}

#[test]
fn lexing_goes_on_after_either_kind_of_error() {
    let expected = [Err((Some("0"), 0..3)), Err((None, 4..7)), Err((None, 7..8)), Ok(Token::Dot)];
    assert_eq!(tokens(Token::lex("300 €?.")), expected);
}

#[test]
fn spans_and_assertions_refer_to_the_whole_source() {
    assert_eq!(tokens(Token::lex_at("a#\n#", 1)), [Err((None, 1..2)), Ok(Token::Directive)]);
    let lexeme = Token::lex_at("?? ab", 2).next().unwrap().unwrap();
    assert_eq!((lexeme.span, lexeme.text), (3..5, "ab"));
}

#[test]
fn a_parser_can_hold_the_iterator_look_ahead_and_read_by_hand() {
    let mut lexemes: Lexemes<'_, Token<'_>> = Token::lex("2??b");
    assert_eq!(lexemes.clone().count(), 4);
    assert_eq!(lexemes.next().unwrap().unwrap().token, Token::Number(2));
    lexemes.bump(2);
    assert_eq!((lexemes.offset(), lexemes.rest()), (3, "b"));
    assert_eq!(tokens(lexemes), [Ok(Token::Name("b"))]);
}

#[test]
fn bytes_may_have_literals_that_are_not_text() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(bytes, unicode = false)]
    enum Slip<'a> {
        #[token(b"\xC0.")]
        End,
        #[token("é")]
        Accent,
        #[regex("[0-9]+")]
        Number(u8),
        #[regex(r"[\xF0-\xFF]+")]
        Raw(&'a [u8]),
    }
    let lexemes: bytes::Lexemes<'_, Slip<'_>> = Slip::lex(b"12\xFF\xC0.\xC3\xA9\xC0");
    let expected = [Slip::Number(12), Slip::Raw(b"\xFF"), Slip::End, Slip::Accent].map(Ok);
    assert_eq!(tokens(lexemes), Vec::from_iter(expected.into_iter().chain([Err((None, 7..8))])));
}

#[test]
fn tokens_may_be_generic_and_come_from_fragments() {
    fragments!(parts { digits = "[0-9]+", space = " +" });

    #[derive(Lex, Debug, PartialEq)]
    #[lex(skip = "(?&space)", with = parts)]
    enum Term<N> {
        #[regex(r"(?&digits)(\.(?&digits))?")]
        Number(N),
        #[token("(?&digits)")]
        Verbatim,
    }
    assert_eq!(tokens(Term::lex("1.5 (?&digits)")), [Ok(Term::Number(1.5)), Ok(Term::Verbatim)]);
    assert_eq!(tokens(Term::<u8>::lex("1.5")), [Err((Some("0"), 0..3))]);
}
