//! Puts a call off until rustc has supplied what a procedural macro cannot find out: the
//! fragments in a named set, and whether a `#[cfg]` holds.
//!
//! The call then expands to itself with one such question answered. Most calls have none.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::buffer::Cursor;
use syn::parse::ParseStream;

use crate::fragment_set::SetReference;
use crate::input::Prelude;
use crate::rules::Condition;

/// A call of one of the procedural macros, read up to the user's arguments.
pub struct Call<'a> {
    name: &'a str,
    start: Cursor<'a>,
    pub prelude: Prelude,
}

impl<'a> Call<'a> {
    pub fn read(name: &'a str, input: ParseStream<'a>) -> syn::Result<Call<'a>> {
        Ok(Call { name, start: input.cursor(), prelude: input.parse()? })
    }

    /// If the arguments in `input` have an open question, takes them and returns what asks it.
    pub fn defer(&self, input: ParseStream<'_>) -> syn::Result<Option<TokenStream>> {
        let expansion = if let Some(set) = SetReference::find(self.start) {
            set.call(&self.callee())
        } else if self.name == "lexer"
            && let Some(Condition { predicate, if_true, if_false }) =
                Condition::find(input.cursor())
        {
            let (callee, prelude) = (self.callee(), between(self.start, input.cursor()));
            quote!({
                #[cfg(#predicate)]
                { #callee! { #prelude #if_true } }
                #[cfg(not(#predicate))]
                { #callee! { #prelude #if_false } }
            })
        } else {
            return Ok(None);
        };
        input.parse::<TokenStream>()?;
        Ok(Some(expansion))
    }

    fn callee(&self) -> TokenStream {
        let (krate, name) = (&self.prelude.krate, format_ident!("{}", self.name));
        quote!(#krate::__private::#name)
    }
}

fn between(mut cursor: Cursor<'_>, end: Cursor<'_>) -> TokenStream {
    let mut tokens = TokenStream::new();
    while cursor != end
        && let Some((token, rest)) = cursor.token_tree()
    {
        tokens.extend([token]);
        cursor = rest;
    }
    tokens
}
