//! The fields of each layout of the runtime.

use automata_runtime::layout::*;

use super::{Emit, Emitter};

impl Emit for Scratch {
    fn emit(&self, emitter: &mut Emitter) {
        let words = self.words;
        emitter.write(format_args!(
            "__automata::Scratch {{ words: {words}, lend: __automata::on_stack::<{words}> }}"
        ));
    }
}

/// Writes the start of a struct, up to its closing brace.
macro_rules! fields {
    ($emitter:ident, $($name:ident)::+ { $($field:ident),* }) => {
        $emitter.out += concat!("__automata", $("::", stringify!($name),)+ "{");
        $(
            $emitter.out += concat!(stringify!($field), ":");
            Emit::emit(&$field, $emitter);
            $emitter.out += ",";
        )*
    };
}

impl Emit for Trie<'_> {
    fn emit(&self, emitter: &mut Emitter) {
        if self.is_shared() {
            return emitter.out += "__automata::UNICODE";
        }
        let Trie { pages, blocks, leaves } = *self;
        emitter.is_common = true;
        fields!(emitter, Trie { pages, blocks, leaves });
        emitter.out += "}";
        emitter.is_common = false;
    }
}

impl Emit for Scanner<'_> {
    fn emit(&self, emitter: &mut Emitter) {
        macro_rules! all_but_direct {
            ($($field:ident)*) => {
                let Scanner { $($field,)* direct: _ } = *self;
                fields!(emitter, Scanner { $($field),* });
            };
        }
        all_but_direct! {
            classes cells states start looks_behind first_backward
            finals accelerated specials labelled labels skips skip_size
        }
        match emitter.direct.iter().position(|&known| known == self.cells.bytes.as_ptr().addr()) {
            Some(index) => {
                emitter.write(format_args!("direct: __automata::Some(__direct_{index}) }}"))
            }
            None => emitter.out += "direct: __automata::None }",
        }
    }
}

/// Implements [`Emit`] for structs. The patterns are exhaustive, so a field cannot be forgotten.
macro_rules! structs {
    (shared = $shared:literal: $($name:ident $(<$life:lifetime>)? { $($field:ident),* };)*) => {$(
        impl Emit for $name $(<$life>)? {
            const IS_SHARED: bool = $shared;

            fn emit(&self, emitter: &mut Emitter) {
                let $name { $($field),* } = *self;
                fields!(emitter, $name { $($field),* });
                emitter.out += "}";
            }
        }
    )*};
}

/// Implements [`Emit`] for enums whose variants have one value, or named ones, or none.
macro_rules! enums {
    ($($name:ident { $($variant:ident $(($item:ident))? $({ $($field:ident),* })?),* })*) => {$(
        impl Emit for $name<'_> {
            fn emit(&self, emitter: &mut Emitter) {
                match *self {$(
                    $name::$variant $(($item))? $({ $($field),* })? => {
                        fields!(emitter, $name::$variant { $($($field),*)? });
                        $(
                            emitter.out += "0:";
                            Emit::emit(&$item, emitter);
                        )?
                        emitter.out += "}";
                    }
                )*}
            }
        }
    )*};
}

structs! {
    shared = true:
    Whole<'_> { table, start, first_accepting, state_count, short, long };
    Classes<'_> { bytes, first, other, chars, count };
    Nfa<'_> { classes, code, sets, assertions, arounds, start, joins, starts_at_chars, backtracks, pike };
    Rules<'_> { scanner, memo, skipped, trailing };
    Groups<'_> { search, engine, registers, overflow };
    Search<'_> { strategy, nfa, partial_reverse, shortest };
}

structs! {
    shared = false:
    Packed<'_> { bytes, bits };
    ByteMap<'_> { first, columns, other };
    CharMap<'_> { direct, trie, renumbered, height, invalid };
    CharClasses<'_> { low, trie, of_number, invalid, forgives_strays };
    Table<'_> { columns, cells, states };

    Shift<'_> { rows };
    Pairs<'_> { table, seconds };
    Shape<'_> { len, ranges };
    Stride<'_> { default, rows, ascii_rows, of_column, radix, folds, steps };

    FailureMemo<'_> { numbers, states, scratch };
    Trailing<'_> { tagged, memo, labels, registers };
    OutcomeMemo<'_> { tagged, ranges, successors, exits, tracked };

    Prefilter<'_> { finder, prefix, shortest_prefix, exempts_start };
    PrefixPart { bytes, longest };
    ByteSet { rows };
    ClassRun { bytes, len, counts_chars };
    PackedSearch<'_> { tests, needles };
    Probe { offset, mask, value };
    Teddy { offset, low, high };
    Needles<'_> { records, words, bounds };
    Fdr<'_> { table };

    Assertions<'_> { classes, contexts, truth };
    Pike { threads, depth, width, scratch };
    BitParallel<'_> { classes, words, readers, edges };

    Attempts<'_> { dfa, prefilter, unanchored, memo, leading_run, first_bytes, tries_start_first, starts_at_chars };
    Repeat<'_> { run, certain, classes, members, min, max, is_maximal };
    AnchoredDfa<'_> { scanner, exact_up_to };
    Unanchored<'_> { engine, reverse, first_start, exact_up_to };
    Outline<'_> { names, locators, always_matched, registers };
    Locator { registers, shifts };
    Tagged<'_> { scanner, saves, moves, rules };
    Frontier<'_> { engine, groups, behind, reads_chars };
    FrontierDfa<'_> { scanner, tagged, registers, rules, is_lexer, prefilter, is_anchored, awaits_next_symbol };
    FrontierNfa<'_> { nfa, reach };
    Set<'_> { shards, singles };
    Shard<'_> { scanner, prefilter, lists, size };
    Single<'_> { pattern, search };
}

enums! {
    Columns { Direct, Bytes(map), Chars(map) }
    Short { Plain, Unrolled, Shift(shift), Pairs(pairs), Shape(shape) }
    Long { None, Lanes, Accelerated { state, ranges }, Stride(stride) }
    Finder { Packed(search), Fdr(fdr), ClassRun(run), End }
    Tests { Bytes(probes), Probes(probes), Teddy(tests) }
    Prefix { Fixed, Parts(parts), Reverse(dfa) }
    FrontierEngine { Dfa(dfa), Nfa(nfa) }
    Memo { Failures(memo), Outcomes(memo) }
    UnanchoredEngine { Dfa(dfa), BitParallel(nfa) }
    Strategy {
        Literals(needles), Repeat(repeat),
        Anchored { dfa, longest }, ReverseAnchored(dfa), Attempts(attempts),
        Nfa { prefilter, unanchored }
    }
    GroupEngine { Offsets, Tagged(tagged), Nfa(nfa) }
}
