//! A JSON tokenizer.
//!
//! `cargo run --features derive --example json_tokens`, or with `-- '[1, 2]'` for your own text.

use automata_regex::{Lex, Lexeme};

#[derive(Lex, Debug, PartialEq)]
#[lex(skip = r"[ \t\r\n]+")]
enum Token<'a> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[regex("true|false")]
    Boolean(bool),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(f64),
    /// What stands between the quotes, with its escapes still in it.
    #[regex(
        r#""([^"\\\x00-\x1F]|(?&escape))*""#,
        with = { escape = r#"\\["\\/bfnrt]|\\u[0-9a-fA-F]{4}"# },
        convert = |quoted| quoted.get(1..quoted.len() - 1).ok_or(())
    )]
    String(&'a str),
}

/// JSON has no `+` before a number. That gives one error, and lexing goes on.
const SAMPLE: &str = r#"{"name": "Zo\u00eb", "scores": [-1.5e3, +7], "next": null}"#;

fn main() {
    let argument: Option<String> = std::env::args().nth(1);
    let source: &str = argument.as_deref().unwrap_or(SAMPLE);
    for item in Token::lex(source) {
        match item {
            Ok(Lexeme { token, span, .. }) => println!("{:3}  {token:?}", span.start),
            Err(error) => {
                println!("{:3}  unexpected {:?}", error.span().start, &source[error.span()])
            }
        }
    }
}
