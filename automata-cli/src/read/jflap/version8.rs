//! The `.jflap` files of JFLAP 8, which are nested `<structure type="…">` elements.
//!
//! A machine has one such element for each part of its five-tuple, in any order. Wherever a state
//! is mentioned, it is written out with its name and id, and the id is what identifies it.

use automata_compiler::Options;

use super::builder::Builder;
use super::xml::{Element, at_most_one};
use super::{Labels, Opened, expression, unsupported};
use crate::error::Result;

pub(super) fn read(structure: Element<'_>, options: &Options, labels: Labels) -> Result<Opened> {
    match structure.attribute("type").unwrap_or_default() {
        // These add notes and positions to the structure inside them.
        "editor_panel" | "transition_graph" => {
            read(structure.required("structure")?, options, labels)
        }
        "fsa" => automaton(structure, options, labels),
        "regex" => expression::read(part(structure, "exp")?.required("exp")?, options, labels),
        other => Err(unsupported(structure, other)),
    }
}

fn automaton(automaton: Element<'_>, options: &Options, labels: Labels) -> Result<Opened> {
    let list = |kind: &str, item: &'static str| {
        let list = part(automaton, kind)?;
        list.allow_only(&[item]).map(|()| list.children(item))
    };
    let id = |state: Element<'_>| state.required("id").map(Element::content);

    let mut builder = Builder::new(labels);
    for state in list("state_set", "state")? {
        let name = state.optional("name")?.map(Element::content).unwrap_or_default();
        builder.declare(state, &id(state)?, &name)?;
    }
    for state in list("final_states", "state")? {
        builder.accept(builder.find(state, &id(state)?)?);
    }
    // An empty `<state/>` names no start.
    for state in list("start_state", "state")?.filter(|state| !state.content().is_empty()) {
        builder.start(state, builder.find(state, &id(state)?)?)?;
    }
    for transition in list("transition_set", "fsa_trans")? {
        transition.allow_only(&["from", "to", "input"])?;
        let end = |side: &str| builder.find(transition, &id(transition.required(side)?)?);
        let (from, to) = (end("from")?, end("to")?);
        builder.transition(transition, from, &transition.required("input")?.content(), to)?;
    }
    builder.finish(automaton, options)
}

/// The one structure of this type in `whole`.
fn part<'a>(whole: Element<'a>, kind: &str) -> Result<Element<'a>> {
    let tag = format!("structure type=\"{kind}\"");
    let parts = whole.children("structure").filter(|part| part.attribute("type") == Some(kind));
    at_most_one(parts, &tag)?.ok_or_else(|| whole.lacks(&tag))
}
