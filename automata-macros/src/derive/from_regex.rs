//! `#[derive(FromRegex)]`.
//!
//! All patterns become the branches of one alternation, which `parse` anchors at both ends. Only
//! the groups that fields take still capture. A branch is recognized by a group that it always sets,
//! and one that has none ends in an empty group for the purpose.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::field::{Field, Source};
use super::groups::take_groups;
use super::model::{Case, Model};
use super::pattern::{Pattern, literal_at};
use super::target::Target;

/// The parts of the expansion that depend on the patterns.
struct Bodies {
    from_groups: TokenStream,
    /// The arguments of `regex!` for `parse`, and those for `find_iter`.
    whole: TokenStream,
    search: TokenStream,
}

pub fn expand(target: &Target<'_>) -> TokenStream {
    let Target { krate, private, item, .. } = target;
    let (haystack, lifetime, visibility) = (target.haystack(), target.input_lifetime(), &item.vis);
    let stand_in = Bodies { from_groups: quote!(loop {}), whole: quote!(""), search: quote!("") };
    let (items, bounds, Bodies { from_groups, whole, search }) =
        Model::expand(target, bodies, stand_in);

    let regex = target.macro_path(quote!(regex));
    let result = quote!(#private::Result<Self, #krate::ParseError>);
    let conversion = quote!(#private::FromGroups<'__input, #haystack>);
    let conversion = target.impl_head(Some(lifetime.clone()), Some(conversion), &bounds);
    let inherent = target.impl_head(None, None, &bounds);
    let from_str = item.generics.lifetimes().next().is_none().then(|| {
        let head = target.impl_head(None, Some(quote!(#private::FromStr)), &bounds);
        quote! {
            #[automatically_derived]
            #head {
                type Err = #krate::ParseError;

                #[inline]
                fn from_str(__input: &#private::str) -> #result {
                    Self::parse(#private::AsRef::<#haystack>::as_ref(__input))
                }
            }
        }
    });
    quote! {
        #items

        #[automatically_derived]
        #conversion {
            #[inline(always)]
            fn from_groups(__groups: &#private::Groups<'_, '__input, #haystack>) -> #result {
                #from_groups
            }
        }

        #inherent {
            /// The value that the whole input stands for, by the first pattern that matches it.
            ///
            /// # Errors
            ///
            /// If no pattern matches, or if the text for a field does not convert.
            #[inline]
            #visibility fn parse<#lifetime>(__input: &'__input #haystack) -> #result {
                #private::parse(#regex!(#whole), __input)
            }

            /// The values of all matches that do not overlap, from left to right.
            #[inline]
            #visibility fn find_iter<#lifetime>(
                __input: &'__input #haystack,
            ) -> impl #private::FusedIterator<Item = #result> {
                #private::find_iter(|| #regex!(#search), __input)
            }
        }

        #from_str
    }
}

fn bodies(target: &Target<'_>, model: &Model<'_>) -> syn::Result<Bodies> {
    let private = &target.private;
    let ranked: Vec<(&Case<'_>, &Pattern)> = model.patterns().collect();
    let (mut branches, mut from_groups) = (Vec::new(), TokenStream::new());
    let mut groups: usize = 1;
    for (position, &(case, pattern)) in ranked.iter().enumerate() {
        let taken = take_groups(case, pattern)?;
        let is_taken = |index: usize| taken.contains(&Some(index));
        let number = |index: usize| groups + (0..index).filter(|&before| is_taken(before)).count();
        let part = |number: usize| quote!(#private::group(__groups, #number));

        let value = |(field, index): (&Field<'_>, &Option<usize>)| {
            let Some(index) = *index else { return Ok(quote!(#private::None)) };
            let source = Source {
                part: part(number(index)),
                is_always_set: pattern.branch.groups[index].is_always_set,
                is_ascii: pattern.branch.groups[index].is_ascii,
                convert: pattern.convert.as_ref(),
            };
            field.value(target, &case.name, source)
        };
        let values: Vec<_> =
            case.fields.iter().zip(&taken).map(value).collect::<syn::Result<_>>()?;
        let built = case.build(target, &values);

        let mut branch = pattern.branch.enclosed(&model.settings.options, is_taken);
        let mut next = number(pattern.branch.groups.len());
        if position + 1 == ranked.len() {
            from_groups.extend(built);
        } else {
            let always_set =
                taken.iter().flatten().find(|&&i| pattern.branch.groups[i].is_always_set);
            let witness = part(always_set.map_or(next, |&index| number(index)));
            if always_set.is_none() {
                branch += "()";
                next += 1;
            }
            from_groups.extend(quote!(if let #private::Some(_) = #witness { return #built; }));
        }
        branches.push(branch);
        groups = next;
    }
    let ranked: Vec<_> = ranked.into_iter().map(|(case, pattern)| (Some(case), pattern)).collect();
    model.check_every_pattern_can_win(&ranked, target.is_text)?;

    let span: Span =
        if let [(_, only)] = ranked[..] { only.span } else { target.item.ident.span() };
    let options = &model.options;
    let arguments = |pattern: &str| {
        let pattern = literal_at(pattern, span);
        quote!(#pattern, groups = #groups #options)
    };
    let any = branches.join("|");
    Ok(Bodies {
        from_groups,
        whole: arguments(&format!(r"\A(?:{any})\z")),
        search: arguments(&any),
    })
}
