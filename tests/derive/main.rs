//! `#[derive(FromRegex)]` and `#[derive(Lex)]`. Their build errors are in `tests/ui/derive`.

mod from_regex;
mod lex;
mod oracles;
