//! A string that remembers which of its parts came from files.

use std::ops::Range;
use std::rc::Rc;

use super::decode::decode;
use crate::error::{Error, Result};

/// The value of a pattern expression.
#[derive(Clone, Debug, Default)]
pub struct Text {
    string: String,
    /// Ascending and disjoint.
    inclusions: Vec<Inclusion>,
}

/// A part of a text that is a copy of a part of a file.
#[derive(Clone, Debug)]
struct Inclusion {
    in_text: Range<usize>,
    file: Rc<File>,
    start_in_file: usize,
}

#[derive(Debug)]
struct File {
    name: String,
    content: String,
}

impl From<String> for Text {
    fn from(string: String) -> Text {
        Text { string, inclusions: Vec::new() }
    }
}

impl Text {
    /// The text of a file with these `bytes`. Errors call it `name`.
    pub fn from_file(name: &str, bytes: &[u8]) -> Result<Text> {
        let string = decode(name, bytes)?;
        let file = Rc::new(File { name: name.to_owned(), content: string.clone() });
        let whole = Inclusion { in_text: 0..string.len(), file, start_in_file: 0 };
        Ok(Text { string, inclusions: vec![whole] })
    }

    /// The characters.
    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// Appends `other`.
    pub fn push(&mut self, other: Text) {
        let shift = self.string.len();
        self.string += &other.string;
        for mut inclusion in other.inclusions {
            inclusion.in_text = inclusion.in_text.start + shift..inclusion.in_text.end + shift;
            self.inclusions.push(inclusion);
        }
    }

    /// Without white space at the start.
    pub fn trim_start(&self) -> Text {
        self.slice(self.string.len() - self.string.trim_start().len()..self.string.len())
    }

    /// Without white space at the end.
    pub fn trim_end(&self) -> Text {
        self.slice(0..self.string.trim_end().len())
    }

    /// The lines that are not blank, without their line ends.
    pub fn lines(&self) -> Vec<Text> {
        let (mut lines, mut start) = (Vec::new(), 0);
        for with_end in self.string.split_inclusive('\n') {
            if let Some(line) = with_end.lines().next().filter(|line| !line.trim().is_empty()) {
                lines.push(self.slice(start..start + line.len()));
            }
            start += with_end.len();
        }
        lines
    }

    fn slice(&self, range: Range<usize>) -> Text {
        let cut = |inclusion: &Inclusion| {
            let start = inclusion.in_text.start.max(range.start);
            let end = inclusion.in_text.end.min(range.end);
            (start < end).then(|| Inclusion {
                in_text: start - range.start..end - range.start,
                file: Rc::clone(&inclusion.file),
                start_in_file: inclusion.offset_in_file(start),
            })
        };
        let inclusions = self.inclusions.iter().filter_map(cut).collect();
        Text { string: self.string[range].to_owned(), inclusions }
    }

    /// Refuses the line end that closes a file. Editors add one unasked, so nobody can tell whether
    /// it is to be matched. Only under `(?x)` does it make no difference.
    pub fn check_line_ends(&self) -> Result<()> {
        let is_ambiguous = |inclusion: &&Inclusion| {
            let part = &self.string[inclusion.in_text.clone()];
            inclusion.offset_in_file(inclusion.in_text.end) == inclusion.file.content.len()
                && part.ends_with('\n')
                && !begins_verbose(part)
                && !begins_verbose(&self.string)
        };
        let Some(inclusion) = self.inclusions.iter().find(is_ambiguous) else { return Ok(()) };
        Err(Error::new(
            format!(
                "`{}` ends in a line end, which would be part of the pattern",
                inclusion.file.name
            ),
            "write `include_str!(...).trim()`, and `\\n` where a line end is to be matched; or \
             begin the pattern with `(?x)`",
        ))
    }

    /// Puts the carets of `error` under `place` in this text or, if that came from a file, in the
    /// file. An error without a place names the file that the text begins in.
    pub(super) fn locate(&self, error: Error, place: Option<Range<usize>>) -> Error {
        let start = place.as_ref().map_or(0, |place| place.start);
        let holds_start = |inclusion: &&Inclusion| {
            let is_at_end = start == self.string.len() && start == inclusion.in_text.end;
            inclusion.in_text.contains(&start) || is_at_end
        };
        let Some(inclusion) = self.inclusions.iter().find(holds_start) else {
            return if let Some(place) = place { error.at(&self.string, place) } else { error };
        };
        let (File { name, content }, start) = (&*inclusion.file, inclusion.offset_in_file(start));
        let line = content[..start].split('\n').count();
        let error = error.noting(&format!("in `{name}`, line {line}"));
        let Some(place) = place else { return error };
        error.at(content, start..inclusion.offset_in_file(place.end.min(inclusion.in_text.end)))
    }
}

impl Inclusion {
    fn offset_in_file(&self, offset_in_text: usize) -> usize {
        self.start_in_file + (offset_in_text - self.in_text.start)
    }
}

/// Whether a pattern begins with flags that turn `x` on for all of it, as `(?x)` and `(?ix-u)` do.
fn begins_verbose(pattern: &str) -> bool {
    let Some(rest) = pattern.strip_prefix("(?") else { return false };
    let end = rest.find(|c: char| !c.is_ascii_alphabetic() && c != '-').unwrap_or(rest.len());
    let turned_on = rest[..end].split('-').next().unwrap_or_default();
    turned_on.contains('x') && rest[end..].starts_with(')')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(content: &str) -> Text {
        Text::from_file("f.re", content.as_bytes()).unwrap()
    }

    fn joined(before: &str, middle: Text, after: &str) -> Text {
        let mut text = Text::from(before.to_owned());
        text.push(middle);
        text.push(Text::from(after.to_owned()));
        text
    }

    #[test]
    fn blank_lines_are_passed_over_and_other_white_space_is_kept() {
        let lines = joined("a\r\n", file("\n \t\n b \n"), "c").lines();
        assert!(lines.iter().map(Text::as_str).eq(["a", " b ", "c"]));
    }

    #[test]
    fn a_place_is_traced_through_trimming_joining_and_splitting() {
        let text = joined("x\n^", file("\n\n  a(b\n").trim_start().trim_end(), "$");
        let error = text.lines()[1].locate(Error::new("cause", "remedy"), Some(2..3));
        let expected = "cause (in `f.re`, line 3)\n  line 3:   a(b\n             ^\nhelp: remedy";
        assert_eq!(error.to_string(), expected);
    }

    #[test]
    fn the_last_line_end_of_a_file_is_refused_wherever_it_would_count() {
        for text in
            [file("a\n"), joined("^", file("a\r\n"), "$"), file("(?x:a)\n"), file("(?-x)\n")]
        {
            assert!(text.check_line_ends().is_err(), "{text:?}");
        }
        for text in [
            file("a\nb"),
            file("(?ix)a\n"),
            joined("(?x)", file("a\n"), ""),
            joined("^", file("(?x)a\n"), "$"),
            joined("", file("a\n").trim_end(), "\n"),
        ] {
            assert_eq!(text.check_line_ends(), Ok(()));
        }
    }
}
