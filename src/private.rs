//! Internal: all that generated code names. It changes without notice.
//!
//! Generated code reaches everything through `$crate::__private`, so it works whatever the user has
//! renamed, shadowed or left out of the prelude.

pub use core::option::Option::{None, Some};
pub use core::primitive::{str, u8, usize};
pub use core::{include_bytes, option_env};

pub use automata_macros::{
    assert_equivalent, assert_subset, fragments, lexer, regex, regex_dfa, regex_set,
};
pub use automata_runtime::layout::*;
pub use automata_runtime::{__with_target as with_target, Dfa, Engine, Regex, RegexSet, Vouched};

/// What the derives name.
#[cfg(feature = "derive")]
pub mod derive {
    pub use core::convert::{AsRef, From};
    pub use core::iter::FusedIterator;
    pub use core::option::Option::{None, Some};
    pub use core::primitive::{str, u8, u32, usize};
    pub use core::result::Result::{self, Ok};
    pub use core::str::FromStr;

    pub use automata_macros::resume_derive;
    pub use automata_runtime::__derive::*;
}
