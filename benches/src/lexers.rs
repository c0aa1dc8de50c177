//! `lexer!` against logos, with the same rules.

use criterion::Criterion;
use logos::Logos;

use crate::{entrant, inputs, race};

/// Defines a token type for both lexers, and a function that races them.
macro_rules! language {
    ($race:ident, $Token:ident, $skip:literal, $($pattern:literal => $token:ident $(priority $priority:literal)?,)*) => {
        #[derive(Clone, Copy, Logos)]
        #[logos(skip $skip)]
        enum $Token {
            $(#[regex($pattern $(, priority = $priority)?, allow_greedy = true)] $token,)*
        }

        fn $race(criterion: &mut Criterion, name: &str, source: &str) {
            static LEXER: &automata_regex::Lexer<$Token> = automata_regex::lexer!([$($pattern => $Token::$token,)* $skip => _]);
            let ours = entrant("ours", |source| {
                LEXER.tokens(source).map(|item| item.map_or(0, |lexeme| lexeme.token as usize + lexeme.span.len())).sum()
            });
            let logos = entrant("logos", |source| {
                $Token::lexer(source).spanned().map(|(item, span)| item.map_or(0, |token| token as usize + span.len())).sum()
            });
            race(criterion, name, &[source], vec![ours, logos]);
        }
    };
}

language! {
    json, Json, r"[ \t\r\n]+",
    r"\{" => OpenBrace, r"\}" => CloseBrace, r"\[" => OpenBracket, r"\]" => CloseBracket, ":" => Colon, "," => Comma,
    "true" => True, "false" => False, "null" => Null,
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => Number,
    r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# => String,
}

language! {
    program, Program, r"[ \t\r\n]+",
    "fn" => Fn, "let" => Let, "if" => If, "else" => Else, "for" => For, "in" => In, "while" => While,
    "break" => Break, "return" => Return, "self" => This, "true" => True, "false" => False, "struct" => Struct,
    "match" => Match, "loop" => Loop, "continue" => Continue,
    "[A-Za-z_][A-Za-z0-9_]*" => Name priority 1, "[0-9]+" => Number, r#""([^"\\]|\\.)*""# => String, "//[^\n]*" => Comment,
    r"\(" => Open, r"\)" => Close, r"\{" => OpenBrace, r"\}" => CloseBrace, r"\[" => OpenBracket, r"\]" => CloseBracket,
    ";" => Semicolon, "," => Comma, r"\." => Dot, "->" => Arrow, "=" => Assign, "==" => Equal, "!=" => Unequal,
    "<" => Less, "<=" => AtMost, "&&" => And, r"\+" => Plus, "-" => Minus, r"\*" => Times, "/" => Over,
}

pub fn race_all(criterion: &mut Criterion) {
    json(criterion, "lexer/json", &inputs::json(256 << 10));
    program(criterion, "lexer/program", &inputs::program(256 << 10));
}
