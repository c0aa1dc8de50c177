//! A field, and the code that converts text to its value. Both derives use it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{GenericArgument, Member, PathArguments, Type};

use super::attribute::{Derive, Place, set_once};
use super::target::Target;
use crate::tokens::{mistake, punct};

pub struct Field<'a> {
    pub member: Member,
    /// Without `r#`, or the position in a tuple.
    pub name: String,
    pub span: Span,
    pub ty: &'a Type,
    /// The `T` of a field whose type is written as `Option<T>`.
    pub inside_option: Option<&'a Type>,
    convert: Option<TokenStream>,
}

/// The text that a field is made from.
pub struct Source<'a> {
    /// An expression that gives an `Option<Part>`.
    pub part: TokenStream,
    pub is_always_set: bool,
    pub is_ascii: bool,
    /// The function that the pattern has for the field, in place of the field's own.
    pub convert: Option<&'a TokenStream>,
}

impl<'a> Field<'a> {
    pub fn read(derive: Derive, index: usize, field: &'a syn::Field) -> syn::Result<Field<'a>> {
        let mut convert = None;
        for function in derive.read(&field.attrs, Place::Field)?.into_iter().flat_map(|a| a.convert)
        {
            set_once(&mut convert, function, "convert")?;
        }
        let ty = &field.ty;
        let (member, name, span) = match &field.ident {
            Some(ident) => (Member::from(ident.clone()), ident.unraw().to_string(), ident.span()),
            None => (Member::from(index), index.to_string(), ty.span()),
        };
        Ok(Field { member, name, span, ty, inside_option: inside_option(ty), convert })
    }

    /// The expression for its value. It returns early if the text does not convert.
    pub fn value(
        &self,
        target: &Target<'_>,
        owner: &str,
        source: Source<'_>,
    ) -> syn::Result<TokenStream> {
        let Source { part, is_always_set, is_ascii, convert } = source;
        let (private, haystack, name) = (&target.private, target.haystack(), &self.name);
        let field = quote!(&#private::Field { owner: #owner, name: #name });
        let (ty, function) =
            (self.inside_option.unwrap_or(self.ty), convert.or(self.convert.as_ref()));
        // Where its group is always set, the function may return the `Option` or what is in it.
        let may_return_option = function.is_some() && self.inside_option.is_some() && is_always_set;
        let optional = if let Some(function) = function {
            // A closure need not say what it takes, so it gets what the input is.
            let is_closure = function.clone().into_iter().take(2).any(|t| punct(&t) == Some('|'));
            let view = if is_closure { haystack.clone() } else { quote!(_) };
            let output = if may_return_option { quote!(_) } else { quote!(#ty) };
            let types = quote!(#is_ascii, #haystack, #view, #output, _);
            quote!(#private::by_function::<#types>(#part, #field, #function)?)
        } else {
            self.check_lifetime(ty)?;
            quote!(#private::by_type::<#is_ascii, #haystack, #ty, _>(#part, #field)?)
        };
        let (whole, plain) = (self.ty, quote!(#private::always_set(#optional)?));
        Ok(match self.inside_option {
            None => plain,
            Some(_) if may_return_option => quote!(<#whole as #private::From<_>>::from(#plain)),
            Some(_) => optional,
        })
    }

    fn check_lifetime(&self, ty: &Type) -> syn::Result<()> {
        if let Type::Reference(reference) = ungrouped(ty)
            && let Some(lifetime) = reference.lifetime.as_ref().filter(|l| l.ident == "static")
        {
            let cause =
                format!("the field `{}` borrows from the input, which is not `'static`", self.name);
            return Err(mistake(
                lifetime.span(),
                &cause,
                "give the type a lifetime parameter, and use that",
            ));
        }
        Ok(())
    }

    /// The bound that its conversion needs, if it is parsed and its type is generic.
    pub fn bound(&self, target: &Target<'_>) -> Option<TokenStream> {
        let (ty, private) = (self.inside_option.unwrap_or(self.ty), &target.private);
        let generics = &target.item.generics;
        let types = generics.type_params().map(|parameter| &parameter.ident);
        let parameters: Vec<&Ident> =
            types.chain(generics.const_params().map(|p| &p.ident)).collect();
        let is_parsed = self.convert.is_none() && !matches!(ungrouped(ty), Type::Reference(_));
        (is_parsed && mentions(ty.to_token_stream(), &parameters))
            .then(|| quote!(#ty: #private::FromStr))
    }
}

/// The type inside any parentheses, which are invisible where `macro_rules!` forwarded it.
fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungrouped(&group.elem),
        Type::Paren(parentheses) => ungrouped(&parentheses.elem),
        _ => ty,
    }
}

fn inside_option(ty: &Type) -> Option<&Type> {
    let Type::Path(ty) = ungrouped(ty) else { return None };
    let last = ty.path.segments.last().filter(|last| last.ident == "Option")?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    if let GenericArgument::Type(inside) = arguments.args.first()? { Some(inside) } else { None }
}

fn mentions(tokens: TokenStream, names: &[&Ident]) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => names.contains(&&ident),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}
