//! Writes a machine in the `.jff` format of JFLAP 7.

use automata_compiler::theory::{Class, Machine};

use crate::draw::{self, Point};
use crate::error::{Error, Result};
use crate::text::{clipped, markup, visible};

/// The most symbols on all edges together. JFLAP tries the symbols of a range one by one.
const MOST_SYMBOLS: usize = 200_000;

const REMEDY: &str = "use `--format table` or `--format json`";

pub fn write(machine: &Machine) -> Result<String> {
    refuse_too_many_symbols(machine)?;
    let labels: Vec<Vec<String>> = machine.classes().iter().map(labels).collect::<Result<_>>()?;
    let epsilon = [String::new()];
    let positions = draw::positions(machine);

    let mut lines: Vec<String> = Vec::new();
    for (id, state) in machine.states().iter().enumerate() {
        let (name, Point { x, y }) = (markup(&state.name), positions.centres[id]);
        let initial = if id == machine.start() { "<initial/>" } else { "" };
        let accepting = if state.accepting { "<final/>" } else { "" };
        lines.push(format!(
            r#"<state id="{id}" name="{name}"><x>{x:.1}</x><y>{y:.1}</y>{initial}{accepting}</state>"#
        ));
    }
    for (from, state) in machine.states().iter().enumerate() {
        for edge in &state.edges {
            let ends = format!("<from>{from}</from><to>{}</to>", edge.target);
            let control = positions.controls.get(&(from, edge.target)).map(|Point { x, y }| {
                format!("<controlx>{x:.0}</controlx><controly>{y:.0}</controly>")
            });
            let control = control.unwrap_or_default();
            for label in edge.class.map_or(&epsilon[..], |class| &labels[class]) {
                lines.push(format!("<transition>{ends}{control}<read>{label}</read></transition>"));
            }
        }
    }
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\
         \t<type>fa</type>\n\t<automaton>\n\t\t{}\n\t</automaton>\n</structure>\n",
        lines.join("\n\t\t")
    ))
}

fn refuse_too_many_symbols(machine: &Machine) -> Result<()> {
    let size = |class: &Class| class.ranges().map(Iterator::count).sum();
    let sizes: Vec<usize> = machine.classes().iter().map(size).collect();
    let edges = machine.states().iter().flat_map(|state| &state.edges);
    let symbols: u64 = edges.map(|edge| edge.class.map_or(1, |class| sizes[class]) as u64).sum();
    if symbols <= MOST_SYMBOLS as u64 {
        return Ok(());
    }
    let cause =
        format!("the edges read {symbols} symbols, over the limit of {MOST_SYMBOLS} for JFLAP");
    Err(Error::new(cause, format!("narrow the classes, or {REMEDY}")))
}

/// The labels, as XML, of the transitions that together read `class`.
fn labels(class: &Class) -> Result<Vec<String>> {
    let symbols: Vec<char> = class.ranges().flatten().filter_map(char::from_u32).collect();
    if class.is_bytes() || !symbols.iter().copied().all(is_xml_character) {
        let class = visible(&clipped(&class.to_string(), 40));
        let cause = format!("`{class}` has raw bytes or control characters, which XML cannot hold");
        return Err(Error::new(cause, REMEDY));
    }
    let range = |low: char, high: char| format!("[{}-{}]", escaped(low), escaped(high));
    let single = |&symbol: &char| {
        // Alone, these would be taken for ε, for the start of a range or for indentation.
        let is_reserved = "λεϵΛ[".contains(symbol) || symbol.is_whitespace();
        if is_reserved { range(symbol, symbol) } else { escaped(symbol) }
    };
    // The ends of a range are UTF-16 units in JFLAP.
    let runs = symbols.chunk_by(|&a, &b| a as u32 + 1 == b as u32 && b.len_utf16() == 1);
    let spell = |run: &[char]| match *run {
        [low, _, .., high] => vec![range(low, high)],
        _ => run.iter().map(single).collect(),
    };
    Ok(runs.flat_map(spell).collect())
}

fn is_xml_character(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

fn escaped(symbol: char) -> String {
    match symbol {
        '<' | '>' | '&' => markup(&symbol.to_string()),
        _ if symbol.is_ascii_graphic() || symbol.is_alphanumeric() => symbol.to_string(),
        _ => format!("&#{};", symbol as u32),
    }
}
