//! Recognizes the patterns that repeat one class, bare or between word boundaries.

use automata_runtime::layout;

use crate::alphabet::{Alphabet, Class};
use crate::layout::{Scanners, class_run};
use crate::pattern::Pattern;
use crate::prefilter::bytes_of;
use crate::syntax::{Context, Expr, Look, Repeat, SetId, SymbolSet, Unit};

/// A class with up to this many members is quicker to find as literals, unless it repeats.
const FEW_MEMBERS: u32 = 3;

pub(super) struct ClassRepeat {
    pub set: SetId,
    min: u32,
    max: Option<u32>,
    is_maximal: bool,
}

impl ClassRepeat {
    pub fn of(pattern: &Pattern, alphabet: &Alphabet) -> Option<ClassRepeat> {
        let (body, boundary) = match pattern.expr.factors()[..] {
            [body] => (body, None),
            [&Expr::Look(first), body, &Expr::Look(last)]
                if first == last && first.is_word_boundary() =>
            {
                (body, Some(first))
            }
            _ => return None,
        };
        let (set, min, max) = match *body {
            Expr::Symbol(set) if pattern.sets[set].len() > FEW_MEMBERS => (set, 1, Some(1)),
            Expr::Repeat(Repeat { min: min @ 1.., max, greedy: true }, ref body) => {
                match body.factors()[..] {
                    [&Expr::Symbol(set)] => (set, min, max),
                    _ => return None,
                }
            }
            _ => return None,
        };
        // Only if the class is that of words do the boundaries fall just at the ends of its runs.
        let is_words = |boundary: Look| {
            let is_word = |class: Class| boundary.holds(Context::Edge, alphabet.context(class));
            (alphabet.unit == Unit::Char) == boundary.is_unicode_word()
                && (0..alphabet.end())
                    .all(|class| is_word(class) == alphabet.members(set).contains(&class))
        };
        boundary.is_none_or(is_words).then_some(ClassRepeat {
            set,
            min,
            max,
            is_maximal: boundary.is_some(),
        })
    }

    pub fn layout<'a>(
        &self,
        members: &SymbolSet,
        scanners: &Scanners<'_, 'a>,
    ) -> layout::Repeat<'a> {
        let ClassRepeat { set, min, max, is_maximal } = *self;
        let run = class_run(bytes_of(members), min, scanners.alphabet.unit == Unit::Char);
        layout::Repeat {
            run,
            classes: scanners.classes,
            members: scanners.members(set),
            min,
            max,
            is_maximal,
        }
    }
}
