//! A JSON tokenizer. `cargo run --example json_tokens`, or with `-- '[1, 2]'` for your own text.

use automata_regex::{Lexeme, Lexer, lexer};

#[derive(Clone, Copy, Debug)]
enum Token {
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Colon,
    Comma,
    Null,
    True,
    False,
    Number,
    String,
}

static JSON: &Lexer<Token> = lexer!([
    r"\{" => Token::OpenBrace,
    r"\}" => Token::CloseBrace,
    r"\[" => Token::OpenBracket,
    r"\]" => Token::CloseBracket,
    ":" => Token::Colon,
    "," => Token::Comma,
    "null" => Token::Null,
    "true" => Token::True,
    "false" => Token::False,
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => Token::Number,
    r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# => Token::String,
    r"[ \t\r\n]+" => _,
]);

/// JSON has no `+` before a number. That gives one error, and lexing goes on.
const SAMPLE: &str = r#"{"name": "Zo\u00eb", "scores": [-1.5e3, +7], "next": null}"#;

fn main() {
    let argument: Option<String> = std::env::args().nth(1);
    let source: &str = argument.as_deref().unwrap_or(SAMPLE);
    for item in JSON.tokens(source) {
        match item {
            Ok(Lexeme { token, span, text }) => println!("{:3}  {token:?} {text}", span.start),
            Err(error) => {
                println!("{:3}  unexpected {:?}", error.span.start, &source[error.span.clone()])
            }
        }
    }
}
