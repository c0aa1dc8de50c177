//! From the bytes of an included file to its text.

use crate::error::{Error, Result};

/// Decodes UTF-8, or UTF-16 that has a byte-order mark; any other encoding would be a guess. The
/// text has no byte-order marks, and `\n` for every line end.
pub(super) fn decode(name: &str, bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    // Files that were joined with `cat` have a mark where each of them began.
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{FEFF}", "\n");
    let Some((valid, _)) = text.split_once(NOT_TEXT) else {
        return Ok(text.trim_start_matches('\u{FEFF}').to_owned());
    };
    let line = valid.split('\n').count();
    Err(Error::new(
        format!("`{name}` is not text: line {line} has a NUL or bytes that are not UTF-8"),
        "save it as UTF-8; a pattern names any other byte with an escape, as in `(?-u)\\xFF`",
    ))
}

/// Text has no NUL, so that can also stand for whatever does not decode.
const NOT_TEXT: char = '\0';

fn utf8(bytes: &[u8]) -> String {
    let Some(chunk) = bytes.utf8_chunks().next() else { return String::new() };
    let mut text = chunk.valid().to_owned();
    text.extend(chunk.invalid().first().map(|_| NOT_TEXT));
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd) = bytes.as_chunks();
    let chars = char::decode_utf16(pairs.iter().copied().map(unit)).map(|c| c.unwrap_or(NOT_TEXT));
    chars.chain(odd.first().map(|_| NOT_TEXT)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_and_line_ends_change_nothing() {
        let marked = "\u{FEFF}é\r\nb\r\n";
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [marked.as_bytes(), "é\rb\r".as_bytes(), "é\n\u{FEFF}b\n".as_bytes()] {
            assert_eq!(decode("f", bytes).as_deref(), Ok("é\nb\n"));
        }
        assert_eq!(decode("f", &little).as_deref(), Ok("é\nb\n"));
        assert_eq!(decode("f", &big).as_deref(), Ok("é\nb\n"));
    }

    #[test]
    fn what_is_not_text_is_refused_with_its_line() {
        let (latin_1, nul, cut_short) = (b"a\r\ncaf\xE9", b"a\nb\0", b"\xFF\xFE\n\0a");
        for bytes in [&latin_1[..], nul, cut_short] {
            let message = decode("rules.txt", bytes).unwrap_err().to_string();
            assert!(message.starts_with("`rules.txt` is not text: line 2 "), "{message}");
        }
    }
}
