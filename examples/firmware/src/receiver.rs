//! Finds and checks sentences as their bytes arrive.

use automata_regex::bytes::{Regex, Stream, regex};

/// An address, fields of printable ASCII without the reserved characters, and a checksum. Whatever
/// else comes down the line is passed over.
const SENTENCE: &Regex<3> =
    regex!(r"\$([A-Z]{5}(?:,[ -~&&[^$*,]]*)*)\*([0-9A-F]{2})\r\n", unicode = false, groups = 3);

/// The longest sentence that the standard allows, from `$` to the line feed.
const MAX_LEN: usize = 82;

/// Why a sentence was dropped.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    TooLong,
    Checksum,
}

pub struct Receiver {
    stream: Stream<[u8; MAX_LEN], 3>,
}

impl Receiver {
    /// A constant, so that it can be the first state of an interrupt handler.
    pub const NEW: Receiver = Receiver { stream: SENTENCE.stream([0; MAX_LEN]) };

    /// Takes one byte. When that completes a sentence, gives what stands between `$` and `*`.
    pub fn push(&mut self, byte: u8) -> Option<Result<&[u8], Fault>> {
        self.stream.write(&[byte]);
        let Ok(sentence) = self.stream.read()? else { return Some(Err(Fault::TooLong)) };
        let (body, checksum) = (sentence.get(1)?, sentence.get(2)?);
        let add_digit = |sum: u32, &digit: &u8| Some(sum << 4 | char::from(digit).to_digit(16)?);
        let sum = body.iter().fold(0, |sum, byte| sum ^ byte);
        Some(if checksum.iter().try_fold(0, add_digit) == Some(sum.into()) {
            Ok(body)
        } else {
            Err(Fault::Checksum)
        })
    }
}
