//! Shows the user's names and inputs as text, whatever they hold.

use automata_compiler::theory::Machine;

/// `text` with escapes for the characters that would be invisible, or would steer a terminal.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    // The last character, unless it is white space or was escaped.
    let mut base: Option<char> = None;
    for c in text.chars() {
        let is_plain = c.is_ascii_graphic() || c.is_alphanumeric() || c.escape_debug().len() == 1;
        if is_plain || base.is_some_and(|base| attaches(base, c)) {
            shown.push(c);
            base = (!c.is_whitespace()).then_some(c);
        } else {
            shown.extend(c.escape_debug());
            base = None;
        }
    }
    shown
}

/// Whether `c` shows as a part of the character before it, as an accent or a virama does.
fn attaches(base: char, c: char) -> bool {
    match c {
        // Joiners and variation selectors shape other scripts and emoji, but hide in ASCII.
        '\u{34F}'
        | '\u{200C}'
        | '\u{200D}'
        | '\u{FE00}'..='\u{FE0F}'
        | '\u{E0100}'..='\u{E01EF}' => !base.is_ascii(),
        // A string's `escape_debug` leaves a combining mark alone, unless it comes first.
        _ => format!("a{c}").escape_debug().count() == 2,
    }
}

/// An input in double quotes, with `\xFF` for a byte that is no part of a character.
pub fn quoted(input: &[u8]) -> String {
    let mut shown = String::from('"');
    for chunk in input.utf8_chunks() {
        shown += &visible(&chunk.valid().replace('\\', "\\\\").replace('"', "\\\""));
        chunk.invalid().iter().for_each(|byte| shown += &format!("\\x{byte:02X}"));
    }
    shown + "\""
}

/// At most `most` characters of `text`, the last being `…` if there were more.
pub fn clipped(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

/// Text for XML or HTML, as content or as an attribute in double quotes.
pub fn markup(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.into_iter().fold(visible(text), |text, (c, entity)| text.replace(c, entity))
}

/// `{p,q}`, or `∅`.
pub fn set<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<String> = names.into_iter().map(visible).collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(",")) }
}

/// What an edge reads. The symbol `ε` has a backslash, as in expressions and tables.
pub fn symbol(machine: &Machine, class: Option<usize>) -> String {
    match class.map(|class| machine.classes()[class].to_string()) {
        None => "ε".to_owned(),
        Some(text) if text == "ε" => "\\ε".to_owned(),
        Some(text) => text,
    }
}

/// `1 state` or `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
