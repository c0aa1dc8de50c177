//! Writes a flowchart as the body of `Guide::lead`.
//!
//! Rust has no `goto`. A forward jump is a `break` out of a labelled block that ends where the
//! target begins, so the blocks nest with the first innermost. A jump back, other than to the same
//! state, goes round an outer loop that starts with a `match` on the state.

use automata_compiler::internal::{Block, Choice, Exits, Flowchart, Jump, Test};
use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

const INLINE_DECODERS: usize = 12;

/// The body, which expects the name `__walker`.
pub fn body(flowchart: &Flowchart) -> TokenStream {
    let order: Vec<usize> = flowchart.blocks.iter().map(|block| block.state).collect();
    let mut writer =
        Writer { later: &order, current: 0, decoders: 0, entries: flowchart.starts.clone() };
    let blocks = flowchart.blocks.iter().map(|block| {
        (writer.current, writer.later) = (block.state, &writer.later[1..]);
        writer.block(block)
    });
    let blocks: Vec<TokenStream> = blocks.collect();

    let entries = writer
        .entries
        .iter()
        .map(|&state| (state, label(state)))
        .map(|(state, label)| quote!(#state => break #label,));
    let mut code = quote!(match __state { #(#entries)* _ => return __automata::Some(0) });
    for (&state, block) in order.iter().zip(blocks) {
        let label = label(state);
        code = quote!(#label: { #code } #block);
    }
    quote!(let mut __state = __walker.start(); 'dispatch: loop { #code })
}

struct Writer<'a> {
    current: usize,
    /// How many states decode every character inline.
    decoders: usize,
    /// The states whose blocks follow the current one.
    later: &'a [usize],
    /// The states that the outer loop can reach.
    entries: Vec<usize>,
}

impl Writer<'_> {
    fn block(&mut self, Block { state, label, moves, skips, exits }: &Block) -> TokenStream {
        let stop = quote!(return __automata::Some(#state););
        let moves = moves.iter().map(|[target, source]| quote!(__walker.assign(#target, #source);));
        let report = (*label != 0).then(|| quote!(if __walker.report(#state, #label) { #stop }));
        let skip = skips.then(|| quote!(__walker.skip(#state);));
        let exits = exits.as_ref().map_or(stop, |exits| self.exits(exits));
        quote!(loop { #(#moves)* #report #skip #exits })
    }
    fn exits(&mut self, Exits { choice, jumps, at_end }: &Exits) -> TokenStream {
        let at_end = self.go_to(*at_end);
        let mut jumps: Vec<TokenStream> = jumps.iter().map(|jump| self.jump(jump)).collect();
        let otherwise = jumps.pop();
        let choice = match choice {
            Choice::Tests(tests) => {
                let tests = tests.iter().map(|test| match test {
                    Test::Range(first, last) => {
                        quote!(__byte.wrapping_sub(#first) <= #last.wrapping_sub(#first))
                    }
                    Test::Table(table) => lookup(table).into_iter().chain(quote!(!= 0)).collect(),
                });
                quote!(#(if #tests { #jumps })* #otherwise)
            }
            Choice::Table(table) => {
                let (number, numbers) = (lookup(table), 0..=u8::MAX);
                quote!(match #number { #(#numbers => { #jumps })* _ => { #otherwise } })
            }
        };
        quote!(let __automata::Some(__byte) = __walker.read() else { #at_end }; #choice)
    }

    fn jump(&mut self, jump: &Jump) -> TokenStream {
        match jump {
            Jump::To(state) => self.go_to(*state),
            Jump::Char(states) => {
                let current = self.current;
                // Each copy of the decoder adds to the build, so the states far from the start
                // share one.
                let inline = self.decoders < INLINE_DECODERS
                    || states.contains(&current) && self.decoders < 2 * INLINE_DECODERS;
                self.decoders += usize::from(inline);
                let jumps = states.iter().map(|&state| self.go_to(state));
                quote! {
                    match __walker.finish_char::<#inline>(#current) {
                        #(#states => { #jumps })*
                        _ => return __automata::Some(0),
                    }
                }
            }
        }
    }

    fn go_to(&mut self, state: usize) -> TokenStream {
        if state == self.current {
            quote!(continue;)
        } else if self.later.contains(&state) {
            let label = label(state);
            quote!(break #label;)
        } else {
            if !self.entries.contains(&state) {
                self.entries.push(state);
            }
            quote!(__state = #state; continue 'dispatch;)
        }
    }
}

fn lookup(table: &[u8]) -> TokenStream {
    let table = Literal::byte_string(table);
    quote!(#table[__byte as __automata::usize])
}

fn label(state: usize) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("state_{state}"));
    quote!(#tick #name)
}
