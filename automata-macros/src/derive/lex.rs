//! `#[derive(Lex)]`.
//!
//! Each pattern becomes a rule of `lexer!` whose token is its number. The earlier rule wins a tie,
//! so the literals come first, then the other patterns, and last what is skipped.

use proc_macro2::TokenStream;
use quote::quote;

use super::field::Source;
use super::model::{Case, Model};
use super::pattern::{Pattern, literal_at};
use super::target::Target;
use super::ties::check_all_can_win;
use crate::tokens::mistake;

/// The parts of the expansion that depend on the patterns.
struct Bodies {
    from_rule: TokenStream,
    /// The arguments of `lexer!`.
    rules: TokenStream,
}

pub fn expand(target: &Target<'_>) -> TokenStream {
    let Target { krate, private, item, .. } = target;
    let (haystack, lifetime, visibility) = (target.haystack(), target.input_lifetime(), &item.vis);
    let stand_in = Bodies { from_rule: quote!(loop {}), rules: quote!(["-" => 0]) };
    let (items, bounds, Bodies { from_rule, rules }) = Model::expand(target, bodies, stand_in);

    let conversion = quote!(#private::FromRule<'__input, #haystack>);
    let conversion = target.impl_head(Some(lifetime.clone()), Some(conversion), &bounds);
    let inherent = target.impl_head(None, None, &bounds);
    let lexemes = quote!(#krate::Lexemes<'__input, Self, #haystack>);
    let lexer = target.macro_path(quote!(lexer));
    quote! {
        #items

        #[automatically_derived]
        #conversion {
            const RULES: &'static #krate::Lexer<#private::u32, #haystack> = #lexer!(#rules);

            #[inline]
            fn from_rule(
                __rule: #private::u32,
                __token: #private::Part<'__input, #haystack>,
            ) -> #private::Result<Self, #krate::ParseError> {
                #from_rule
            }
        }

        #inherent {
            /// The tokens of the source. Where none matches, an error covers one character, and
            /// lexing goes on after it.
            #[inline]
            #visibility fn lex<#lifetime>(__source: &'__input #haystack) -> #lexemes {
                Self::lex_at(__source, 0)
            }

            /// The tokens from a byte offset on. Spans and assertions refer to all of the source.
            #[inline]
            #visibility fn lex_at<#lifetime>(
                __source: &'__input #haystack,
                __start: #private::usize,
            ) -> #lexemes {
                #private::lex_at(__source, __start)
            }
        }
    }
}

fn bodies(target: &Target<'_>, model: &Model<'_>) -> syn::Result<Bodies> {
    let mut tokens: Vec<(&Case<'_>, &Pattern)> = model.patterns().collect();
    tokens.sort_by_key(|(_, pattern)| !pattern.is_literal);
    let mut arms = TokenStream::new();
    for (index, &(case, pattern)) in tokens.iter().enumerate() {
        let (number, token) = (index as u32, token(target, case, pattern)?);
        let is_last = index + 1 == tokens.len();
        arms.extend(if is_last { quote!(_ => #token,) } else { quote!(#number => #token,) });
    }

    let skips = model.skips.iter().map(|skip| (None, skip));
    let ranked: Vec<_> =
        tokens.iter().map(|&(case, pattern)| (Some(case), pattern)).chain(skips).collect();
    check_all_can_win(&ranked, &model.settings.options, target.is_text)?;
    let rules = ranked.iter().zip(0u32..).map(|((case, pattern), number)| {
        let text = pattern.branch.enclosed(&model.settings.options, |_| false);
        let text = literal_at(&text, pattern.span);
        if case.is_some() { quote!(#text => #number) } else { quote!(#text => _) }
    });
    let options = &model.options;
    Ok(Bodies { from_rule: quote!(match __rule { #arms }), rules: quote!([#(#rules),*] #options) })
}

/// The expression that makes the variant `case` from the text that `pattern` has matched.
fn token(target: &Target<'_>, case: &Case<'_>, pattern: &Pattern) -> syn::Result<TokenStream> {
    if let Some(second) = case.fields.get(1) {
        let cause = format!("`{}` has more than one field, but a token has one text", case.name);
        let remedy = "put the fields in a struct that derives `FromRegex`, or use `convert`";
        return Err(mistake(second.span, &cause, remedy));
    }
    let mut groups = pattern.branch.groups.iter().enumerate();
    if let Some((index, name)) =
        groups.find_map(|(index, group)| Some((index, group.name.as_ref()?)))
    {
        let cause =
            format!("the group `{name}` has no field: that of a token takes all of its text");
        let remedy = "write `(?:...)`, and cut the text down with `convert`";
        return Err(pattern.refuse_group(index, &cause, remedy));
    }
    let private = &target.private;
    let source = Source {
        part: quote!(#private::Some(__token)),
        is_always_set: true,
        is_ascii: pattern.branch.is_ascii,
        convert: pattern.convert.as_ref(),
    };
    let value = case.fields.first().map(|field| field.value(target, &case.name, source));
    Ok(case.build(target, value.transpose()?.as_slice()))
}
