//! `#[derive(FromRegex)]`.
//!
//! All patterns become the branches of one alternation, which `parse` anchors at both ends. Only
//! the groups that fields take still capture. A branch is recognized by a *witness*, a group that
//! it always sets. One that has none ends in an empty group for the purpose.

use automata_compiler::Options;
use automata_compiler::internal::Group;
use proc_macro2::TokenStream;
use quote::quote;

use super::field::{Field, Source};
use super::groups::take_groups;
use super::model::{Case, Model};
use super::pattern::{Pattern, literal_at};
use super::target::Target;
use super::ties::check_all_can_win;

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
    let (ranked, options): (Vec<_>, _) = (model.patterns().collect(), &model.settings.options);
    let mut alternation =
        Alternation { target, options, branches: Vec::new(), groups: 1, code: TokenStream::new() };
    for (index, &(case, pattern)) in ranked.iter().enumerate() {
        alternation.push(case, pattern, index + 1 == ranked.len())?;
    }
    let ranked: Vec<_> = ranked.into_iter().map(|(case, pattern)| (Some(case), pattern)).collect();
    check_all_can_win(&ranked, options, target.is_text)?;

    let Alternation { branches, groups, code, .. } = alternation;
    let span = if let [(_, only)] = ranked[..] { only.span } else { target.item.ident.span() };
    let arguments = |pattern: &str| {
        let (pattern, options) = (literal_at(pattern, span), &model.options);
        quote!(#pattern, groups = #groups #options)
    };
    let any = branches.join("|");
    let (whole, search) = (arguments(&format!(r"\A(?:{any})\z")), arguments(&any));
    Ok(Bodies { from_groups: code, whole, search })
}

/// The branches so far, and the code that makes a value from a match of any of them.
struct Alternation<'a> {
    target: &'a Target<'a>,
    options: &'a Options,
    branches: Vec<String>,
    /// How many groups they have, group 0 included.
    groups: usize,
    code: TokenStream,
}

impl Alternation<'_> {
    fn push(&mut self, case: &Case<'_>, pattern: &Pattern, is_last: bool) -> syn::Result<()> {
        let (private, own_groups) = (&self.target.private, &pattern.branch.groups);
        let taken = take_groups(case, pattern)?;
        let is_taken = |index: usize| taken.contains(&Some(index));
        // The number in the alternation of the branch's group with this index.
        let number = |index: usize| self.groups + (0..index).filter(|&i| is_taken(i)).count();
        let part = |number: usize| quote!(#private::group(__groups, #number));

        let value = |(field, index): (&Field<'_>, &Option<usize>)| {
            let Some(index) = *index else { return Ok(quote!(#private::None)) };
            let Group { is_always_set, is_ascii, .. } = own_groups[index];
            let (part, convert) = (part(number(index)), pattern.convert.as_ref());
            field.value(self.target, &case.name, Source { part, is_always_set, is_ascii, convert })
        };
        let values: syn::Result<Vec<_>> = case.fields.iter().zip(&taken).map(value).collect();
        let built = case.build(self.target, &values?);

        let branch = pattern.branch.enclosed(self.options, is_taken);
        let next = number(own_groups.len());
        let always_set = taken.iter().flatten().find(|&&index| own_groups[index].is_always_set);
        let witness = part(always_set.map_or(next, |&index| number(index)));
        // The last branch is the one that remains, so it needs no witness.
        let needs_empty_group = always_set.is_none() && !is_last;
        self.branches.push(if needs_empty_group { branch + "()" } else { branch });
        self.groups = next + usize::from(needs_empty_group);
        self.code.extend(if is_last {
            built
        } else {
            quote!(if let #private::Some(_) = #witness { return #built; })
        });
        Ok(())
    }
}
