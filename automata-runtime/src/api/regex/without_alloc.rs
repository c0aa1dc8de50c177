//! Without the `alloc` feature, the methods that need it give an error that names it.
//!
//! The bound is on the `impl`, so a method of the same name in a user's trait still takes the call.

use super::{Captures, Regex};

/// Nothing implements it.
#[diagnostic::on_unimplemented(
    message = "this method needs the `alloc` feature of automata-regex",
    label = "not available without `alloc`",
    note = "run `cargo add automata-regex --features alloc`, or use `replace_all_into`, which needs no heap"
)]
pub trait AllocFeature {}

#[doc(hidden)]
impl<const GROUPS: usize, H: AllocFeature + ?Sized> Regex<GROUPS, H> {
    pub fn replace<R>(&self, _: &H, _: R) {}

    pub fn replace_all<R>(&self, _: &H, _: R) {}

    pub fn replacen<R>(&self, _: &H, _: usize, _: R) {}
}

#[doc(hidden)]
impl<const GROUPS: usize, H: AllocFeature + ?Sized> Captures<'_, GROUPS, H> {
    pub fn expand<D>(&self, _: &H, _: &mut D) {}
}
