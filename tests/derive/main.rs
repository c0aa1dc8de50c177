//! `#[derive(FromRegex)]` and `#[derive(Lex)]`. Their build errors are in `tests/ui/derive`.

mod from_regex;
mod lex;
mod oracles;

/// The field and the span of an error.
type Failure = (Option<&'static str>, std::ops::Range<usize>);

fn failure(error: automata_regex::ParseError) -> Failure {
    (error.field(), error.span())
}
