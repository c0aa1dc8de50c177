use automata_regex::{bytes, lexer};

#[derive(Clone, Copy)]
enum Token {
    If,
    Name,
}

fn useless_rules() {
    lexer!(["[a-z]+" => Token::Name, "if" => Token::If]);
    lexer!(["[a-m]" => 1, "[n-z]" => 2, "[a-z]" => 3]);
    lexer!(["a" => 1, "[a&&b]" => 2]);
    lexer!(["if" => Token::If, "[a-z]*" => Token::Name]);
    lexer!(["a" => 1, r"/\*.*?\*/" => _]);
    bytes::lexer!(["a" => 1, "(?U)<.+>" => 2]);
}

fn malformed_rules() {
    lexer!([]);
    lexer!("if" => Token::If);
    lexer!(["if", "[a-z]+" => Token::Name]);
    lexer!(["if" => Token::If, "[a-z]+"]);
    lexer!(["if" =>, "[a-z]+" => Token::Name]);
    lexer!(["if" => Token::If "[a-z]+" => Token::Name]);
    lexer!([Token::If => "if"]);
}

fn faulty_tokens(variable: Token) {
    lexer!(["if" => Token::If, "else" => Token::Else]);
    lexer!(["if" => Token::If, "else" => Token::If, "[0-9]" => 7]);
    lexer!(["if" => variable]);
}

fn attributes() {
    lexer!([#[inline] "if" => Token::If]);
    lexer!([#[cfg(any())] "if" => Token::If]);
    lexer!([#[cfg(all())] "[a-z]+" => Token::Name, "if" => Token::If]);
}

enum Owned {
    Name(String),
    If,
}

fn tokens_that_are_not_copy() {
    lexer!(["if" => Owned::If]);
}

fn main() {}
