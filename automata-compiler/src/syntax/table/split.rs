//! Cuts a table into lines, and a line into cells.
//!
//! Quotes only protect separators, as in CSV, because spreadsheets add and drop them at will. What
//! takes a character's meaning away is a backslash, and those stay in the cell's text.

use std::ops::Range;

use super::cell::{self, Marks, Scanner};
use super::markup::{self, Dialect, Emphasis};

/// A line without its comment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    text: &'a str,
    offset: usize,
    pub dialect: Dialect,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    /// Without markup, and without the quotes and the white space around it.
    pub text: String,
    pub emphasis: Vec<Emphasis>,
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
pub(super) fn lines(text: &str, dialect: Dialect) -> Vec<Line<'_>> {
    let body = text.trim_start_matches('\u{FEFF}');
    let mut offset = text.len() - body.len();
    let is_quoted = |line: &str| line.trim_start().chars().next().is_none_or(|c| c == '>');
    let is_block_quote = dialect != Dialect::Plain && body.lines().all(is_quoted);
    let mut lines = Vec::new();
    for line in body.split(['\n', '\r']) {
        let starts_word =
            |&at: &usize| line[..at].chars().next_back().is_none_or(char::is_whitespace);
        let comment = line.match_indices("//").map(|found| found.0).find(starts_word);
        let mut content = 0..comment.unwrap_or(line.len());
        if is_block_quote {
            content.start =
                content.end - line[content.clone()].trim_start_matches(['>', ' ']).len();
        }
        if dialect == Dialect::Latex {
            content = latex_row(line, content);
        }
        let text = &line[content.clone()];
        if !is_decoration(text) {
            lines.push(Line { text, offset: offset + content.start, dialect });
        }
        offset += line.len() + 1;
    }
    lines
}

/// The part of `content` that holds cells: no rules, and nothing from the closing `\\` on.
fn latex_row(line: &str, content: Range<usize>) -> Range<usize> {
    let mut row = line[content.clone()].trim_start();
    while let Some(rest) = row.strip_prefix("\\hline") {
        row = rest.trim_start();
    }
    let start = content.end - row.len();
    let end = row.rfind("\\\\").filter(|&at| !row[at..].contains('&')).or(row.find("\\end{"));
    // A line without a column is `\begin`, a rule or a caption.
    start..start + if row.contains('&') { end.unwrap_or(row.len()) } else { 0 }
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
        let candidates = if self.dialect == Dialect::Latex { "&" } else { "|;\t," };
        let present = candidates.chars().filter(move |&c| self.text.contains(c));
        present.map(Separator::Char).chain([Separator::Space])
    }

    /// The marks that the line would have as a row, whatever its separator.
    pub fn marks(self) -> Marks {
        let mut marks = Marks::default();
        if self.dialect != Dialect::Plain {
            // Markup can only be stripped from whole cells.
            return self.separators().next().map_or(marks, |likeliest| self.row(likeliest).marks);
        }
        let mut words = self.text.split(|c: char| c.is_whitespace() || ",;|\"".contains(c));
        words.find(|word| !marks.strip(word).is_empty());
        marks
    }

    /// The cells of a header, in which brackets are symbols and do not group.
    pub fn header(self, separator: Separator) -> Vec<Cell> {
        // In a class, `$`, `*` and `_` are members.
        let strip =
            |cell: Cell| if cell.text.starts_with('[') { cell } else { self.stripped(cell) };
        self.cells(separator, false).into_iter().map(strip).collect()
    }

    /// Reads the line as a row. Its marks may stand apart from the name, in cells of their own.
    pub fn row(self, separator: Separator) -> Row {
        let mut marks = Marks::default();
        let is_plain = self.dialect == Dialect::Plain;
        let mut cells = self.cells(separator, true).into_iter().map(|cell| {
            let cell = self.stripped(cell);
            if is_plain { cell } else { Cell { text: cell::with_plain_marks(&cell.text), ..cell } }
        });
        let strip = if is_plain { Marks::strip } else { Marks::strip_with_words };
        let named = cells.find_map(|cell| {
            let text = strip(&mut marks, &cell.text).to_owned();
            (!text.is_empty()).then_some(Cell { text, ..cell })
        });
        let name = named.unwrap_or(Cell { place: self.place(), ..Cell::default() });
        Row { marks, name, cells: cells.collect(), place: self.place() }
    }

    fn stripped(self, cell: Cell) -> Cell {
        if self.dialect == Dialect::Plain {
            return cell;
        }
        let (text, emphasis) = markup::strip(&cell.text, self.dialect);
        Cell { text, emphasis, ..cell }
    }

    fn cells(self, separator: Separator, brackets_group: bool) -> Vec<Cell> {
        let separates = |c: char| match separator {
            Separator::Char(separator) => c == separator,
            Separator::Space => c.is_whitespace(),
        };
        // Bars and tabs end a cell even inside a formula or a code span, as they do in Markdown.
        let spans_group =
            self.dialect == Dialect::Markdown && !matches!(separator, Separator::Char('|' | '\t'));
        let mut cells = Vec::new();
        let mut start = 0;
        loop {
            let rest =
                self.text[start..].trim_start_matches(|c: char| c.is_whitespace() && !separates(c));
            start = self.text.len() - rest.len();
            let (text, len) = quoted(rest, separates).unwrap_or_else(|| {
                let mut span: Option<char> = None;
                let end = Scanner::new(rest, brackets_group).find(|&(at, c)| {
                    let is_delimiter = spans_group && matches!(c, '$' | '`');
                    if is_delimiter && span.take_if(|open| *open == c).is_none() {
                        span = span.or(rest[at + 1..].contains(c).then_some(c));
                    }
                    span.is_none() && separates(c)
                });
                let len = end.map_or(rest.len(), |(at, _)| at);
                (rest[..len].to_owned(), len)
            });
            cells.push(Cell {
                text: text.trim().to_owned(),
                emphasis: Vec::new(),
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
