// The uses of a refused matcher add no errors or warnings of their own.

use automata_regex::{Dfa, Lexer, Regex, RegexSet, lexer, regex, regex_dfa, regex_set};

#[derive(Clone, Copy)]
enum Token {
    Name,
}

use Token::Name;

const DFA: &Dfa = regex_dfa!("(a");
const _: () = assert!(DFA.accepts_const(b"a"));
static REGEX: &Regex = regex!("(a");
static SET: &RegexSet = regex_set!(["(a"]);
static LEXER: &Lexer<Token> = lexer!(["(a" => Name]);

fn main() {
    let _ = (REGEX.find("a"), SET.matches("a"), LEXER.tokens("a"));
    let local = regex!("(a");
    for found in local.find_iter("a") {
        println!("{}", found.as_str());
    }
    let _ = regex!("(a").replace_all("a", |groups| groups[0].to_uppercase());
}
