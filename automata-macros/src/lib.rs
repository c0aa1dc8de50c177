//! The procedural macros behind `automata-regex`. Use them through that crate, which documents
//! them.
//!
//! Each reads its arguments, calls `automata-compiler`, and emits the tables or one error. They are
//! internal: the wrappers in `automata-regex` put a prelude before the user's arguments.

#![forbid(unsafe_code)]

mod direct;
mod emit;
mod expand;
mod input;
mod literal;
mod options;

use automata_compiler::internal::Relation;
use proc_macro::TokenStream;
use syn::parse::{ParseStream, Parser};

use input::Prelude;

fn run(
    tokens: TokenStream,
    expand: impl FnOnce(&Prelude, ParseStream<'_>) -> syn::Result<proc_macro2::TokenStream>,
) -> TokenStream {
    let parser = |input: ParseStream<'_>| expand(&input.parse()?, input);
    // The error has no type, so code that uses the result adds no errors of its own.
    parser.parse(tokens).unwrap_or_else(syn::Error::into_compile_error).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn regex_dfa(tokens: TokenStream) -> TokenStream {
    run(tokens, expand::dfa)
}

#[doc(hidden)]
#[proc_macro]
pub fn regex(tokens: TokenStream) -> TokenStream {
    run(tokens, expand::regex)
}

#[doc(hidden)]
#[proc_macro]
pub fn regex_set(tokens: TokenStream) -> TokenStream {
    run(tokens, expand::set)
}

#[doc(hidden)]
#[proc_macro]
pub fn lexer(tokens: TokenStream) -> TokenStream {
    run(tokens, expand::lexer)
}

#[doc(hidden)]
#[proc_macro]
pub fn assert_equivalent(tokens: TokenStream) -> TokenStream {
    run(tokens, |_, input| expand::assertion(Relation::Equivalent, input))
}

#[doc(hidden)]
#[proc_macro]
pub fn assert_subset(tokens: TokenStream) -> TokenStream {
    run(tokens, |_, input| expand::assertion(Relation::Subset, input))
}
