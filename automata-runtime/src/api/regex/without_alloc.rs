//! Without the `alloc` feature, the methods that need it give an error that names it.
//!
//! They take `&mut self`, which method lookup tries last, so a method of the same name in a user's
//! trait still takes the call.

use super::{Captures, Regex};

/// Nothing implements it.
#[diagnostic::on_unimplemented(
    message = "this method needs the `alloc` feature of automata-regex",
    label = "not available without `alloc`",
    note = "run `cargo add automata-regex --features alloc`, or use `replace_all_into`, which needs no heap"
)]
pub trait AllocFeature {}

#[doc(hidden)]
impl<const GROUPS: usize, H: ?Sized> Regex<GROUPS, H> {
    pub fn replace<R: AllocFeature>(&mut self, _: &H, _: R) {}

    pub fn replace_all<R: AllocFeature>(&mut self, _: &H, _: R) {}

    pub fn replacen<R: AllocFeature>(&mut self, _: &H, _: usize, _: R) {}
}

#[doc(hidden)]
impl<const GROUPS: usize, H: ?Sized> Captures<'_, GROUPS, H> {
    pub fn expand<D: AllocFeature>(&mut self, _: &H, _: &mut D) {}
}
