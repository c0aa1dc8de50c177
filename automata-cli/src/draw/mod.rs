//! Pictures of a machine: left to right, with a start arrow, double circles for accepting states,
//! and one arrow for all the edges between two states.

mod geometry;
mod layout;
mod positions;
mod svg;

use std::collections::BTreeMap;

use automata_compiler::theory::{Class, Machine};
pub(crate) use geometry::Point;
pub(crate) use positions::positions;
pub use svg::svg;

use crate::text::{self, clipped, visible};

/// The most characters on an arrow. The table has the rest.
const LONGEST_LABEL: usize = 40;

/// Beyond these, nobody could follow the picture and the layout is slow.
const MOST_STATES: usize = 100;
const MOST_ARROWS: usize = 200;

fn is_drawable(states: usize, arrows: usize) -> bool {
    states <= MOST_STATES && arrows <= MOST_ARROWS
}

/// All the edges from one state to another.
#[derive(Debug)]
struct Arrow {
    source: usize,
    target: usize,
    label: String,
}

fn arrows(machine: &Machine) -> Vec<Arrow> {
    let mut merged: BTreeMap<(usize, usize), Vec<Option<usize>>> = BTreeMap::new();
    for (source, state) in machine.states().iter().enumerate() {
        for edge in &state.edges {
            merged.entry((source, edge.target)).or_default().push(edge.class);
        }
    }
    // Few labels differ, and spelling a Unicode class is slow.
    let mut labels: BTreeMap<&[Option<usize>], String> = BTreeMap::new();
    let mut arrows = Vec::new();
    for (&(source, target), classes) in &merged {
        let label = labels.entry(classes).or_insert_with(|| label(machine, classes)).clone();
        arrows.push(Arrow { source, target, label });
    }
    arrows
}

/// A few symbols are listed, as in the textbooks. More of them become one class.
fn label(machine: &Machine, reads: &[Option<usize>]) -> String {
    let classes: Vec<&Class> = reads.iter().flatten().map(|&c| &machine.classes()[c]).collect();
    let is_listable = |class: &&Class| class.single().is_some_and(|symbol| symbol != ',');
    let parts: Vec<String> = if classes.len() <= 4 && classes.iter().all(is_listable) {
        reads.iter().map(|&class| text::symbol(machine, class)).collect()
    } else {
        let epsilon = reads.contains(&None).then(|| "ε".to_owned());
        epsilon.into_iter().chain([Class::union(&classes).to_string()]).collect()
    };
    clipped(&parts.join(", "), LONGEST_LABEL)
}

/// The machine in Graphviz's language.
pub fn dot(machine: &Machine) -> String {
    // Graphviz reads entities and backslash escapes in labels.
    let quote =
        |text: &str| visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut lines: Vec<String> =
        vec!["rankdir=LR".into(), "start [shape=none, label=\"\", width=0]".into()];
    for (id, state) in machine.states().iter().enumerate() {
        let shape = if state.accepting { "doublecircle" } else { "circle" };
        lines.push(format!("s{id} [shape={shape}, label=\"{}\"]", quote(&state.name)));
    }
    lines.push(format!("start -> s{}", machine.start()));
    for Arrow { source, target, label } in arrows(machine) {
        lines.push(format!("s{source} -> s{target} [label=\"{}\"]", quote(&label)));
    }
    format!("digraph {{\n  {};\n}}\n", lines.join(";\n  "))
}

/// The machine as a Mermaid flowchart, since its state diagrams have no double circles.
pub fn mermaid(machine: &Machine) -> String {
    // Mermaid reads Markdown and HTML in labels, so all punctuation goes as character codes.
    let encode = |c: char| match c {
        _ if c.is_ascii_punctuation() && c != ',' => format!("#{};", c as u32),
        _ => c.to_string(),
    };
    let quote = |text: &str| visible(text).chars().map(encode).collect::<String>();
    let mut lines: Vec<String> =
        vec!["start[\" \"]".into(), "style start fill:none,stroke:none".into()];
    for (id, state) in machine.states().iter().enumerate() {
        let (open, close) = if state.accepting { ("(((", ")))") } else { ("((", "))") };
        lines.push(format!("s{id}{open}\"{}\"{close}", quote(&state.name)));
    }
    lines.push(format!("start --> s{}", machine.start()));
    for Arrow { source, target, label } in arrows(machine) {
        lines.push(format!("s{source} -->|\"{}\"| s{target}", quote(&label)));
    }
    format!("flowchart LR\n  {}\n", lines.join("\n  "))
}
