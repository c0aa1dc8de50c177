//! Search, groups and tokens on input that arrives in pieces.

mod matches;
mod tokens;

use core::fmt;
use core::ops::Range;

pub use matches::{Found, Stream};
pub use tokens::{FoundToken, TokenError, TokenStream};

/// A possible match or token did not fit a stream's buffer. Whatever would have started in its
/// [`span`](Self::span) is lost, and the stream goes on after that.
///
/// ```
/// let mut stream = automata_regex::bytes::regex!("<[a-z]*>").stream([0; 4]);
/// let mut spans = Vec::new();
/// for byte in b"<long> <ok>" {
///     stream.write(&[*byte]);
///     while let Some(item) = stream.read() {
///         spans.push(item.map(|found| found.span()).map_err(|overflow| overflow.span()));
///     }
/// }
/// assert_eq!(spans, [Err(0..6), Ok(7..11)]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overflow {
    span: Range<u64>,
}

impl Overflow {
    /// The input that was dropped, from the start of the stream.
    #[must_use]
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }
}

impl fmt::Display for Overflow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "bytes {:?} were dropped, since the stream's buffer is too small for them",
            self.span
        )
    }
}

impl core::error::Error for Overflow {}
