//! Reads the text of a pattern: a string literal, or `concat!` of literals.
//!
//! Macros expand from the outside in, so `concat!` arrives unexpanded and is worked out here.

use proc_macro2::{Delimiter, Ident};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Lit, Token};

use crate::input::{check_depth, comma, group, mistake};

pub fn string(input: ParseStream<'_>) -> syn::Result<String> {
    let span = input.span();
    match input.parse::<Option<Lit>>()? {
        Some(Lit::Str(literal)) if literal.suffix().is_empty() => Ok(literal.value()),
        Some(_) => Err(mistake(
            span,
            "expected a string literal",
            "write `\"...\"` or `r\"...\"`; a byte is `r\"(?-u)\\xFF\"`",
        )),
        None => concat(input, 0),
    }
}

fn concat(input: ParseStream<'_>, depth: u32) -> syn::Result<String> {
    check_depth(input, depth)?;
    let span = input.span();
    let mut name = None;
    while input.parse::<Option<Token![::]>>()?.is_some() || name.is_none() {
        let Ok(segment) = input.call(Ident::parse_any) else { break };
        name = Some(segment);
    }
    let is_concat = name.is_some_and(|name| name == "concat") && input.parse::<Token![!]>().is_ok();
    let delimiters = [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace];
    let Some(tokens) =
        delimiters.into_iter().filter(|_| is_concat).find_map(|delimiter| group(input, delimiter))
    else {
        let remedy = "a macro cannot see constants, variables or other macros: write the text out, in `concat!` if need be";
        return Err(mistake(span, "expected a string literal", remedy));
    };
    let parts = |input: ParseStream<'_>| {
        let mut text = String::new();
        while !input.is_empty() {
            let span = input.span();
            text += &match input.parse::<Option<Lit>>()? {
                Some(Lit::Str(literal)) => literal.value(),
                Some(Lit::Char(literal)) => literal.value().to_string(),
                Some(Lit::Int(literal)) => literal.base10_digits().to_owned(),
                Some(Lit::Float(literal)) => literal.base10_digits().to_owned(),
                Some(Lit::Bool(literal)) => literal.value.to_string(),
                Some(_) => {
                    return Err(mistake(
                        span,
                        "`concat!` cannot take bytes",
                        "write a string literal",
                    ));
                }
                None => concat(input, depth + 1)?,
            };
            comma(input)?;
        }
        Ok(text)
    };
    parts.parse2(tokens)
}
