//! JFLAP's finite automata and regular expressions.
//!
//! Version 8 changed the XML entirely, so each format has a reader of its own. Both hand their
//! states and transitions to one builder, and their expressions to one translator.

mod builder;
mod expression;
mod label;
mod version7;
mod version8;
mod xml;

use automata_compiler::Options;
pub use label::Labels;
use xml::{Element, quote};

use super::Opened;
use crate::error::{Error, Result};

/// The most edges. A range makes thousands from a few bytes.
const MOST_EDGES: usize = 1 << 20;

pub(super) fn read(text: &str, options: &Options, labels: Labels) -> Result<Opened> {
    xml::with_root(text, |root| match (root.optional("type")?, root.attribute("type")) {
        (None, Some(_)) => version8::read(root, options, labels),
        _ => version7::read(root, options, labels),
    })
}

fn unsupported(element: Element<'_>, kind: &str) -> Error {
    let cause = format!("this is a JFLAP file of type {}", quote(kind));
    element.blame(cause, "only finite automata and regular expressions can be read")
}
