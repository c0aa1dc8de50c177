//! Transition tables, as people type them and as spreadsheets save them.
//!
//! `split` cuts lines into cells, `header` finds the header and its symbols, and `cell` reads names
//! and sets. This module checks the rows against each other. The form is forgiving and the content
//! is not: whatever could mean two machines is an error.

mod cell;
mod header;
mod split;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

pub(crate) use cell::escape_name;
use header::Header;
pub(crate) use header::{Disjoint, escape_symbol, parse_class};
use split::{Cell, Row};

use super::{Expr, Graph, Node, Parser, SetId, Sets, SymbolSet};
use crate::error::{Error, Result};

#[derive(Debug)]
pub(crate) struct Table {
    /// The symbols of each column but ε's, which the edges refer to by position.
    pub columns: Vec<SymbolSet>,
    pub names: Vec<String>,
    pub nodes: Vec<Node>,
    pub start: usize,
}

pub(super) fn parse(parser: &mut Parser<'_>, text: &str) -> Result<Expr> {
    let Table { columns, nodes, start, .. } = read(text)?;
    let labels = columns.into_iter().map(|set| Expr::Symbol(parser.sets.intern(set))).collect();
    Ok(Expr::Graph(Box::new(Graph { labels, nodes, start })))
}

/// All strings over the headers' symbols, which are the only sets that tables intern.
pub(super) fn universe(sets: &Sets) -> Expr {
    let columns = (0..sets.all().len() as u32).map(|id| Expr::Symbol(SetId(id)));
    Expr::union(columns.collect()).repeat(0, None)
}

pub(crate) fn read(text: &str) -> Result<Table> {
    let lines = split::lines(text);
    let Some(header) = Header::find(&lines) else {
        let remedy = "write the symbols on one line, and below it a row for each state";
        let error = Error::new("a table needs a header and a row", remedy);
        return Err(error.at(text, lines.first().map_or(0..0, |line| line.place())));
    };
    let rows: Vec<Row> = lines[header.line + 1..].iter().map(|l| l.row(header.separator)).collect();

    let mut reader = Reader { text, header: &header, states: HashMap::new() };
    let start = reader.start(&rows)?;
    let symbols = header.symbols(text)?;
    let names = rows.iter().map(|row| reader.declare(row)).collect::<Result<_>>()?;
    reader.refuse_row_as_header()?;
    let nodes = rows.iter().map(|row| reader.node(row, &symbols)).collect::<Result<_>>()?;
    Ok(Table { columns: symbols.into_iter().flatten().collect(), names, nodes, start })
}

struct Reader<'a> {
    text: &'a str,
    header: &'a Header,
    /// The number of each state. The key is a set, since the subset construction names rows so.
    states: HashMap<Vec<String>, usize>,
}

