//! Reads a machine from the bytes of a file. The content tells the format, whatever the name says.

mod decode;
mod jflap;

use automata_compiler::theory::Machine;
use automata_compiler::{Options, Syntax};
pub use jflap::Labels;

use crate::error::{Error, Result};
use crate::json;

/// A machine, and what its author may have meant otherwise.
#[derive(Debug)]
pub struct Opened {
    pub machine: Machine,
    pub warning: Option<Error>,
}

/// Reads a table, a JFLAP file or our JSON. Of the options, only `size_limit` applies.
pub fn file(bytes: &[u8], options: &Options, labels: Labels) -> Result<Opened> {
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
    let machine = if is_xml {
        return jflap::read(&text, options, labels);
    } else if is_json {
        json::read(&text, options)?
    } else {
        let mut options = options.clone();
        options.syntax = Syntax::Table;
        Machine::parse(&text, &options)?
    };
    Ok(Opened { machine, warning: None })
}

/// Empties the comment lines and Markdown fences that come along with pasted text. The lines keep
/// their numbers. A line that only looks like one, but ends the text of an XML element or comment,
/// stays.
fn without_wrapping(text: &str) -> String {
    let mut awaited: Option<String> = None;
    let unwrapped = |line: &str| {
        let is_wrapping = ["//", "```"].iter().any(|start| line.trim_start().starts_with(start));
        if is_wrapping && !awaited.as_ref().is_some_and(|end| line.contains(end)) {
            return "\n".to_owned();
        } else if let Some((_, tag)) = line.rsplit_once('<') {
            awaited = end_of(tag);
        }
        line.to_owned()
    };
    text.split_inclusive('\n').map(unwrapped).collect()
}

/// What ends the XML element or comment that begins with `<` and `tag`, unless it has ended.
fn end_of(tag: &str) -> Option<String> {
    if tag.starts_with("!--") {
        return (!tag.contains("-->")).then(|| "-->".to_owned());
    }
    let (inside, _) = tag.split_once('>')?;
    let name = inside.split_whitespace().next()?;
    (!inside.starts_with('/') && !inside.ends_with('/')).then(|| format!("</{name}>"))
}
