//! The type that a derive is on, and the parts of the expansion that do not depend on its patterns.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Data, DeriveInput, Path};

use super::attribute::{Arguments, Derive, Place, set_once};
use crate::options::Settings;
use crate::tokens::mistake;

/// A type, and what the attributes above it say.
pub struct Target<'a> {
    pub derive: Derive,
    pub item: &'a DeriveInput,
    pub attributes: Vec<Arguments>,
    /// The options of the macros that hold for all patterns.
    pub options: Vec<(Ident, TokenStream)>,
    pub is_text: bool,
    /// The path of the library.
    pub krate: TokenStream,
    /// The path of the module that has all the names for generated code.
    pub private: TokenStream,
}

impl<'a> Target<'a> {
    pub fn read(derive: Derive, item: &'a DeriveInput) -> syn::Result<Target<'a>> {
        let place = match (&item.data, derive) {
            (Data::Enum(_), _) => Place::Enum,
            (Data::Struct(_), Derive::FromRegex) => Place::Struct,
            _ => {
                let kinds = if derive == Derive::Lex { "an enum" } else { "a struct or an enum" };
                let cause = format!("`{derive}` can only be derived for {kinds}");
                let remedy = "write an enum, with a variant for each kind of text";
                return Err(mistake(item.ident.span(), &cause, remedy));
            }
        };
        let attributes = derive.read(&item.attrs, place)?;
        let (mut path, mut options): (Option<&Path>, Vec<_>) = (None, Vec::new());
        for arguments in &attributes {
            arguments.krate.iter().try_for_each(|krate| set_once(&mut path, krate, "crate"))?;
            let shared =
                arguments.options.iter().filter(|(name, _)| !arguments.is_about_pattern(name));
            options.extend(shared.cloned());
        }
        let krate = path.map_or_else(|| quote!(::automata_regex), ToTokens::to_token_stream);
        let (is_text, private) =
            (!attributes.iter().any(|a| a.is_bytes), quote!(#krate::__private::derive));
        Ok(Target { derive, item, attributes, options, is_text, krate, private })
    }

    /// The options for a pattern that has these of its `own`. They replace those of the type, except
    /// that fragments add up.
    pub fn settings(&self, own: &[&(Ident, TokenStream)]) -> syn::Result<Settings> {
        let is_kept = |(name, _): &&(Ident, TokenStream)| {
            name == "with" || own.iter().all(|(other, _)| other != name)
        };
        let all = self.options.iter().filter(is_kept).chain(own.iter().copied());
        let read = |input: ParseStream<'_>| Settings::parse(input, self.derive.macro_options());
        read.parse2(all.map(|(name, value)| quote!(, #name = #value)).collect())
    }

    /// `str` or `[u8]`.
    pub fn haystack(&self) -> TokenStream {
        let private = &self.private;
        if self.is_text { quote!(#private::str) } else { quote!([#private::u8]) }
    }

    /// The path of the macro with this `name` for that kind of haystack.
    pub fn macro_path(&self, name: TokenStream) -> TokenStream {
        let krate = &self.krate;
        if self.is_text { quote!(#krate::#name) } else { quote!(#krate::bytes::#name) }
    }

    /// The declaration of the lifetime `'__input`, which outlives all that the type may borrow for.
    pub fn input_lifetime(&self) -> TokenStream {
        let borrows = self.item.generics.lifetimes().map(|parameter| &parameter.lifetime);
        quote!('__input: #(#borrows +)*)
    }

    /// The head of an `impl` for the type, up to its braces. It is of the trait `of` if there is one,
    /// declares `lifetime` too, and adds `bounds` to the type's own.
    pub fn impl_head(
        &self,
        lifetime: Option<TokenStream>,
        of: Option<TokenStream>,
        bounds: &[TokenStream],
    ) -> TokenStream {
        let DeriveInput { ident, generics, .. } = self.item;
        let (parameters, arguments, clause) = generics.split_for_impl();
        // What stands between the angle brackets, which syn prints without the defaults.
        let parameters: Vec<_> = parameters.into_token_stream().into_iter().collect();
        let parameters = parameters.get(1..parameters.len().saturating_sub(1)).unwrap_or_default();
        let (lifetime, of) = (lifetime.into_iter(), of.into_iter());
        let own = clause.into_iter().flat_map(|clause| &clause.predicates);
        quote! {
            impl<#(#lifetime,)* #(#parameters)*> #(#of for)* #ident #arguments
            where #(#own,)* #(#bounds,)*
        }
    }
}
