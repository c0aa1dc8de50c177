//! The `.jff` files of JFLAP up to version 7, whose root has a `<type>`.

use automata_compiler::Options;

use super::builder::Builder;
use super::xml::{Element, SAVE_AGAIN};
use super::{Labels, Opened, expression, unsupported};
use crate::error::Result;

pub(super) fn read(root: Element<'_>, options: &Options, labels: Labels) -> Result<Opened> {
    match root.required("type")?.content().trim() {
        // Before JFLAP 6, the states stood directly in the root.
        "fa" => automaton(root.optional("automaton")?.unwrap_or(root), options, labels),
        "re" => expression::read(root.required("expression")?, options, labels),
        other => Err(unsupported(root, other)),
    }
}

fn automaton(automaton: Element<'_>, options: &Options, labels: Labels) -> Result<Opened> {
    automaton.allow_only(&["state", "transition", "note", "type"])?;
    let mut builder = Builder::new(labels);
    for state in automaton.children("state") {
        state.allow_only(&["x", "y", "label", "initial", "final"])?;
        let id = state.attribute("id");
        let id = id.ok_or_else(|| state.blame("this state has no `id`", SAVE_AGAIN))?;
        let number = builder.declare(state, id, state.attribute("name").unwrap_or_default())?;
        if state.flag("final")? {
            builder.accept(number);
        }
        if state.flag("initial")? {
            builder.start(state, number)?;
        }
    }
    for transition in automaton.children("transition") {
        transition.allow_only(&["from", "to", "read", "controlx", "controly"])?;
        let end = |side: &str| builder.find(transition, &transition.required(side)?.content());
        let (from, to) = (end("from")?, end("to")?);
        let label = transition.optional("read")?.map(Element::content).unwrap_or_default();
        builder.transition(transition, from, &label, to)?;
    }
    builder.finish(automaton, options)
}
