//! Reads a machine from the bytes of a file. The content tells the format, whatever the name says.

mod decode;
mod jflap;

use automata_compiler::theory::Machine;
use automata_compiler::{Options, Syntax};

use crate::error::{Error, Result};
use crate::json;

/// Reads a table, a JFLAP file or our JSON. Of the options, only `size_limit` applies.
pub fn machine(bytes: &[u8], options: &Options) -> Result<Machine> {
    let text = without_wrapping(&decode::text(bytes)?);
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty", "save the machine in it, or name another"));
    }
    // `<` and `{` may be a table's first symbol, but then a separator follows.
    let start = text.trim_start();
    let is_xml = ["<?xml", "<!", "<structure"].iter().any(|prefix| start.starts_with(prefix));
    let is_json = start.strip_prefix('{').is_some_and(|rest| {
        let key = rest.trim_start().strip_prefix(['"', '\'']);
        key.is_some_and(|key| key.starts_with(|c: char| !c.is_whitespace()))
    });
    if is_xml {
        jflap::read(&text, options)
    } else if is_json {
        json::read(&text, options)
    } else {
        let mut options = options.clone();
        options.syntax = Syntax::Table;
        Ok(Machine::parse(&text, &options)?)
    }
}

/// Empties the comment lines and Markdown fences that come along with pasted text. The lines keep
/// their numbers.
fn without_wrapping(text: &str) -> String {
    let is_wrapping = |line: &str| ["//", "```"].iter().any(|s| line.trim_start().starts_with(s));
    text.split_inclusive('\n').map(|line| if is_wrapping(line) { "\n" } else { line }).collect()
}
