//! Short cuts for the unit tests.

use crate::alphabet::Alphabet;
use crate::limits::{DEFAULT_SIZE, Limits};
use crate::options::{Options, Syntax};
use crate::pattern::Pattern;
use crate::syntax::{Expr, Parser};

pub fn limits() -> Limits {
    Limits::new(DEFAULT_SIZE)
}

pub fn parse(pattern: &str) -> (Expr, Alphabet) {
    parse_as(Syntax::Rust, pattern)
}

pub fn parse_pattern(pattern: &str) -> Pattern {
    Pattern::parse(pattern, &Options::new(Syntax::Rust), false).unwrap().0
}

pub fn parse_textbook(pattern: &str) -> (Expr, Alphabet) {
    parse_as(Syntax::Textbook, pattern)
}

fn parse_as(syntax: Syntax, pattern: &str) -> (Expr, Alphabet) {
    let options = Options::new(syntax);
    let mut parser = Parser::new(&options, false).unwrap();
    let mut expr = parser.parse(pattern).unwrap();
    let alphabet =
        Alphabet::new(std::slice::from_mut(&mut expr), &mut parser.sets, limits()).unwrap();
    (expr, alphabet)
}
