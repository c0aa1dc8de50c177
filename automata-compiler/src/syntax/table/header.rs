//! Finds the header among the first lines, and reads its symbols.
//!
//! Nothing says which line is the header, which character separates columns or whether there is a
//! corner cell. The rows settle all three: the header is the first line that, split in some way,
//! has a symbol for each cell of a marked row. The lines above it are a title.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::caption;
use super::cell::is_escapable;
use super::markup::{Dialect, Emphasis};
use super::split::{Cell, Line, Row, Separator};
use crate::error::{Error, Result};
use crate::options::{Options, Syntax};
use crate::syntax::{Expr, Parser, SymbolSet};

/// The header is among this many lines, and is judged by as many marked rows.
const SAMPLE: usize = 16;

const EPSILONS: [&str; 7] = ["ε", "ϵ", "λ", "Λ", "eps", "epsilon", "lambda"];

/// People type these for ε or for "any symbol", so taking them as symbols would be a guess.
const DOUBTFUL: &str = "∈ɛƐΣ∅";

#[derive(Debug)]
pub(super) struct Header {
    /// The index of its line.
    pub line: usize,
    pub separator: Separator,
    pub corner: Option<Cell>,
    pub columns: Vec<Cell>,
}

impl Header {
    /// The likeliest header. If it is wrong, reading it or the rows will say how.
    pub fn find(lines: &[Line<'_>]) -> Option<Header> {
        let mut candidates = Vec::new();
        // The header is above the start, whose row is the last with an arrow: a title may have one.
        let start = lines.iter().rposition(|line| line.marks().arrows > 0);
        let end = start.unwrap_or(lines.len().checked_sub(1)?);
        for (index, line) in lines[..end.min(SAMPLE)].iter().enumerate() {
            let below = &lines[index + 1..];
            let mut sample: Vec<Line<'_>> =
                below.iter().copied().filter(|line| line.marks().any()).take(SAMPLE).collect();
            if sample.is_empty() {
                sample.extend(below.last());
            }
            for separator in line.separators() {
                let rows: Vec<Row> = sample.iter().map(|line| line.row(separator)).collect();
                let header = Header::new(index, *line, separator, &rows);
                let fitting = rows.iter().filter(|row| header.fits(row)).count();
                let symbols = header.columns.iter().filter(|cell| is_symbol(&cell.text)).count();
                let all_symbols = symbols > 0 && symbols == header.columns.len();
                let rank = match (fitting > 0 && !header.columns.is_empty(), all_symbols) {
                    (true, true) => (2, 0),
                    (fits, _) => (usize::from(fits), symbols),
                };
                candidates.push(((Reverse(rank), index, Reverse(fitting)), header));
            }
        }
        candidates.into_iter().min_by_key(|candidate| candidate.0).map(|candidate| candidate.1)
    }

    fn new(index: usize, line: Line<'_>, separator: Separator, rows: &[Row]) -> Header {
        let mut columns = line.header(separator);
        columns.drain(..columns.iter().take_while(|cell| cell.text.is_empty()).count());
        let has_markup = line.dialect != Dialect::Plain;
        if has_markup && separator == Separator::Space {
            caption::remove_repeated_word(&mut columns);
        }
        let is_wider = rows.iter().all(|row| row.cells.len() < columns.len());
        while columns.pop_if(|cell| cell.text.is_empty()).is_some() {}
        let is_wider_than_text = rows.iter().all(|row| row.filled() < columns.len());
        if has_markup {
            caption::remove(&mut columns, is_wider_than_text);
        }

        let first = columns.first().map_or("", |cell| &cell.text);
        let has_corner = match first.chars().next() {
            None => false,
            Some('δ' | 'Δ' | '∂') => true,
            Some(_) if !is_symbol(first) => true,
            Some(_) if columns[0].emphasis.contains(&Emphasis::UnknownCommand) => is_wider,
            // `a b` over rows of one cell has lost a column, but `q b` has a corner.
            Some('q' | 'Q') => is_wider_than_text,
            Some('Σ' | '∑') => is_wider && has_markup,
            Some(c) => is_wider && (c.is_ascii_uppercase() || c == 's'),
        };
        let corner = has_corner.then(|| columns.remove(0));
        Header { line: index, separator, corner, columns }
    }

    /// Whether `row` has a cell for each column, and nothing beyond them.
    pub fn fits(&self, row: &Row) -> bool {
        (row.filled()..=row.cells.len()).contains(&self.columns.len())
    }

    /// The symbols of each column, or `None` for ε. The sets are disjoint.
    pub fn symbols(&self, text: &str) -> Result<Vec<Option<SymbolSet>>> {
        let mut taken = Disjoint::default();
        let mut has_epsilon = false;
        let mut read = |cell: &str| -> Result<Option<SymbolSet>> {
            if !is_epsilon(cell) {
                let set = column(cell)?;
                taken.add(&set)?;
                Ok(Some(set))
            } else if std::mem::replace(&mut has_epsilon, true) {
                Err(Error::new("ε heads a column twice", "merge the two columns"))
            } else {
                Ok(None)
            }
        };
        let located = |cell: &Cell| read(&cell.text).map_err(|e| e.at(text, cell.place.clone()));
        self.columns.iter().map(located).collect()
    }
}

pub(super) fn is_epsilon(text: &str) -> bool {
    EPSILONS.iter().any(|spelling| spelling.eq_ignore_ascii_case(text))
}

/// Whether `text` has the form of a column's heading.
pub(super) fn is_symbol(text: &str) -> bool {
    text.chars().count() == 1 || is_epsilon(text) || looks_like_class(text)
}

fn looks_like_class(text: &str) -> bool {
    text.starts_with(['[', '\\']) || text.starts_with("(?-u:")
}

fn column(text: &str) -> Result<SymbolSet> {
    let mut chars = text.chars();
    match (chars.next(), chars.next(), chars.next()) {
        (None, ..) => Err(Error::new("this column has no symbol", "write `\\x20` for a space")),
        (Some(c), None, _) if DOUBTFUL.contains(c) => Err(Error::new(
            format!("`{c}` over a column is ambiguous"),
            format!("write `ε` for moves that read nothing, or `\\{c}` for the symbol"),
        )),
        (Some('\\'), Some(c), None) if is_escapable(c) => parse_class(&c.to_string()),
        _ => parse_class(text),
    }
}

/// Reads one character as itself, and anything longer as a class in Rust syntax.
pub(crate) fn parse_class(text: &str) -> Result<SymbolSet> {
    if let Ok(c) = text.parse::<char>() {
        return Ok(SymbolSet::chars([(c as u32, c as u32)]));
    }
    let options = Options::new(Syntax::Rust);
    let mut parser = Parser::new(&options, false)?;
    match looks_like_class(text).then(|| parser.parse(text)).transpose()? {
        Some(Expr::Symbol(set)) if !parser.sets[set].ranges.is_empty() => {
            Ok(parser.sets[set].clone())
        }
        _ => Err(Error::new(
            format!("{} is not one symbol", super::quote(text)),
            "a symbol is one character, or a class such as `[0-9]`",
        )),
    }
}

/// Spells a symbol so that it reads back as the heading of its column.
pub(crate) fn escape_symbol(symbol: char) -> String {
    let text = symbol.to_string();
    let is_reserved = is_epsilon(&text) || DOUBTFUL.contains(symbol) || "\\\",;|".contains(symbol);
    if is_reserved { format!("\\{symbol}") } else { text }
}

/// Checks that sets of symbols can be the columns of one table.
#[derive(Debug, Default)]
pub(crate) struct Disjoint {
    /// The last symbol of each range so far, by its first.
    ranges: BTreeMap<u32, u32>,
    /// Whether the symbols beyond ASCII are bytes, once there are any.
    raw: Option<bool>,
}

impl Disjoint {
    pub fn add(&mut self, set: &SymbolSet) -> Result<()> {
        if !set.is_ascii() && *self.raw.get_or_insert(set.raw) != set.raw {
            let cause = "the symbols mix raw bytes with characters outside ASCII";
            return Err(Error::new(cause, "write the characters as the bytes of their UTF-8"));
        }
        for &(low, high) in &set.ranges {
            if self.ranges.range(..=high).next_back().is_some_and(|(_, &last)| last >= low) {
                return Err(Error::new("a symbol is listed twice", "give each symbol one column"));
            }
            self.ranges.insert(low, high);
        }
        Ok(())
    }
}
