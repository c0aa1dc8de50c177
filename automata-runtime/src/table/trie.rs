//! Maps from characters to small numbers.

use super::Packed;

/// A trie over the bits of a code point.
///
/// `pages` has an entry for every 4,096 characters, which names 64 entries of `blocks`, each of
/// which names 64 entries of `leaves`. Equal nodes are stored once, and trailing zeros not at all.
/// It says nothing about ASCII.
#[derive(Clone, Copy, Debug)]
pub struct Trie<'a> {
    pub pages: Packed<'a>,
    pub blocks: Packed<'a>,
    pub leaves: Packed<'a>,
}

/// The trie that patterns share. It tells apart `\w`, `\d`, `\s`, the common general categories,
/// and the two characters that are cases of ASCII letters.
///
/// The compiler reads it to see whether it serves a pattern, so it need not be of the same version
/// of Unicode as the parser. The compiler's test `the_shared_trie_is_current` writes the files.
pub const UNICODE: Trie<'static> = Trie {
    pages: Packed { bytes: &PAGES, bits: 8 },
    blocks: Packed { bytes: &BLOCKS, bits: 16 },
    leaves: Packed { bytes: &LEAVES, bits: 8 },
};

// Statics, so that a program holds them once.
static PAGES: [u8; include_bytes!("unicode/pages.bin").len()] =
    *include_bytes!("unicode/pages.bin");
static BLOCKS: [u8; include_bytes!("unicode/blocks.bin").len()] =
    *include_bytes!("unicode/blocks.bin");
static LEAVES: [u8; include_bytes!("unicode/leaves.bin").len()] =
    *include_bytes!("unicode/leaves.bin");

impl Trie<'_> {
    /// The number of a character outside ASCII.
    #[cfg_attr(optimized, inline(always))]
    pub const fn get(&self, code: u32) -> usize {
        self.leaves.get(self.block(code) * 64 + (code % 64) as usize)
    }

    /// A number for the 64 characters around `code`. Blocks with one number have the same leaves.
    #[cfg_attr(optimized, inline(always))]
    pub const fn block(&self, code: u32) -> usize {
        self.blocks.get(self.pages.get((code >> 12) as usize) * 64 + (code >> 6 & 63) as usize)
    }

    /// The same trie, if its levels are as wide as those of [`UNICODE`].
    #[inline]
    pub(super) fn with_usual_widths(&self) -> Option<Self> {
        let Trie { pages, blocks, leaves } = *self;
        ([pages.bits, blocks.bits, leaves.bits] == [8, 16, 8]).then_some(Trie {
            pages: Packed { bits: 8, ..pages },
            blocks: Packed { bits: 16, ..blocks },
            leaves: Packed { bits: 8, ..leaves },
        })
    }

    /// Whether this is [`UNICODE`].
    pub fn is_shared(&self) -> bool {
        core::ptr::eq(self.leaves.bytes, UNICODE.leaves.bytes)
    }

    /// The bytes of the tables.
    pub const fn bytes(&self) -> usize {
        self.pages.bytes.len() + self.blocks.bytes.len() + self.leaves.bytes.len()
    }
}
