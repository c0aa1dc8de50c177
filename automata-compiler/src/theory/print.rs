//! Prints a machine in table notation, with the set that each state stands for as a comment.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::{Class, Machine};
use crate::syntax::table::{escape_name, escape_symbol};

/// One huge class or set must not push every row of its column aside.
const WIDEST_PADDING: usize = 32;

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut columns: Vec<Option<usize>> = (0..self.classes.len()).map(Some).collect();
        // A header needs a column, even when there are no symbols.
        if self.has_epsilon() || columns.is_empty() {
            columns.push(None);
        }
        let has_sets = !self.is_deterministic();
        let names: Vec<String> =
            self.states.iter().map(|s| escape_name(&s.name, has_sets)).collect();
        let marks_width = 2 + usize::from(self.states[self.start].accepting);

        let header = || {
            let symbol =
                |class: &Option<usize>| class.map_or("ε".into(), |c| heading(&self.classes[c]));
            [format!("{:marks_width$}δ", "")]
                .into_iter()
                .chain(columns.iter().map(symbol))
                .collect()
        };
        let row = |id: usize| -> Vec<String> {
            let state = &self.states[id];
            let cell = |&class: &Option<usize>| {
                let targets: Vec<&str> = state.targets(class).map(|to| &*names[to]).collect();
                match targets[..] {
                    [] => "∅".to_owned(),
                    [only] if !has_sets => only.to_owned(),
                    _ => format!("{{{}}}", targets.join(",")),
                }
            };
            let arrow = if id == self.start { "->" } else { "" };
            let marks = format!("{arrow}{}", if state.accepting { "*" } else { "" });
            let mut cells = vec![format!("{marks:>marks_width$}{}", names[id])];
            cells.extend(columns.iter().map(cell));
            let subset: Vec<String> =
                self.subset(id).into_iter().map(|name| escape_name(name, false)).collect();
            cells.extend((!subset.is_empty()).then(|| format!("// {{{}}}", subset.join(","))));
            cells
        };

        // The rows are made twice, since the table can be far larger than the machine.
        let rows = || std::iter::once_with(header).chain((0..self.states.len()).map(row));
        let mut widths = vec![0; columns.len() + 2];
        for cells in rows() {
            for (width, cell) in widths.iter_mut().zip(&cells) {
                *width = cell.width().min(WIDEST_PADDING).max(*width);
            }
        }
        for cells in rows() {
            let mut padding = 0;
            for (cell, width) in cells.iter().zip(&widths) {
                write!(f, "{:padding$}{cell}", "")?;
                padding = width.saturating_sub(cell.width()) + 2;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

fn heading(class: &Class) -> String {
    let text = class.to_string();
    text.parse().map_or(text, escape_symbol)
}
