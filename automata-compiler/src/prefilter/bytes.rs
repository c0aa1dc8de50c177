//! Sets of bytes, and a guess at how often text holds one of them.

use automata_runtime::layout;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bytes([u128; 2]);

impl Bytes {
    pub fn range(first: u8, last: u8) -> Bytes {
        let half = |low: u8| match (first.max(low), last.min(low + 127)) {
            (first, last) if first <= last => u128::MAX >> (127 - (last - first)) << (first - low),
            _ => 0,
        };
        Bytes([half(0), half(128)])
    }

    pub fn of(test: impl Fn(u8) -> bool) -> Bytes {
        let mut set = Bytes::default();
        (0..=255)
            .filter(|&byte| test(byte))
            .for_each(|byte| set.0[usize::from(byte / 128)] |= 1 << (byte % 128));
        set
    }

    pub fn union(self, other: Bytes) -> Bytes {
        Bytes([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 != 0
    }

    pub fn len(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    pub fn iter(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let half = usize::from(self.0[0] == 0);
            let bits = self.0[half];
            self.0[half] &= bits.wrapping_sub(1);
            (bits != 0).then(|| half as u8 * 128 + bits.trailing_zeros() as u8)
        })
    }

    /// The bits that all members agree on, and their values.
    pub fn mask_and_value(self) -> (u8, u8) {
        let (all, any) = self.iter().fold((0xFF, 0), |(all, any), byte| (all & byte, any | byte));
        (!(all ^ any), all)
    }

    /// How often a byte passes the test of [`Bytes::mask_and_value`].
    pub fn masked_frequency(self) -> f64 {
        let (mask, value) = self.mask_and_value();
        let is_exact = self.len() == 1 << mask.count_zeros();
        if is_exact { self } else { Bytes::of(|byte| byte & mask == value) }.frequency()
    }

    /// The low nibbles and the high nibbles of the members, as bit masks.
    pub fn nibbles(self) -> (u16, u16) {
        self.iter()
            .fold((0, 0), |(low, high), byte| (low | 1 << (byte & 0xF), high | 1 << (byte >> 4)))
    }

    /// How often a byte has a low and a high nibble that members have.
    pub fn nibble_frequency(self) -> f64 {
        let (low, high) = self.nibbles();
        let rows = |high: u16| {
            (0..8).filter(|row| high >> row & 1 != 0).map(|row| u128::from(low) << (16 * row)).sum()
        };
        Bytes([rows(high), rows(high >> 8)]).frequency()
    }

    /// The share of a typical haystack that is in the set.
    ///
    /// A set with no ASCII is judged against text in its own script, since that is where people use
    /// it. Other sets are judged against text that is mostly ASCII.
    pub fn frequency(self) -> f64 {
        let share = |half: Bytes| {
            half.iter().map(|byte| f64::from(PER_10_000[usize::from(byte)])).sum::<f64>() / 1e4
        };
        let (ascii, others) = (share(Bytes([self.0[0], 0])), share(Bytes([0, self.0[1]])).min(1.0));
        if self.0[0] == 0 { others } else { ascii + 0.02 * others }.min(1.0)
    }

    pub fn layout(self) -> layout::ByteSet {
        let mut rows = [[0; 16]; 2];
        self.iter().for_each(|byte| {
            rows[usize::from(byte >> 7)][usize::from(byte & 0xF)] |= 1 << (byte >> 4 & 7)
        });
        layout::ByteSet { rows }
    }
}

/// A rough model of prose, logs and source code. A wrong guess costs time, never an answer.
const PER_10_000: [u16; 256] = {
    /// The letters from `a` to `z` in English.
    const LETTERS: [u16; 26] = [
        540, 100, 200, 260, 820, 150, 140, 340, 480, 12, 60, 290, 180, 460, 540, 140, 8, 410, 440,
        620, 220, 70, 140, 20, 150, 8,
    ];
    let mut table = [0; 256];
    let mut index = 0;
    while index < 256 {
        table[index] = match index as u8 {
            b' ' => 1400,
            b'\n' => 200,
            b'.' | b',' => 110,
            b'0'..=b'2' => 40,
            b'3'..=b'9' => 20,
            b'a'..=b'z' => LETTERS[index - b'a' as usize],
            b'A'..=b'Z' => 2 + LETTERS[index - b'A' as usize] / 25,
            b'\t' | b'\r' | b'"' | b'\'' | b'(' | b')' | b'-' | b'/' | b':' | b'_' => 30,
            b'!'..=b'~' => 8,
            0..=0x7F => 1,
            // In two-byte scripts the capitals mostly end in 0x90 to 0xAF.
            0x80..=0x8F => 110,
            0x90..=0xAF => 40,
            0xB0..=0xBF => 180,
            // The leads of Greek, Cyrillic, Hebrew and Arabic, then of the scripts of Asia.
            0xCE..=0xD1 | 0xD7..=0xD9 => 2500,
            0xE0 | 0xE3..=0xED => 600,
            0xC3 => 300,
            _ => 10,
        };
        index += 1;
    }
    table
};
