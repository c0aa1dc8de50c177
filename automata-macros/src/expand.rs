//! The expansion of each macro.

use automata_compiler::Error;
use automata_compiler::internal::{
    Arena, Flowchart, LexerMachine, Optimize, RegexMachine, Relation, Scanned, SetMachine,
    WholeMachine, check_relation,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::parse::ParseStream;

use crate::direct;
use crate::emit::{Emit, Emitter};
use crate::input::{Patterns, Prelude};
use crate::options::{self, Settings};
use crate::rules;
use crate::tokens::{comma, mistake};

/// The groups that a plain `Regex` has room for, and the bytes of flags in a plain `RegexSet`.
const PLAIN_GROUPS: usize = 16;
const PLAIN_SET_BYTES: usize = 128;

pub fn dfa(prelude: &Prelude, input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut patterns = Patterns::default();
    let formula = patterns.formula(input)?;
    let settings = Settings::parse(input, options::DFA)?;
    let patterns = patterns.expand(&settings)?;
    let expansion =
        WholeMachine::new(&patterns.texts(), &formula, &settings.options).and_then(|machine| {
            for_target(prelude, &settings, |block, arena, optimize| {
                let (source, tables) = block.source("Whole", &machine.layout(arena, optimize)?);
                let unsafety = &prelude.unsafety;
                Ok(quote!(const { &#unsafety { __automata::Dfa::__new(&#source, #tables) } }))
            })
        });
    patterns.finish(&prelude.krate, expansion)
}

pub fn assertion(
    prelude: &Prelude,
    relation: Relation,
    input: ParseStream<'_>,
) -> syn::Result<TokenStream> {
    let mut patterns = Patterns::default();
    let first = patterns.formula(input)?;
    comma(input)?;
    if input.is_empty() || input.peek2(syn::Token![=]) {
        return Err(mistake(
            input.span(),
            "expected a second language",
            "give two, as in `(\"a*\", \"ε+aa*\")`",
        ));
    }
    let second = patterns.formula(input)?;
    let settings = Settings::parse(input, options::ASSERTION)?;
    let patterns = patterns.expand(&settings)?;
    let verdict = check_relation(&patterns.texts(), [&first, &second], relation, &settings.options);
    verdict
        .map(|()| patterns.dependencies.items(&prelude.krate))
        .map_err(|error| patterns.blame(error))
}

pub fn regex(prelude: &Prelude, input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut patterns = Patterns::default();
    patterns.pattern(input)?;
    let settings = Settings::parse(input, options::SEARCH)?;
    let patterns = patterns.expand(&settings)?;
    let text = patterns.texts()[0];
    let machine = RegexMachine::new(text, &settings.for_search(prelude.is_text));
    let expansion = machine.and_then(|machine| {
        for_target(prelude, &settings, |block, arena, optimize| {
            let (search, groups) = machine.layout(arena, optimize)?;
            let (search, tables) = block.source("Search", &search);
            let (groups, _) = block.source("Groups", &groups);
            let outline = machine.outline(arena);
            let (room, haystack) = (outline.names.len().max(PLAIN_GROUPS), haystack(prelude));
            let outline = block.emit(&&outline);
            let new = quote!(__automata::Regex::<#room, #haystack>::__new);
            Ok(quote!(const { &#new(&(#search, #groups), #tables, #text, #outline) }))
        })
    });
    patterns.finish(&prelude.krate, expansion)
}

pub fn set(prelude: &Prelude, input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut patterns = Patterns::default();
    patterns.set(input)?;
    let settings = Settings::parse(input, options::SEARCH)?;
    let patterns = patterns.expand(&settings)?;
    let texts = patterns.texts();
    let expansion =
        SetMachine::new(&texts, &settings.for_search(prelude.is_text)).and_then(|machine| {
            let (room, haystack) =
                (texts.len().div_ceil(8).max(PLAIN_SET_BYTES), haystack(prelude));
            for_target(prelude, &settings, |block, arena, optimize| {
                let (source, tables) = block.source("Set", &machine.layout(arena, optimize)?);
                let new = quote!(__automata::RegexSet::<#room, #haystack>::__new);
                Ok(quote!(const { &#new(&#source, #tables, &[#(#texts),*]) }))
            })
        });
    patterns.finish(&prelude.krate, expansion)
}

pub fn lexer(prelude: &Prelude, input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut patterns = Patterns::default();
    let tokens = rules::read(input, &mut patterns)?;
    let settings = Settings::parse(input, options::LEXER)?;
    let patterns = patterns.expand(&settings)?;
    let rules: Vec<(&str, bool)> =
        patterns.texts().into_iter().zip(tokens.iter().map(Option::is_none)).collect();
    let source =
        LexerMachine::new(&rules, &settings.for_search(prelude.is_text)).and_then(|machine| {
            for_target(prelude, &settings, |block, arena, optimize| {
                let (source, _) = block.source("Rules", &machine.layout(arena, optimize)?);
                Ok(quote!(&#source))
            })
        });
    // A faulty rule leaves the tokens in place, or rustc would add that their imports are unused.
    let source =
        patterns.finish(&prelude.krate, source).unwrap_or_else(syn::Error::into_compile_error);
    // The tokens stay outside the block, so that its items cannot shadow their names.
    let (krate, haystack, unicode) = (&prelude.krate, haystack(prelude), settings.options.unicode);
    let tokens = tokens.iter().flatten();
    let new = quote!(#krate::Lexer::<_, #haystack>::__new);
    Ok(quote!(const { &#new(#source, const { &[#(#tokens),*] }, #unicode) }))
}

fn haystack(Prelude { krate, is_text, .. }: &Prelude) -> TokenStream {
    if *is_text { quote!(#krate::__private::str) } else { quote!([#krate::__private::u8]) }
}

/// A block that ends in the expression that `expand` gives. A macro cannot know the target, so
/// unless `optimize` is set there are two blocks, and a macro of the facade, which does know, keeps
/// one.
fn for_target(
    prelude: &Prelude,
    settings: &Settings,
    expand: impl Fn(&mut Block<'_>, &Arena, Optimize) -> Result<TokenStream, Error>,
) -> Result<TokenStream, Error> {
    let krate = &prelude.krate;
    let block = |optimize: Optimize| {
        let mut block = Block { prelude, optimize, emitter: Emitter::default() };
        let value = expand(&mut block, &Arena::default(), optimize)?;
        Ok(block.finish(&value))
    };
    match settings.optimize {
        Some(optimize) => block(optimize),
        None => {
            let (small, fast) = (block(Optimize::Size)?, block(Optimize::Speed)?);
            Ok(quote!(#krate::__private::if_bare_metal!(#small else #fast)))
        }
    }
}

struct Block<'a> {
    prelude: &'a Prelude,
    optimize: Optimize,
    emitter: Emitter,
}

impl Block<'_> {
    fn emit(&mut self, value: &impl Emit) -> TokenStream {
        value.emit(&mut self.emitter)
    }

    /// Defines a constant with `tables`, whose type has the name `layout`, and a source for it.
    /// Returns the names of the source and of the constant.
    fn source(&mut self, layout: &str, tables: &(impl Emit + Scanned)) -> (Ident, Ident) {
        let flowchart = (self.optimize == Optimize::Speed).then(|| Flowchart::of(tables)).flatten();
        let lead = flowchart.as_ref().map(direct::body).map(|body| {
            quote! {
                #[inline(always)]
                fn lead(
                    &self,
                    __walker: &mut impl __automata::Walker,
                ) -> __automata::Option<__automata::usize> {
                    #body
                }
            }
        });
        let (source, constant) =
            (format_ident!("__{layout}Source"), format_ident!("__{}", layout.to_uppercase()));
        let (layout, tables) = (format_ident!("{layout}"), self.emit(tables));
        let (krate, unsafety) = (&self.prelude.krate, &self.prelude.unsafety);
        self.emitter.items.extend(quote! {
            const #constant: &__automata::#layout<'static> = &#tables;
            #krate::__private::source!(#unsafety #source, #constant, __automata::#layout<'static>);
            impl __automata::Guide for #source { #lead }
        });
        (source, constant)
    }

    fn finish(self, value: &TokenStream) -> TokenStream {
        let (krate, Emitter { items, largest, .. }) = (&self.prelude.krate, self.emitter);
        let block = quote!({ use #krate::__private as __automata; #items #value });
        let limit = i16::MAX as usize;
        if largest <= limit {
            return block;
        }
        let error = format!(
            "a table takes {largest} bytes, over the limit of {limit} that a 16-bit target can address\n\
             help: simplify the pattern, or write `unicode = false` or `optimize = size`"
        );
        quote!({ #krate::__private::if_16_bit!({ ::core::compile_error!(#error) } else #block) })
    }
}
