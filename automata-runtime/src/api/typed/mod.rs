//! What the derives stand on: they generate one function from the groups or the token to a value,
//! and everything around that function is here.

mod convert;
mod error;
mod groups;
mod lexemes;

pub use error::ParseError;
pub use lexemes::Lexemes;

/// Internal: what the code of the derives calls. It changes without notice.
#[doc(hidden)]
pub mod __derive {
    pub use super::convert::{Part, always_set, by_function, by_type, in_own_frame};
    pub use super::error::Field;
    pub use super::groups::{FromGroups, Groups, find_iter, group, parse};
    pub use super::lexemes::{FromRule, lex_at};
}
