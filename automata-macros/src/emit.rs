//! Writes table layouts as constant expressions.
//!
//! Every table is one byte-string literal, since a token for each entry would make rustc crawl. The
//! expressions expect the name `__automata` for the facade's private module.

use std::collections::HashMap;

use automata_runtime::layout::*;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// Smaller tables are written in place, where the optimizer can read them.
const INLINE_BYTES: usize = 512;

/// Collects the items that the emitted expressions refer to.
#[derive(Default)]
pub struct Emitter {
    pub items: TokenStream,
    /// The size of the largest table.
    pub largest: usize,
    names: HashMap<Vec<u8>, Ident>,
    /// Whether other patterns are likely to have the very tables being emitted.
    is_common: bool,
}

impl Emitter {
    /// A table of a pattern's own is a `static`, so that a binary holds it once however many places
    /// use the pattern. A common one is a `const`: it has no identity, so equal ones can merge.
    fn table(&mut self, bytes: &[u8]) -> TokenStream {
        self.largest = self.largest.max(bytes.len());
        let (literal, len) = (Literal::byte_string(bytes), Literal::usize_unsuffixed(bytes.len()));
        if bytes.len() <= INLINE_BYTES {
            return quote!(#literal);
        }
        let fresh = format_ident!("__TABLE_{}", self.names.len());
        let name = self.names.entry(bytes.to_vec()).or_insert_with(|| {
            let keyword = if self.is_common { quote!(const) } else { quote!(static) };
            self.items.extend(quote!(#keyword #fresh: [__automata::u8; #len] = *#literal;));
            fresh
        });
        quote!(&#name)
    }
}

pub trait Emit: Sized {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream;

    fn emit_slice(items: &[Self], emitter: &mut Emitter) -> TokenStream {
        let items = items.iter().map(|item| item.emit(emitter));
        quote!(const { &[#(#items),*] })
    }
}

impl Emit for u8 {
    fn emit(&self, _: &mut Emitter) -> TokenStream {
        quote!(#self)
    }

    fn emit_slice(bytes: &[u8], emitter: &mut Emitter) -> TokenStream {
        emitter.table(bytes)
    }
}

macro_rules! literals {
    ($($type:ty),*) => {$(
        impl Emit for $type {
            fn emit(&self, _: &mut Emitter) -> TokenStream {
                quote!(#self)
            }
        }
    )*};
}

literals!(u32, i32, usize, bool, &str);

impl<T: Emit> Emit for &T {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let value = T::emit(self, emitter);
        quote!(const { &#value })
    }
}

impl<T: Emit> Emit for &[T] {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        T::emit_slice(self, emitter)
    }
}

impl<T: Emit, const N: usize> Emit for [T; N] {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let slice = T::emit_slice(self, emitter);
        quote!(*#slice)
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Some(value) = self.as_ref().map(|value| value.emit(emitter)) else {
            return quote!(__automata::None);
        };
        quote!(__automata::Some(#value))
    }
}

impl Emit for CharMap<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let CharMap { direct, pages, blocks, classes, height, invalid } = self;
        let direct = direct.emit(emitter);
        emitter.is_common = true;
        let [pages, blocks, classes] =
            [pages, blocks, classes].map(|level| Packed::emit(level, emitter));
        emitter.is_common = false;
        quote! {
            __automata::CharMap {
                direct: #direct, pages: #pages, blocks: #blocks, classes: #classes,
                height: #height, invalid: #invalid,
            }
        }
    }
}

/// Implements [`Emit`] for structs, some with a method that is then called on them. The patterns
/// are exhaustive, so a field cannot be forgotten.
macro_rules! structs {
    ($($name:ident $(<$life:lifetime>)? { $($field:ident),* } $(.$method:ident())?;)*) => {$(
        impl Emit for $name $(<$life>)? {
            fn emit(&self, emitter: &mut Emitter) -> TokenStream {
                let $name { $($field),* } = *self;
                $(let $field = Emit::emit(&$field, emitter);)*
                quote!(__automata::$name { $($field: #$field),* } $(.$method())?)
            }
        }
    )*};
}

/// Implements [`Emit`] for enums.
macro_rules! enums {
    ($($name:ident { $($variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),* })*) => {$(
        impl Emit for $name<'_> {
            fn emit(&self, emitter: &mut Emitter) -> TokenStream {
                match *self {$(
                    $name::$variant $(($($item),*))? $({ $($field),* })? => {
                        $($(let $item = Emit::emit(&$item, emitter);)*)?
                        $($(let $field = Emit::emit(&$field, emitter);)*)?
                        quote!(__automata::$name::$variant $(($(#$item),*))? $({ $($field: #$field),* })?)
                    }
                )*}
            }
        }
    )*};
}

structs! {
    Packed<'_> { bytes, bits };
    ByteMap<'_> { first, columns, other };
    Table<'_> { columns, cells, states };

    Whole<'_> { table, start, first_accepting, state_count, short, long }.for_target();
    Shift<'_> { rows };
    Pairs<'_> { table, seconds };
    Shape<'_> { len, ranges };
    Stride<'_> { default, rows, ascii_rows, of_column, radix, folds, steps };

    Scanner<'_> { table, start, looks_behind, finals, specials, labelled, labels, skips, skip_size }.for_target();
    Cycles<'_> { count, numbers, states };
    Rules<'_> { scanner, cycles, skipped };

    Prefilter<'_> { finder, least_lead, lead };
    Stretch { bytes, most };
    ByteSet { rows };
    Run { bytes, len, counts_chars };
    Probe { offset, mask, value };
    Teddy { offset, low, high };
    Needles<'_> { all, per_bucket, exact };
    Needle { len, mask, value };

    Search<'_> { machine, prefilter, opening, shortest, anchored, keeps_chars_whole }.for_target();
    Pike<'_> { classes, members, contexts, looks, ops, nexts, start, states, readers, depth, width };
    Parallel<'_> { words, classes, readers, edges };
    Groups<'_> { engine, registers };
    Outline<'_> { names, locators, always_matched };
    Locator { registers, shifts };
    Tagged<'_> { scanner, saves, moves, temporaries };
    Set<'_> { teams, loners };
    Team<'_> { scanner, prefilter, lists, anchored, size }.for_target();
    Loner<'_> { pattern, search };
}

enums! {
    Columns { Direct, Bytes(map), Chars(map) }
    Short { Plain, Unrolled, Shift(shift), Pairs(pairs), Shape(shape) }
    Long { None, Lanes, Run { state, ranges }, Stride(stride) }
    Finder { Probes(probes, needles), Teddy(tests, needles), Run(run), End }
    Machine { Dfa { scanner, cycles, sweep }, Nfa { pike, sweep } }
    GroupEngine { Offsets, Tagged(tagged), Nfa(pike) }
}
