//! The transition table.

use automata_runtime::layout::{Columns, Table};

use super::columns::{SymbolMap, number_columns};
use super::{Arena, Optimize, Writer, bits_for};
use crate::alphabet::{Alphabet, Class};
use crate::dfa::{Dfa, Interner, StateId};
use crate::error::Result;
use crate::limits::Limits;

/// Where and how to lay tables out.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub arena: &'a Arena,
    pub optimize: Optimize,
    pub limits: Limits,
}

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

    /// The table with a map in front, and the `pseudo` classes as its last columns.
    pub fn table<'a>(&self, pseudo: &[Class], plan: Plan<'a>) -> Result<Table<'a>> {
        let states = self.dfa.len();
        let classes = [&self.classes, pseudo].concat();
        let bits = bits_for(states as u32 - 1).max(8);
        plan.limits.check_tables(states.saturating_mul(classes.len() * usize::from(bits / 8)))?;

        let mut column_of: Vec<Option<usize>> =
            vec![None; classes.iter().max().map_or(0, |&last| last as usize + 1)];
        classes
            .iter()
            .enumerate()
            .for_each(|(column, &class)| column_of[class as usize] = Some(column));
        let mut cells = Writer::new(states * classes.len(), bits);
        for state in self.dfa.states() {
            for &(class, target) in self.dfa.edges(state) {
                if let Some(&Some(column)) = column_of.get(class as usize) {
                    cells.set(column * states + state as usize, target);
                }
            }
        }
        let columns = self.symbols.layout(states as u32, plan.optimize, plan.arena);
        Ok(Table { columns, cells: cells.finish(plan.arena), states: states as u32 })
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
