//! The compiler behind `automata-regex`.

#![forbid(unsafe_code)]

mod alphabet;
mod dfa;
mod error;
mod language;
mod limits;
mod nfa;
mod options;
mod syntax;
#[cfg(test)]
mod testing;

pub use error::Error;
pub use options::{Options, Syntax};
