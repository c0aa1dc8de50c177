//! From bytes to text. The Unicode encodings identify themselves; a code page would be a guess.

use crate::error::{Error, Result};

/// Decodes UTF-8, UTF-16 or UTF-32, drops byte-order marks and ends every line with `\n`.
pub(super) fn text(bytes: &[u8]) -> Result<String> {
    let decoded = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            let cause = "this is a workbook, a document or an archive, not text";
            return Err(Error::new(cause, "save the table as CSV in UTF-8"));
        }
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        // Without a mark, UTF-16 shows by the zero in the high byte of each ASCII character.
        _ if is_often_zero(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if is_often_zero(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    let unify = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n");
    let refuse = |cause: &str, before: &str| {
        let remedy = "save the file as UTF-8 (in a spreadsheet, \"CSV UTF-8\")";
        let line = unify(before).matches('\n').count() + 1;
        Error::new(cause, remedy).within(format!("line {line}"))
    };
    let text = decoded.map_err(|valid| refuse("the text is neither UTF-8 nor UTF-16", &valid))?;
    match text.split_once('\0') {
        Some((before, _)) => Err(refuse("the text holds a NUL character", before)),
        None => Ok(unify(text.trim_start_matches('\u{FEFF}'))),
    }
}

/// Whether this byte is zero in more than a third of all pairs.
fn is_often_zero(bytes: &[u8], index: usize) -> bool {
    let (pairs, _) = bytes.as_chunks::<2>();
    pairs.iter().filter(|pair| pair[index] == 0).count() > pairs.len() / 3
}

/// The text, or else as much of it as is valid.
type Decoded = std::result::Result<String, String>;

fn utf8(bytes: &[u8]) -> Decoded {
    let valid = || bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()).to_owned();
    str::from_utf8(bytes).map(str::to_owned).map_err(|_| valid())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(|c| c.ok()), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(chars: impl Iterator<Item = Option<char>>, leftover: &[u8]) -> Decoded {
    let mut text = String::new();
    for c in chars {
        let Some(c) = c else { return Err(text) };
        text.push(c);
    }
    if leftover.is_empty() { Ok(text) } else { Err(text) }
}
