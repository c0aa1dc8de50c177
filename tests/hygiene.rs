//! The macros work whatever the calling crate has renamed, shadowed or forbidden.
//!
//! The cases are in `hygiene/cases.rs`, which is compiled here and in two crates of other editions.

#![forbid(unsafe_code)]
#![deny(clippy::pedantic)]

use automata_regex as library;

#[path = "hygiene/cases.rs"]
mod cases;

macro_rules! in_every_crate {
    ($($case:ident),*) => {$(
        #[test]
        fn $case() {
            cases::$case();
            hygiene_renamed::cases::$case();
            hygiene_downstream::cases::$case();
        }
    )*};
}

in_every_crate!(
    matchers_are_constants_and_statics,
    macros_need_no_prelude,
    shadowed_names_change_nothing,
    generic_functions_can_hold_matchers,
    patterns_pass_through_macro_rules,
    formulas_lists_and_options_pass_through_macro_rules,
    concat_joins_literals_of_every_kind,
    tokens_may_have_the_names_of_generated_items,
    parts_pass_through_macro_rules,
    derives_pass_through_macro_rules
);
