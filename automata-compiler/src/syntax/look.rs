//! Assertions, as predicates on the symbols on either side of a position.

use std::hash::{Hash, Hasher};

use regex_syntax::hir::Look as Kind;

/// All that any assertion needs to know about a neighbouring symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Context {
    Other,
    /// There is no symbol: this is an end of the haystack.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    /// A word character outside ASCII.
    UnicodeWord,
    /// A byte that is no part of a valid character.
    Invalid,
}

impl Context {
    /// In the order of their discriminants.
    pub const ALL: [Context; 7] = {
        use Context::*;
        [Other, Edge, LineFeed, CarriageReturn, AsciiWord, UnicodeWord, Invalid]
    };
}

/// An anchor or a word boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Look {
    kind: Kind,
    /// Whether the haystack is read backward, so that the two sides change places.
    is_mirrored: bool,
}

impl Look {
    pub fn new(kind: Kind) -> Look {
        Look { kind, is_mirrored: false }
    }

    pub fn mirrored(self) -> Look {
        Look { is_mirrored: !self.is_mirrored, ..self }
    }

    pub fn holds(self, before: Context, after: Context) -> bool {
        use Context::*;
        let (before, after) = if self.is_mirrored { (after, before) } else { (before, after) };
        let unicode = self.is_unicode_word();
        let is_word = |side: Context| side == AsciiWord || (unicode && side == UnicodeWord);
        let (word_before, word_after) = (is_word(before), is_word(after));
        // A Unicode assertion that no word character satisfies could otherwise split a character.
        let valid = |side: Context| !(unicode && side == Invalid);
        let inside_crlf = before == CarriageReturn && after == LineFeed;
        match self.kind {
            Kind::Start => before == Edge,
            Kind::End => after == Edge,
            Kind::StartLF => matches!(before, Edge | LineFeed),
            Kind::EndLF => matches!(after, Edge | LineFeed),
            Kind::StartCRLF => matches!(before, Edge | LineFeed | CarriageReturn) && !inside_crlf,
            Kind::EndCRLF => matches!(after, Edge | LineFeed | CarriageReturn) && !inside_crlf,
            Kind::WordAscii | Kind::WordUnicode => word_before != word_after,
            Kind::WordAsciiNegate | Kind::WordUnicodeNegate => {
                word_before == word_after && valid(before) && valid(after)
            }
            Kind::WordStartAscii | Kind::WordStartUnicode => !word_before && word_after,
            Kind::WordEndAscii | Kind::WordEndUnicode => word_before && !word_after,
            Kind::WordStartHalfAscii | Kind::WordStartHalfUnicode => !word_before && valid(before),
            Kind::WordEndHalfAscii | Kind::WordEndHalfUnicode => !word_after && valid(after),
        }
    }

    /// Whether it depends on the symbol that was read last.
    pub fn looks_behind(self) -> bool {
        self.mirrored().looks_ahead()
    }

    /// Whether it depends on the symbol that is read next.
    pub fn looks_ahead(self) -> bool {
        use Kind::*;
        if self.is_mirrored {
            !matches!(self.kind, End | EndLF | WordEndHalfAscii | WordEndHalfUnicode)
        } else {
            !matches!(self.kind, Start | StartLF | WordStartHalfAscii | WordStartHalfUnicode)
        }
    }

    pub fn is_start_of_input(self) -> bool {
        self.kind == Kind::Start
    }

    pub fn is_end_of_input(self) -> bool {
        self.kind == Kind::End
    }

    /// Whether it is `\b`.
    pub fn is_word_boundary(self) -> bool {
        matches!(self.kind, Kind::WordAscii | Kind::WordUnicode)
    }

    pub fn is_line(self) -> bool {
        self.as_set().contains_anchor_line()
    }

    pub fn is_word(self) -> bool {
        self.as_set().contains_word()
    }

    pub fn is_unicode_word(self) -> bool {
        self.as_set().contains_word_unicode()
    }

    fn as_set(self) -> regex_syntax::hir::LookSet {
        regex_syntax::hir::LookSet::singleton(self.kind)
    }
}

impl Hash for Look {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.as_repr().hash(state);
    }
}
