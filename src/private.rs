//! Internal: all that generated code names. It changes without notice.
//!
//! Generated code reaches everything through `$crate::__private`, so it works whatever the user has
//! renamed, shadowed or left out of the prelude.

pub use core::option::Option::{None, Some};
pub use core::primitive::{str, u8, usize};

pub use automata_macros::{assert_equivalent, assert_subset, lexer, regex, regex_dfa, regex_set};
pub use automata_runtime::layout::*;
pub use automata_runtime::{__with_target as with_target, Dfa, Engine, Regex, RegexSet, Vouched};
