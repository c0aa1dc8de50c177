//! The transition table.

use automata_runtime::layout::{Columns, Packed, Table};

use super::columns::{SymbolMap, number_columns};
use super::{Arena, Plan, Writer, bits_for};
use crate::alphabet::{Alphabet, Class};
use crate::dfa::{Dfa, Interner, StateId};
use crate::error::Result;

/// A DFA in which classes with equal columns are one. Minimizing often makes some equal.
pub(super) struct Matrix {
    pub dfa: Dfa,
    pub symbols: SymbolMap,
    /// A class of each column.
    classes: Vec<Class>,
}

impl Matrix {
    pub fn new(dfa: Dfa, alphabet: &Alphabet) -> Matrix {
        let mut signatures: Vec<Vec<u32>> = vec![Vec::new(); alphabet.len()];
        for state in dfa.states() {
            for &(class, target) in dfa.edges(state) {
                if let Some(signature) = signatures.get_mut(class as usize) {
                    signature.extend_from_slice(&[state, target]);
                }
            }
        }
        let mut distinct = Interner::new();
        let groups: Vec<u32> =
            signatures.iter().map(|signature| distinct.intern(signature)).collect();
        let (column_of_class, count) = number_columns(alphabet, &groups);
        let mut classes = vec![0; count];
        (0..).zip(&column_of_class).for_each(|(class, &column)| classes[column as usize] = class);
        Matrix { dfa, symbols: SymbolMap::new(alphabet, &column_of_class), classes }
    }

    pub fn width(&self) -> usize {
        self.classes.len()
    }

    pub fn next(&self, state: StateId, column: u32) -> StateId {
        self.dfa.next(state, self.classes[column as usize])
    }

    /// The table with a map in front.
    pub fn table<'a>(&self, plan: Plan<'a>) -> Result<Table<'a>> {
        let mut column_of: Vec<Option<usize>> =
            vec![None; self.classes.iter().max().map_or(0, |&last| last as usize + 1)];
        for (column, &class) in self.classes.iter().enumerate() {
            column_of[class as usize] = Some(column);
        }
        let cells = cells(&self.dfa, &column_of, plan)?;
        let states = self.dfa.len() as u32;
        Ok(Table { columns: self.symbols.layout(states, plan), cells, states })
    }

    /// The table with a column for each byte, for a DFA over bytes with at most 256 states.
    pub fn direct_table<'a>(&self, arena: &'a Arena) -> Table<'a> {
        let columns = self.symbols.single_bytes();
        let row = |state: StateId| {
            let targets: Vec<u8> =
                (0..self.width() as u32).map(|column| self.next(state, column) as u8).collect();
            columns.iter().map(move |&column| targets[column as usize])
        };
        let cells =
            Writer { bytes: self.dfa.states().flat_map(row).collect(), bits: 8 }.finish(arena);
        Table { columns: Columns::Direct, cells, states: self.dfa.len() as u32 }
    }
}

/// The cells of a table, in which each class has the column that `column_of` gives, if any.
pub(super) fn cells<'a>(
    dfa: &Dfa,
    column_of: &[Option<usize>],
    plan: Plan<'a>,
) -> Result<Packed<'a>> {
    let (states, columns) = (dfa.len(), column_of.iter().flatten().count());
    let bits = bits_for(states as u32 - 1).max(8);
    plan.limits.check_tables(states.saturating_mul(columns * usize::from(bits / 8)))?;
    let mut cells = Writer::new(states * columns, bits);
    for state in dfa.states() {
        let mut edges = dfa.edges(state);
        while let &[(class, target), ref rest @ ..] = edges {
            edges = rest;
            if (class as usize) < column_of.len()
                && let Some(column) = column_of[class as usize]
            {
                cells.set(column * states + state as usize, target);
            }
        }
    }
    Ok(cells.finish(plan.arena))
}
