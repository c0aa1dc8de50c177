//! The drivers: one for each macro, each a list of stages.
//!
//! A driver builds its machines once. Their `layout` then makes tables for size or for speed, and a
//! macro asks for both, since it cannot know the target.

mod explain;
mod lexer;
mod regex;
mod search;
mod set;
mod whole;

pub use explain::explain;
pub use lexer::LexerMachine;
pub use regex::RegexMachine;
pub use set::SetMachine;
pub use whole::{Relation, WholeMachine, check_relation};

use crate::error::Result;
use crate::layout::{Arena, Optimize, Plan};
use crate::limits::Limits;
use crate::options::{Options, Syntax};
use crate::prefilter::FinderKind;

/// The options of the macros that search.
#[derive(Clone, Debug)]
pub struct SearchOptions {
    /// How to read the patterns.
    pub options: Options,
    /// Whether the haystack is `&str`.
    pub is_text: bool,
    /// Whether a DFA that is too large may give way to NFA simulation.
    pub fallback: bool,
    /// Choices that tests take out of the compiler's hands.
    pub forced: Forced,
}

impl SearchOptions {
    /// The defaults, for `&str` or for bytes.
    pub fn new(is_text: bool) -> SearchOptions {
        SearchOptions {
            options: Options::new(Syntax::Rust),
            is_text,
            fallback: true,
            forced: Forced::default(),
        }
    }

    fn limits(&self) -> Limits {
        Limits::new(self.options.size_limit)
    }
}

/// Choices that tests take out of the compiler's hands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Forced {
    /// Search by NFA simulation.
    pub nfa: bool,
    /// Find groups by NFA simulation.
    pub nfa_groups: bool,
    /// Use this kind of prefilter if it applies at all, and else none.
    pub finder: Option<FinderKind>,
    /// The most patterns of a set that share a DFA.
    pub team_size: Option<usize>,
}

/// Lays tables out as asked or, if those for speed pass the limit, for size.
fn within_limit<'a, T>(
    arena: &'a Arena,
    optimize: Optimize,
    limits: Limits,
    layout: impl Fn(Plan<'a>) -> Result<T>,
) -> Result<T> {
    match layout(Plan { arena, optimize, limits }) {
        Err(_) if optimize == Optimize::Speed => {
            layout(Plan { arena, optimize: Optimize::Size, limits })
        }
        result => result,
    }
}
