//! Cuts a table into lines, and a line into cells.
//!
//! Quotes only protect separators, as in CSV, because spreadsheets add and drop them at will. What
//! takes a character's meaning away is a backslash, and those stay in the cell's text.

use std::ops::Range;

use super::cell::{Marks, Scanner};

/// A line without its comment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    text: &'a str,
    offset: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Cell {
    /// Without the quotes and the white space around it.
    pub text: String,
    pub place: Range<usize>,
}

/// A line read as the row of a state.
#[derive(Debug)]
pub(super) struct Row {
    pub marks: Marks,
    pub name: Cell,
    pub cells: Vec<Cell>,
    pub place: Range<usize>,
}

impl Row {
    /// The number of cells up to the last that is not blank.
    pub fn filled(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// Each one ends a cell, so a cell may be blank.
    Char(char),
    /// Any run of white space. A bar that stands alone is only a ruled line.
    Space,
}

/// The lines that hold something other than separators and rules.
pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let body = text.trim_start_matches('\u{FEFF}');
    let mut offset = text.len() - body.len();
    let mut lines = Vec::new();
    for line in body.split(['\n', '\r']) {
        let starts_word =
            |&at: &usize| line[..at].chars().next_back().is_none_or(char::is_whitespace);
        let comment = line.match_indices("//").map(|found| found.0).find(starts_word);
        let text = &line[..comment.unwrap_or(line.len())];
        if !is_decoration(text) {
            lines.push(Line { text, offset });
        }
        offset += line.len() + 1;
    }
    lines
}

fn is_decoration(line: &str) -> bool {
    let only = |allowed: &str| line.chars().all(|c| c.is_whitespace() || allowed.contains(c));
    // A header may be just `+ -`, so a rule needs a longer stroke or Markdown's bars.
    let has_stroke = ["--", "==", "──"].iter().any(|stroke| line.contains(stroke));
    only(",;|\"\u{1A}")
        || (has_stroke && only("-=+|:─┼"))
        || (line.contains('|') && only("-|:"))
        || line.trim_start().starts_with("```")
}

impl Line<'_> {
    pub fn place(self) -> Range<usize> {
        self.place_of(0..self.text.len())
    }

    /// The separators that this line could be using, the likeliest first.
    pub fn separators(self) -> impl Iterator<Item = Separator> {
        let present = ['|', ';', '\t', ','].into_iter().filter(move |&c| self.text.contains(c));
        present.map(Separator::Char).chain([Separator::Space])
    }

    /// The marks that the line would have as a row, whatever its separator.
    pub fn marks(self) -> Marks {
        let mut marks = Marks::default();
        let mut words = self.text.split(|c: char| c.is_whitespace() || ",;|\"".contains(c));
        words.find(|word| !marks.strip(word).is_empty());
        marks
    }

    /// The cells of a header, in which brackets are symbols and do not group.
    pub fn header(self, separator: Separator) -> Vec<Cell> {
        self.cells(separator, false)
    }

    /// Reads the line as a row. Its marks may stand apart from the name, in cells of their own.
    pub fn row(self, separator: Separator) -> Row {
        let mut marks = Marks::default();
        let mut cells = self.cells(separator, true).into_iter();
        let named = cells.find_map(|cell| {
            let text = marks.strip(&cell.text).to_owned();
            (!text.is_empty()).then_some(Cell { text, ..cell })
        });
        let name = named.unwrap_or(Cell { text: String::new(), place: self.place() });
        Row { marks, name, cells: cells.collect(), place: self.place() }
    }

    fn cells(self, separator: Separator, brackets_group: bool) -> Vec<Cell> {
        let separates = |c: char| match separator {
            Separator::Char(separator) => c == separator,
            Separator::Space => c.is_whitespace(),
        };
        let mut cells = Vec::new();
        let mut start = 0;
        loop {
            let rest =
                self.text[start..].trim_start_matches(|c: char| c.is_whitespace() && !separates(c));
            start = self.text.len() - rest.len();
            let (text, len) = quoted(rest, separates).unwrap_or_else(|| {
                let end = Scanner::new(rest, brackets_group).find(|&(_, c)| separates(c));
                let len = end.map_or(rest.len(), |(at, _)| at);
                (rest[..len].to_owned(), len)
            });
            cells.push(Cell {
                text: text.trim().to_owned(),
                place: self.place_of(start..start + len),
            });
            match rest[len..].chars().next() {
                Some(separator) => start += len + separator.len_utf8(),
                None => break,
            }
        }
        if separator == Separator::Space {
            cells.retain(|cell| !cell.place.is_empty() && !matches!(&*cell.text, "|" | "||"));
        } else if separator == Separator::Char('|') && self.text.trim_start().starts_with('|') {
            // Markdown's closing bar ends the last cell, and does not begin a blank one.
            cells.pop_if(|cell| cell.text.is_empty());
        }
        cells
    }

    /// The place in the whole table of a part of this line, without white space around it.
    fn place_of(self, part: Range<usize>) -> Range<usize> {
        let text = self.text[part.clone()].trim_end();
        let end = self.offset + part.start + text.len();
        end - text.trim_start().len()..end
    }
}

/// The content and the length of a quoted cell at the start of `text`. A quote that is not closed
/// at the end of a cell is an ordinary character.
fn quoted(text: &str, separates: impl Fn(char) -> bool) -> Option<(String, usize)> {
    let mut content = String::new();
    let mut rest = text.strip_prefix('"')?;
    loop {
        let (part, after) = rest.split_once('"')?;
        content.push_str(part);
        rest = after;
        match after.strip_prefix('"') {
            Some(after_doubled) => rest = after_doubled,
            None => break,
        }
        content.push('"');
    }
    let rest = rest.trim_start_matches(|c: char| c.is_whitespace() && !separates(c));
    rest.chars().next().is_none_or(separates).then(|| (content, text.len() - rest.len()))
}
