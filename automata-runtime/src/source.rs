//! Loops that are compiled for one matcher.
//!
//! Searches are ordinary functions of this crate, which all patterns share. Three kinds of matcher
//! get copies of their own: a `Dfa`, whose loops are tiny; one with direct code, for the short loop
//! around that; and any matcher on a microcontroller, where the shared functions would bring every
//! strategy into flash. For those, a macro call defines an empty type whose [`Source`] returns a
//! constant. The loops are inlined into it, so every choice in the tables is resolved when the
//! program is built.

/// Supplies tables that the optimizer can see.
pub trait Source: Sync + core::panic::RefUnwindSafe + 'static {
    /// The layout.
    type Tables;

    /// The tables, which are the same on every call.
    fn tables(&self) -> &Self::Tables;
}
