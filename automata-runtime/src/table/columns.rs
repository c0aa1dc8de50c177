//! From the symbols of the input to the columns of a table.

use super::{Packed, Trie};
use crate::utf8;

/// Where a column starts in the cells of one table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Column(pub(super) usize);

impl Column {
    /// The column of a pair of bytes, in a table that was laid out for that.
    #[inline]
    pub const fn plus(self, second: Column) -> Column {
        Column(self.0 + second.0)
    }
}

/// The column and the length of one symbol of the input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub column: Column,
    pub len: usize,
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

/// The columns of characters. The lowest are looked up directly, and the rest go through a trie.
#[derive(Clone, Copy, Debug)]
pub struct CharMap<'a> {
    /// At least 128 columns.
    pub direct: Packed<'a>,
    pub trie: &'a Trie<'a>,
    /// With the shared trie: for each of its numbers, that of the column.
    pub renumbered: Option<Packed<'a>>,
    /// The cells in a column.
    pub height: u32,
    /// The column of a byte that is no part of a valid character.
    pub invalid: u32,
}

impl CharMap<'_> {
    /// The symbol at `at`, whose first byte is not ASCII.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) const fn symbol(&self, haystack: &[u8], at: usize) -> Step {
        match utf8::decode(haystack, at) {
            Some((code, len)) => Step { column: self.of_char(code), len },
            None => Step { column: Column(self.invalid as usize), len: 1 },
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) const fn of_char(&self, code: u32) -> Column {
        if code < self.direct.len() as u32 {
            Column(self.direct.get(code as usize))
        } else {
            Column(self.number(code) * self.height as usize)
        }
    }

    /// The number of the column of a character outside ASCII.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) const fn number(&self, code: u32) -> usize {
        match &self.renumbered {
            None => self.trie.get(code),
            Some(_) if code < self.direct.len() as u32 => {
                self.direct.get(code as usize) / self.height as usize
            }
            Some(numbers) => numbers.get(self.trie.get(code)),
        }
    }
}

impl Columns<'_> {
    #[inline]
    pub(crate) const fn reads_chars(&self) -> bool {
        matches!(self, Columns::Chars(_))
    }

    /// The column of a byte that is a symbol by itself.
    #[cfg_attr(optimized, inline(always))]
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

    /// The symbol that starts with `byte`, which is `haystack[at]`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) const fn symbol(&self, byte: u8, haystack: &[u8], at: usize) -> Step {
        match self {
            Columns::Chars(map) if byte >= 0x80 => map.symbol(haystack, at),
            _ => Step { column: self.of_byte(byte), len: 1 },
        }
    }

    /// The symbol that starts at `at`, unless the haystack ends there.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn after(&self, haystack: &[u8], at: usize) -> Option<Step> {
        Some(self.symbol(*haystack.get(at)?, haystack, at))
    }

    pub(crate) const fn bytes(&self) -> usize {
        match self {
            Columns::Direct => 0,
            Columns::Bytes(map) => map.columns.bytes.len(),
            Columns::Chars(CharMap { direct, renumbered: Some(numbers), .. }) => {
                direct.bytes.len() + numbers.bytes.len()
            }
            Columns::Chars(CharMap { direct, trie, .. }) => direct.bytes.len() + trie.bytes(),
        }
    }
}
