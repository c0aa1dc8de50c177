//! Reads the definitions of fragments: `{ name = pattern, ... }`.

use automata_compiler::Options;
use automata_compiler::internal::{Fault, Fragments};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::quote;
use syn::Token;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};

use crate::dependencies::Dependencies;
use crate::literal::{self, Written};
use crate::tokens::{comma, group, is_at_end, mistake, punct, skip_doc_comments};

/// The fragments that one call has been given.
#[derive(Clone, Default)]
pub struct Definitions {
    all: Vec<(String, Written)>,
    /// All definitions as they were written, each followed by a comma.
    pub tokens: TokenStream,
}

impl Definitions {
    /// Reads more definitions, in braces.
    pub fn read(&mut self, input: ParseStream<'_>, read: &mut Dependencies) -> syn::Result<()> {
        let tokens = group(input, Delimiter::Brace).ok_or_else(|| {
            let remedy =
                "write `with = { name = \"...\" }`, or `with = set` for a set from `fragments!`";
            mistake(input.span(), "expected fragments", remedy)
        })?;
        let lacks_comma =
            tokens.clone().into_iter().last().is_some_and(|last| punct(&last) != Some(','));
        self.tokens.extend(if lacks_comma { quote!(#tokens,) } else { tokens.clone() });
        let definitions = |input: ParseStream<'_>| {
            while !input.is_empty() {
                self.definition(input, read)?;
                comma(input)?;
            }
            Ok(())
        };
        definitions.parse2(tokens)
    }

    fn definition(&mut self, input: ParseStream<'_>, read: &mut Dependencies) -> syn::Result<()> {
        skip_doc_comments(input);
        let span = input.span();
        let (name, equals) = (input.call(Ident::parse_any), input.parse::<Token![=]>());
        let (Ok(name), Ok(_), false) = (name, equals, is_at_end(input)) else {
            return Err(mistake(span, "expected a fragment", "write it as `name = \"pattern\"`"));
        };
        let (name, written) = (name.unraw().to_string(), literal::pattern(input, read)?);
        match self.all.iter().find(|(known, _)| *known == name) {
            None => self.all.push((name, written)),
            // Two sets may both build on a third.
            Some((_, known)) if known.text.as_str() == written.text.as_str() => {}
            Some(_) => {
                let cause = format!("the fragment `{name}` is defined twice, in different ways");
                return Err(mistake(span, &cause, "give each a name of its own"));
            }
        }
        Ok(())
    }

    /// The fragments, checked and ready to be written out.
    pub fn check(&self, options: &Options) -> syn::Result<Fragments> {
        let texts = self.all.iter().map(|(name, written)| (name.clone(), written.text.clone()));
        Fragments::new(texts.collect(), options)
            .map_err(|fault| self.blame(fault, Span::call_site()))
    }

    /// Points `fault` at the fragment that has the mistake, or else at `pattern`.
    pub fn blame(&self, fault: Fault, pattern: Span) -> syn::Error {
        syn::Error::new(fault.fragment.map_or(pattern, |index| self.all[index].1.span), fault.error)
    }
}