impl Reader<'_> {
    /// Checks the shape of a row, numbers its state and returns its name.
    fn declare(&mut self, row: &Row) -> Result<String> {
        if row.name.text.is_empty() {
            return Err(self.blame(&row.name, "this row has no state", "write its name first"));
        } else if row.marks.arrows > 1 || row.marks.stars > 1 {
            let remedy = "write `->` once for the start and `*` once for an accepting state";
            return Err(self.blame(&row.name, "this state has the same mark twice", remedy));
        }
        let key = self.names(&row.name)?;
        if !self.header.fits(row) {
            return Err(self.misfit(row));
        }
        let name = cell::set_name(&key);
        let number = self.states.len();
        if self.states.insert(key, number).is_some() {
            let cause = format!("the state {} has a row already", quote(&name));
            let remedy = "merge the two rows, with a set such as `{p,q}` where they differ";
            return Err(self.blame(&row.name, cause, remedy));
        }
        Ok(name)
    }

    fn misfit(&self, row: &Row) -> Error {
        // An open bracket swallows the cells after it, and is the better thing to report.
        if let Some(Err(error)) = row.cells.last().map(|cell| self.names(cell)) {
            return error;
        }
        let columns = self.header.columns.len();
        let cells = row.filled().max(row.cells.len().min(columns));
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let cause = format!(
            "the row of {} has {cells} cell{}, but the header has {columns} column{} of symbols",
            quote(&row.name.text),
            plural(cells),
            plural(columns),
        );
        let remedy = "write one cell for each symbol, `-` for no move and `{p,q}` for several; \
                      put `//` before a line that is no row";
        Error::new(cause, remedy).at(self.text, row.place.clone())
    }

    /// When the real header is missing or malformed, a row such as `A B C` would pass for one.
    fn refuse_row_as_header(&self) -> Result<()> {
        let Some(corner) = &self.header.corner else { return Ok(()) };
        let word = corner.text.to_lowercase();
        let is_numeric = self.header.columns.iter().all(|cell| cell.text.parse::<u8>().is_ok());
        let is_customary =
            word.starts_with(['δ', '∂']) || word.contains("state") || (word == "q" && is_numeric);
        let is_move = |cell: &Cell| {
            let is_state =
                |names: Vec<String>| names.is_empty() || self.states.contains_key(&names);
            cell.text == corner.text || cell::names(&cell.text).is_ok_and(is_state)
        };
        if is_customary || !self.header.columns.iter().all(is_move) {
            return Ok(());
        }
        let remedy = "if it is the header, write `δ` in its corner; if not, put a header above it, \
                      with one character for each symbol";
        Err(self.blame(corner, "this line could be the header or the row of a state", remedy))
    }

    fn start(&self, rows: &[Row]) -> Result<usize> {
        let mut starts = (0..rows.len()).filter(|&index| rows[index].marks.arrows > 0);
        match (starts.next(), starts.next()) {
            (Some(start), None) => Ok(start),
            (None, _) => {
                let remedy = "put `->` before the name of the start state, in the first column";
                Err(self.blame(&rows[0].name, "no state is marked as the start", remedy))
            }
            (_, Some(second)) => {
                let remedy = "keep one `->`, or add a start state with an ε-move to each";
                Err(self.blame(&rows[second].name, "a second state is marked as the start", remedy))
            }
        }
    }

    fn node(&self, row: &Row, symbols: &[Option<SymbolSet>]) -> Result<Node> {
        let mut edges = Vec::new();
        let mut labels = 0..;
        for (cell, symbols) in row.cells.iter().zip(symbols) {
            let label = symbols.as_ref().and_then(|_| labels.next());
            let names = self.names(cell)?;
            match self.states.get(&names) {
                // A row named `∅` is a dead state, which no ε-move leads to.
                Some(_) if names.is_empty() && label.is_none() => {}
                Some(&target) => edges.push((label, target)),
                None => {
                    for name in names {
                        edges.push((label, self.state(name, cell)?));
                    }
                }
            }
        }
        Ok(Node { accepting: row.marks.stars > 0, edges })
    }

    fn state(&self, name: String, cell: &Cell) -> Result<usize> {
        self.states.get(std::slice::from_ref(&name)).copied().ok_or_else(|| {
            let cause = format!("the state {} has no row", quote(&name));
            self.blame(cell, cause, "add its row, correct the name, or write `-` for no move")
        })
    }

    fn names(&self, cell: &Cell) -> Result<Vec<String>> {
        cell::names(&cell.text).map_err(|error| error.at(self.text, cell.place.clone()))
    }

    fn blame(&self, cell: &Cell, cause: impl Into<String>, remedy: &str) -> Error {
        Error::new(cause, remedy).at(self.text, cell.place.clone())
    }
}

/// The user's text for a message: short, and with its invisible characters shown.
pub(crate) fn quote(text: &str) -> String {
    let show = |c: char| match c {
        '"' | '\'' | '\\' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    let mut chars = text.chars();
    let shown: String = chars.by_ref().take(40).map(show).collect();
    format!("`{shown}{}`", if chars.next().is_some() { "…" } else { "" })
}
