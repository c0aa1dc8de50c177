//! Internal: all that generated code names. It changes without notice.
//!
//! Generated code reaches everything through `$crate::__private`, so it works whatever the user has
//! renamed, shadowed or left out of the prelude.

pub use core::ops::FnOnce;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{str, u8, usize};
pub use core::{include_bytes, option_env};

pub use automata_macros::{
    assert_equivalent, assert_subset, fragments, lexer, regex, regex_dfa, regex_set,
};
pub use automata_runtime::layout::*;
pub use automata_runtime::{Dfa, Regex, RegexSet};

pub use crate::{__if_16_bit as if_16_bit, __if_bare_metal as if_bare_metal, __source as source};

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

/// Defines a `Source` whose tables are a constant.
#[doc(hidden)]
#[macro_export]
macro_rules! __source {
    ($unsafe:tt $source:ident, $constant:ident, $tables:ty) => {
        struct $source;

        $unsafe impl $crate::__private::Source for $source {
            type Tables = $tables;

            #[inline(always)]
            fn tables(&self) -> &$tables {
                $constant
            }

            #[inline(always)]
            fn with_scratch<R>(
                &self,
                __work: impl $crate::__private::FnOnce(&mut [$crate::__private::usize]) -> R,
            ) -> R {
                __work(&mut [0; $constant.scratch_words()])
            }
        }
    };
}

#[cfg(target_os = "none")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_bare_metal {
    ($yes:tt else $no:tt) => {
        $yes
    };
}

#[cfg(not(target_os = "none"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_bare_metal {
    ($yes:tt else $no:tt) => {
        $no
    };
}

#[cfg(target_pointer_width = "16")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_16_bit {
    ($yes:tt else $no:tt) => {
        $yes
    };
}

#[cfg(not(target_pointer_width = "16"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_16_bit {
    ($yes:tt else $no:tt) => {
        $no
    };
}
