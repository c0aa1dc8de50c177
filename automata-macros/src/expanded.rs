//! The patterns of a call as the compiler reads them, and the way back from its errors to the
//! user's tokens.

use automata_compiler::Error;
use automata_compiler::internal::{Expansion, Fragments};
use proc_macro2::Span;

use crate::dependencies::Dependencies;
use crate::fragments::Definitions;
use crate::literal::Written;
use crate::options::Settings;

/// Patterns with their fragments written out.
pub struct Expanded {
    patterns: Vec<(Expansion, Span)>,
    fragments: Fragments,
    definitions: Definitions,
    /// Those of the patterns and of the options.
    pub dependencies: Dependencies,
}

impl Expanded {
    pub fn new(
        written: Vec<Written>,
        mut dependencies: Dependencies,
        settings: &Settings,
    ) -> syn::Result<Expanded> {
        dependencies.extend(&settings.dependencies);
        let definitions = settings.fragments.clone();
        let mut fragments = definitions.check(&settings.options)?;
        let expand = |Written { text, span }| match fragments.expand(text) {
            Ok(expansion) => Ok((expansion, span)),
            Err(fault) => Err(definitions.blame(fault, span)),
        };
        let patterns = written.into_iter().map(expand).collect::<syn::Result<_>>()?;
        Ok(Expanded { patterns, fragments, definitions, dependencies })
    }

    pub fn texts(&self) -> Vec<&str> {
        self.patterns.iter().map(|(expansion, _)| expansion.as_str()).collect()
    }

    /// Points a compiler error at the pattern or the fragment that caused it.
    pub fn blame(&self, error: Error) -> syn::Error {
        match error.pattern().or((self.patterns.len() == 1).then_some(0)) {
            Some(index) => {
                let (expansion, span) = &self.patterns[index];
                self.definitions.blame(self.fragments.trace(expansion, error), *span)
            }
            None => syn::Error::new(Span::call_site(), error),
        }
    }
}
