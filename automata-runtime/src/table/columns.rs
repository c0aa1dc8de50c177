//! From the symbols of the input to the columns of a table.

use super::Packed;
use crate::utf8;

/// Where a column starts in the cells of one table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Column(pub(super) usize);

impl Column {
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0
    }

    /// The column of a pair of bytes, in a table that was laid out for that.
    #[inline(always)]
    pub const fn plus(self, second: Column) -> Column {
        Column(self.0 + second.0)
    }
}

/// One symbol of the input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Symbol {
    pub column: Column,
    pub len: usize,
    /// False for a byte that should have been part of a character.
    pub is_valid: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Columns<'a> {
    /// Every byte is a column of its own, in a table that is stored row by row.
    Direct,
    Bytes(ByteMap<'a>),
    Chars(CharMap<'a>),
}

/// The columns of the bytes from `first` on. Bytes outside that range share the column `other`.
#[derive(Clone, Copy, Debug)]
pub struct ByteMap<'a> {
    pub first: u8,
    pub columns: Packed<'a>,
    pub other: u32,
}

/// The columns of characters.
///
/// The lowest characters are looked up directly. The rest go through a trie over the bits of the
/// code point: `pages` has an entry for every 4,096 characters, which names 64 entries of `blocks`,
/// each of which names 64 entries of `classes`. Equal nodes are stored once, and trailing zeros not
/// at all. Classes outside ASCII are numbered first, so the trie is narrow, and is the same for
/// patterns that differ only within ASCII.
#[derive(Clone, Copy, Debug)]
pub struct CharMap<'a> {
    /// At least 128 columns.
    pub direct: Packed<'a>,
    pub pages: Packed<'a>,
    pub blocks: Packed<'a>,
    pub classes: Packed<'a>,
    /// The cells in a column.
    pub height: u32,
    /// The column of a byte that is no part of a valid character.
    pub invalid: u32,
}

impl CharMap<'_> {
    /// The symbol at `at`, whose first byte is not ASCII.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn symbol(&self, haystack: &[u8], at: usize) -> Symbol {
        match utf8::decode(haystack, at) {
            Some((code, len)) => Symbol { column: self.of_char(code), len, is_valid: true },
            None => Symbol { column: Column(self.invalid as usize), len: 1, is_valid: false },
        }
    }

    /// The column of a character that is looked up directly.
    #[inline(always)]
    pub(crate) const fn of_low_char(&self, code: u32) -> Option<Column> {
        if code < self.direct.len() as u32 {
            Some(Column(self.direct.get(code as usize)))
        } else {
            None
        }
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn of_char(&self, code: u32) -> Column {
        if let Some(column) = self.of_low_char(code) {
            return column;
        }
        Column(self.number(code) * self.height as usize)
    }

    /// The number of the column of a character outside ASCII.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn number(&self, code: u32) -> usize {
        self.classes.get(self.block(code) * 64 + (code % 64) as usize)
    }

    /// A number for the 64 characters around `code`. Blocks with one number have the same columns.
    #[inline(always)]
    pub(crate) const fn block(&self, code: u32) -> usize {
        self.blocks.get(self.pages.get((code >> 12) as usize) * 64 + (code >> 6 & 63) as usize)
    }
}

impl Columns<'_> {
    #[inline(always)]
    pub(crate) const fn reads_chars(&self) -> bool {
        matches!(self, Columns::Chars(_))
    }

    /// The column of a byte that is a symbol by itself.
    #[inline(always)]
    pub(crate) const fn of_byte(&self, byte: u8) -> Column {
        Column(match self {
            Columns::Direct => byte as usize,
            Columns::Bytes(map) => {
                let index = (byte as usize).wrapping_sub(map.first as usize);
                if index < map.columns.len() { map.columns.get(index) } else { map.other as usize }
            }
            Columns::Chars(map) => map.direct.get(byte as usize),
        })
    }

    /// Where that column starts in the cells.
    pub const fn place_of(&self, byte: u8) -> usize {
        self.of_byte(byte).0
    }

    /// The symbol that starts with `byte`, which is `haystack[at]`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn symbol(&self, byte: u8, haystack: &[u8], at: usize) -> Symbol {
        match self {
            Columns::Chars(map) if byte >= 0x80 => map.symbol(haystack, at),
            _ => Symbol { column: self.of_byte(byte), len: 1, is_valid: true },
        }
    }

    /// The symbol that starts at `at`, unless the haystack ends there.
    #[inline(always)]
    pub(crate) fn after(&self, haystack: &[u8], at: usize) -> Option<Symbol> {
        Some(self.symbol(*haystack.get(at)?, haystack, at))
    }

    /// The column of the symbol that ends at `at`, unless the haystack starts there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn before(&self, haystack: &[u8], at: usize) -> Option<Column> {
        let byte = *haystack.get(at.wrapping_sub(1))?;
        Some(match self {
            Columns::Chars(map) if byte >= 0x80 => match utf8::decode_last(haystack.get(..at)?) {
                Some(code) => map.of_char(code),
                None => Column(map.invalid as usize),
            },
            _ => self.of_byte(byte),
        })
    }

    pub(crate) const fn bytes(&self) -> usize {
        match self {
            Columns::Direct => 0,
            Columns::Bytes(map) => map.columns.bytes.len(),
            Columns::Chars(CharMap { direct, pages, blocks, classes, .. }) => {
                direct.bytes.len() + pages.bytes.len() + blocks.bytes.len() + classes.bytes.len()
            }
        }
    }
}
