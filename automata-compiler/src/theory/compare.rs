//! Equivalence: two machines are equal if their product accepts nothing that just one of them does.

use super::Machine;
use crate::alphabet::Alphabet;
use crate::error::Result;
use crate::language::{Formula, Languages};
use crate::syntax::{Expr, Sets};

/// An input that one of two machines accepts and the other rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The input. It is UTF-8 unless one of the machines reads raw bytes.
    pub input: Vec<u8>,
    /// Whether the first machine is the one that accepts it.
    pub first_accepts: bool,
}

impl Machine {
    /// A shortest input on which the machines differ, or `None` if they are equivalent. They may
    /// have different alphabets: a machine rejects a symbol that it does not know.
    ///
    /// ```
    /// use automata_compiler::{Options, Syntax, theory::Machine};
    ///
    /// let star = Machine::parse("(a+b)*", &Options::default())?;
    /// let class = Machine::parse("[a-c]*", &Options::new(Syntax::Rust))?;
    /// let found = star.counterexample(&class)?.unwrap();
    /// assert_eq!((&found.input[..], found.first_accepts), (&b"c"[..], false));
    /// # Ok::<(), automata_compiler::Error>(())
    /// ```
    pub fn counterexample(&self, other: &Machine) -> Result<Option<Counterexample>> {
        let mut sets = Sets::default();
        let mut exprs =
            [self, other].map(|machine| Expr::Graph(Box::new(machine.graph(&mut sets))));
        let alphabet = Alphabet::new(&mut exprs, &mut sets, self.limits)?;
        let languages = Languages { exprs: exprs.into(), alphabet };

        let first = languages.dfa(&Formula::Pattern(0), &mut self.limits.budget())?;
        let second = languages.dfa(&Formula::Pattern(1), &mut other.limits.budget())?;
        let differing = first.product(&second, |a, b| a != b, &mut self.limits.budget())?;
        Ok(differing.shortest_accepted().map(|classes| {
            let input = languages.alphabet.example_input(&classes);
            Counterexample { first_accepts: self.accepts(&input), input }
        }))
    }
}
