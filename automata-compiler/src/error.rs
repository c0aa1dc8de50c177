//! Errors: a cause, the place in the pattern, and a remedy.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// How many characters an excerpt shows on each side of the place.
const WINDOW: usize = 36;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a pattern was refused. It prints as the cause, the pattern with a caret, and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    cause: String,
    excerpt: Option<String>,
    place: Option<Range<usize>>,
    remedy: String,
    pattern: Option<usize>,
    way_out: Option<WayOut>,
}

/// What the compiler can try by itself to remove the cause of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum WayOut {
    /// Smaller tables for the same machine, or else the NFA.
    SmallerTables,
    Nfa,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Error {
        let (cause, remedy) = (cause.into(), remedy.into());
        Error { cause, excerpt: None, place: None, remedy, pattern: None, way_out: None }
    }

    /// Notes that smaller tables for the same machine would remove the cause.
    pub(crate) fn about_tables(self) -> Error {
        Error { way_out: Some(WayOut::SmallerTables), ..self }
    }

    pub(crate) fn is_about_tables(&self) -> bool {
        self.way_out == Some(WayOut::SmallerTables)
    }

    /// Notes that a search by NFA simulation would not meet the cause.
    pub(crate) fn avoidable_by_nfa(self) -> Error {
        Error { way_out: self.way_out.or(Some(WayOut::Nfa)), ..self }
    }

    pub(crate) fn is_avoidable_by_nfa(&self) -> bool {
        self.way_out.is_some()
    }

    /// Puts another remedy before the one that it has.
    pub(crate) fn advising(self, remedy: &str) -> Error {
        Error { remedy: format!("{remedy}; or {}", self.remedy), ..self }
    }

    /// Shows `text` with carets under the bytes in `place`.
    pub(crate) fn at(self, text: &str, place: Range<usize>) -> Error {
        Error { excerpt: Some(excerpt(text, place.clone())), place: Some(place), ..self }
    }

    /// The bytes that the carets stand under.
    pub(crate) fn place(&self) -> Option<Range<usize>> {
        self.place.clone()
    }

    /// Adds a remark in parentheses to the cause.
    pub(crate) fn noting(self, remark: &str) -> Error {
        Error { cause: format!("{} ({remark})", self.cause), ..self }
    }

    /// Blames one of several patterns.
    pub(crate) fn in_pattern(self, index: usize) -> Error {
        Error { pattern: Some(index), ..self }
    }

    /// Internal: which of several patterns is at fault, counted in the order written.
    #[doc(hidden)]
    pub fn pattern(&self) -> Option<usize> {
        self.pattern
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.cause)?;
        if let Some(excerpt) = &self.excerpt {
            writeln!(f, "{excerpt}")?;
        }
        write!(f, "help: {}", self.remedy)
    }
}

impl std::error::Error for Error {}

/// The line of `text` where `place` starts, cut to a window, over a line of carets.
fn excerpt(text: &str, place: Range<usize>) -> String {
    let line_start = text[..place.start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = text[place.start..].find('\n').map_or(text.len(), |at| place.start + at);
    let end = place.end.min(line_end);

    let margin = if text.contains('\n') {
        format!("  line {}: ", text[..line_start].matches('\n').count() + 1)
    } else {
        "    ".to_owned()
    };
    let before = clip(text[line_start..place.start].chars().rev());
    let before = margin + &before.chars().rev().collect::<String>();
    let marked = clip(text[place.start..end].chars());
    let after = clip(text[end..line_end].chars());

    let line = format!("{before}{marked}{after}");
    let (indent, carets) = (" ".repeat(before.width()), "^".repeat(marked.width().max(1)));
    format!("{}\n{indent}{carets}", line.trim_end())
}

/// The first characters of `chars`, with spaces for those that would move the cursor.
fn clip(mut chars: impl Iterator<Item = char>) -> String {
    let shown = chars.by_ref().take(WINDOW).map(|c| if c.is_control() { ' ' } else { c });
    let mut text: String = shown.collect();
    text.extend(chars.next().map(|_| '…'));
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_wide_characters() {
        assert_eq!(excerpt("日本)", 6..7), "    日本)\n        ^");
    }

    #[test]
    fn a_long_pattern_is_cut_to_a_window() {
        let text = format!("{0}!{0}", "a".repeat(10_000));
        let side = "a".repeat(WINDOW);
        assert!(excerpt(&text, 10_000..10_001).starts_with(&format!("    …{side}!{side}…\n")));
    }

    #[test]
    fn a_pattern_of_several_lines_shows_the_line_number() {
        assert_eq!(excerpt("a\r\nb\tcd\r\ne", 5..7), "  line 2: b cd\n            ^^");
    }
}
