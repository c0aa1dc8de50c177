//! Frames and validates sentences as their bytes arrive.

use automata_regex::{Dfa, Run, regex_dfa};
use heapless::Vec;

/// An address, fields of printable ASCII without the reserved characters, and a checksum.
const SENTENCE: &Dfa =
    regex_dfa!(r"\$[A-Z]{5}(,[ -~&&[^$*,]]*)*\*[0-9A-F]{2}\r\n", syntax = rust, unicode = false);

/// The longest sentence that the standard allows, from `$` to the line feed.
const MAX_LEN: usize = 82;

/// Why a sentence was dropped.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Malformed,
    TooLong,
    CutShort,
    Checksum,
}

pub struct Receiver {
    /// How far the sentence has come, or `None` between sentences.
    run: Option<Run>,
    line: Vec<u8, MAX_LEN>,
}

impl Receiver {
    pub const fn new() -> Receiver {
        Receiver { run: None, line: Vec::new() }
    }

    /// Takes one byte. When that completes a sentence, gives what stands between `$` and `*`. A
    /// fault is reported at the first byte that shows it.
    pub fn push(&mut self, byte: u8) -> Option<Result<&[u8], Fault>> {
        let is_cut_short = byte == b'$' && self.run.is_some();
        if byte == b'$' {
            self.run = Some(SENTENCE.start());
            self.line.clear();
        }
        let run = self.run.as_mut()?;
        run.push(byte);

        let outcome = if self.line.push(byte).is_err() {
            Err(Fault::TooLong)
        } else if run.is_dead() {
            Err(Fault::Malformed)
        } else if run.is_accepting() {
            checked_body(&self.line).ok_or(Fault::Checksum)
        } else {
            return is_cut_short.then_some(Err(Fault::CutShort));
        };
        self.run = None;
        Some(outcome)
    }
}

/// The body of a well-formed sentence, if the XOR of its bytes is the checksum.
fn checked_body(line: &[u8]) -> Option<&[u8]> {
    let [b'$', body @ .., b'*', high, low, b'\r', b'\n'] = line else { return None };
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let sum = body.iter().fold(0, |sum, byte| sum ^ byte);
    (u32::from(sum) == digit(high)? << 4 | digit(low)?).then_some(body)
}
