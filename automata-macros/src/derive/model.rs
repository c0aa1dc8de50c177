//! A type and its attributes, in the form that both derives work on.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, Fields};

use super::attribute::{Arguments, Derive, Place};
use super::field::Field;
use super::pattern::Pattern;
use super::target::Target;
use crate::dependencies::Dependencies;
use crate::options::Settings;
use crate::tokens::mistake;

/// All that the attributes of a type say, with every pattern known to be valid.
pub struct Model<'a> {
    pub cases: Vec<Case<'a>>,
    pub skips: Vec<Pattern>,
    /// The options of the whole type.
    pub settings: Settings,
    /// The same as arguments for the macro, each after a comma.
    pub options: TokenStream,
}

/// A struct, or one variant of an enum.
pub struct Case<'a> {
    /// `Self` or `Self::Variant`.
    constructor: TokenStream,
    /// `Struct` or `Enum::Variant`.
    pub name: String,
    pub fields: Vec<Field<'a>>,
    pub is_tuple: bool,
    /// At least one.
    pub patterns: Vec<Pattern>,
}

impl<'a> Model<'a> {
    /// Reads the model of `target`, and returns the items that go before the `impl` blocks, the
    /// bounds on those, and the `bodies` for them.
    ///
    /// After a mistake, the items are the error and the bodies are the `stand_in`. The functions
    /// thus still exist, and their uses add no errors of their own.
    pub fn expand<B>(
        target: &Target<'a>,
        bodies: fn(&Target<'_>, &Model<'_>) -> syn::Result<B>,
        stand_in: B,
    ) -> (TokenStream, Vec<TokenStream>, B) {
        let parts = Model::read(target).and_then(|model| {
            let items = model.dependencies().items(&target.krate);
            Ok((items, model.bounds(target), bodies(target, &model)?))
        });
        parts.unwrap_or_else(|error| (error.into_compile_error(), Vec::new(), stand_in))
    }

    fn read(target: &Target<'a>) -> syn::Result<Model<'a>> {
        let Target { derive, item, .. } = *target;
        let settings = target.settings(&[])?;
        let (mut skips, mut cases) = (Vec::new(), Vec::new());
        for attribute in &target.attributes {
            for skip in &attribute.skips {
                skips.push(Pattern::new(target, skip, attribute)?);
            }
        }
        if let Data::Struct(data) = &item.data {
            cases.push(Case::read(target, None, &data.fields, &target.attributes)?);
        } else if let Data::Enum(data) = &item.data {
            for variant in &data.variants {
                let attributes = derive.read(&variant.attrs, Place::Variant)?;
                cases.push(Case::read(target, Some(&variant.ident), &variant.fields, &attributes)?);
            }
        }
        if cases.is_empty() {
            let cause = format!("`{}` has no variants", item.ident);
            return Err(mistake(item.ident.span(), &cause, "add one, with a pattern"));
        }
        let forwarded = target.options.iter().filter(|(name, _)| name != "with");
        let options = forwarded.map(|(name, value)| quote!(, #name = #value)).collect();
        Ok(Model { cases, skips, settings, options })
    }

    /// The patterns of all cases, in the order written.
    pub fn patterns(&self) -> impl Iterator<Item = (&Case<'a>, &Pattern)> {
        self.cases.iter().flat_map(|case| case.patterns.iter().map(move |pattern| (case, pattern)))
    }

    fn dependencies(&self) -> Dependencies {
        let mut all = Dependencies::default();
        for pattern in self.patterns().map(|(_, pattern)| pattern).chain(&self.skips) {
            all.extend(pattern.dependencies());
        }
        all
    }

    /// The bounds that the conversions of generic fields need.
    fn bounds(&self, target: &Target<'_>) -> Vec<TokenStream> {
        let is_by_field = |case: &&Case<'_>| case.patterns.iter().any(|p| p.convert.is_none());
        let fields = self.cases.iter().filter(is_by_field).flat_map(|case| &case.fields);
        fields.filter_map(|field| field.bound(target)).collect()
    }
}

impl<'a> Case<'a> {
    fn read(
        target: &Target<'a>,
        variant: Option<&Ident>,
        fields: &'a Fields,
        attributes: &[Arguments],
    ) -> syn::Result<Case<'a>> {
        let owner = target.item.ident.unraw();
        let (constructor, name) = match variant {
            Some(variant) => (quote!(Self::#variant), format!("{owner}::{}", variant.unraw())),
            None => (quote!(Self), owner.to_string()),
        };
        let ident = variant.unwrap_or(&target.item.ident);
        let mut patterns = Vec::new();
        for arguments in attributes {
            if let Some(convert) = arguments.convert.as_ref().filter(|_| fields.len() != 1) {
                let cause =
                    format!("`{name}` does not have exactly one field for `convert` to make");
                return Err(mistake(
                    convert.span(),
                    &cause,
                    "put `#[regex(convert = ...)]` on a field",
                ));
            } else if let Some(written) = &arguments.pattern {
                patterns.push(Pattern::new(target, written, arguments)?);
            }
        }
        if patterns.is_empty() {
            let token = if target.derive == Derive::Lex { " or `#[token(\"...\")]`" } else { "" };
            let cause = format!("`{name}` has no pattern, so it can never win");
            return Err(mistake(
                ident.span(),
                &cause,
                &format!("give it `#[regex(\"...\")]`{token}"),
            ));
        }
        let read_field = |(index, field)| Field::read(target.derive, index, field);
        Ok(Case {
            constructor,
            name,
            fields: fields.iter().enumerate().map(read_field).collect::<syn::Result<_>>()?,
            is_tuple: matches!(fields, Fields::Unnamed(_)),
            patterns,
        })
    }

    /// The expression that builds this case from the `values` of its fields.
    pub fn build(&self, target: &Target<'_>, values: &[TokenStream]) -> TokenStream {
        let (Target { private, .. }, constructor) = (target, &self.constructor);
        let members = self.fields.iter().map(|field| &field.member);
        let value = quote!(#private::Ok(#constructor { #(#members: #values),* }));
        if values.is_empty() {
            return value;
        }
        quote!(#private::in_own_frame(#[cfg_attr(not(debug_assertions), inline(always))] || #value))
    }
}
