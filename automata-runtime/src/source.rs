//! How a matcher reaches its tables.
//!
//! A macro call defines an empty type whose [`Source`] returns a constant. The loops are generic
//! over the source and inlined into it, so every choice that the compiler recorded in the tables is
//! resolved when the program is built, and the loops and tables not chosen never reach the binary.
//! Only optimized builds inline the larger functions, since others would keep every branch of every
//! copy. Tests supply a source that holds tables made at run time, and so run the very same loops.

use crate::scan::Guide;

/// Supplies tables, and the scratch space that running them takes.
///
/// # Safety
///
/// The tables must be as `automata-compiler` of this exact version laid them out, and the same on
/// every call. The loops index them without checks.
pub unsafe trait Source: Guide + Sync + core::panic::RefUnwindSafe + 'static {
    /// The layout.
    type Tables;

    /// The tables.
    fn tables(&self) -> &Self::Tables;

    /// Calls `work` with as many words as the layout's `scratch_words` asks for, all zero.
    fn with_scratch<R>(&self, work: impl FnOnce(&mut [usize]) -> R) -> R;
}

/// Takes up to `words` off the front of `scratch`.
#[inline(always)]
pub(crate) fn carve<'a>(scratch: &mut &'a mut [usize], words: usize) -> &'a mut [usize] {
    let all = core::mem::take(scratch);
    let (front, rest) = all.split_at_mut(words.min(all.len()));
    *scratch = rest;
    front
}
