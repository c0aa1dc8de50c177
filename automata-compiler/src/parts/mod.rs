//! Patterns from parts: files and named fragments become one string before any parser sees it.
//!
//! A parser's error refers to that string. [`Fragments::trace`] moves it back to the fragment, the
//! file and the line where the mistake was written.

mod decode;
mod fragments;
mod text;

pub use fragments::{Expansion, Fault, Fragments};
pub use text::Text;
