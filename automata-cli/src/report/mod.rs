//! One self-contained page with the picture and the table of every stage.
//!
//! A stage that cannot be built, drawn or listed says so in its place. The page's script steps
//! through an input by following the edges that are written into the page.

use automata_compiler::theory::{Class, Machine, State};
use serde_json::{Value, json};

use crate::draw;
use crate::error::{Error, Result};
use crate::source::{Source, Stage};
use crate::text::{self, clipped, counted, markup};

/// The most cells in a table. A browser is slow beyond that.
const MOST_CELLS: usize = 20_000;

pub fn page(title: &str, source: &Source) -> Result<String> {
    // Without any stage there is nothing to report but the error.
    source.first_stage()?;
    let sections: String = Stage::ALL.into_iter().map(|stage| section(source, stage)).collect();
    Ok(format!(
        include_str!("page.html"),
        title = markup(&clipped(title, 200)),
        style = include_str!("page.css"),
        sections = sections,
        script = include_str!("page.js"),
    ))
}

fn section(source: &Source, stage: Stage) -> String {
    let (size, body) = match source.stage(stage) {
        Ok(machine) => {
            let picture = draw::svg(&machine).map(|svg| format!("<figure>{svg}</figure>"));
            let parts = [picture, listing(&machine)].map(|part| part.unwrap_or_else(notice));
            (counted(machine.states().len(), "state"), parts.concat())
        }
        Err(error) => (String::new(), notice(error)),
    };
    let title = stage.title();
    format!("<section>\n<h2>{title} <small>{size}</small></h2>\n{body}</section>\n")
}

fn notice(error: Error) -> String {
    let lines: Vec<String> = error.to_string().lines().map(markup).collect();
    format!("<p class=\"notice\">{}</p>\n", lines.join("<br>"))
}

/// The table, and what the script needs to step through the machine.
fn listing(machine: &Machine) -> Result<String> {
    let cells = machine.states().len() * (machine.classes().len() + 1);
    if cells > MOST_CELLS {
        let cause = format!("the table has {cells} cells, over the limit of {MOST_CELLS}");
        return Err(Error::new(cause, "print it with `automata show`"));
    }
    let (data, table) = (markup(&data(machine).to_string()), table(machine));
    Ok(format!("<p class=\"current\" data-machine=\"{data}\"></p>\n{table}"))
}

fn data(machine: &Machine) -> Value {
    let ranges = |class: &Class| class.ranges().map(|r| r.into_inner()).collect::<Vec<_>>();
    let edges = |state: &State| state.edges.iter().map(|e| (e.class, e.target)).collect::<Vec<_>>();
    let states = machine.states();
    json!({
        "readsBytes": machine.classes().iter().any(Class::is_bytes),
        "classes": machine.classes().iter().map(ranges).collect::<Vec<_>>(),
        "start": machine.start(),
        "accepting": states.iter().map(|state| state.accepting).collect::<Vec<_>>(),
        "edges": states.iter().map(edges).collect::<Vec<_>>(),
    })
}

fn table(machine: &Machine) -> String {
    let states = machine.states();
    let mut columns: Vec<Option<usize>> = (0..machine.classes().len()).map(Some).collect();
    if states.iter().flat_map(|state| &state.edges).any(|edge| edge.class.is_none()) {
        columns.push(None);
    }
    let has_subsets = !machine.subset(machine.start()).is_empty();
    let is_deterministic = machine.is_deterministic();

    let mut html = String::from("<div class=\"table\"><table>\n<tr><td></td><th>δ</th>");
    for &class in &columns {
        let symbol = text::symbol(machine, class);
        html +=
            &format!("<th title=\"{}\">{}</th>", markup(&symbol), markup(&clipped(&symbol, 40)));
    }
    html += if has_subsets { "<th>stands for</th></tr>\n" } else { "</tr>\n" };
    for (id, state) in states.iter().enumerate() {
        let arrow = if id == machine.start() { "→" } else { "" };
        let star = if state.accepting { "*" } else { "" };
        let name = markup(&state.name);
        html += &format!("<tr data-state=\"{id}\"><td>{arrow}{star}</td><th>{name}</th>");
        let cell = |&class: &Option<usize>| {
            let edges = state.edges.iter().filter(|edge| edge.class == class);
            match edges.map(|edge| &*states[edge.target].name).collect::<Vec<_>>()[..] {
                [only] if is_deterministic => only.to_owned(),
                ref names => text::set(names.iter().copied()),
            }
        };
        let subset = has_subsets.then(|| text::set(machine.subset(id)));
        html.extend(
            columns.iter().map(cell).chain(subset).map(|c| format!("<td>{}</td>", markup(&c))),
        );
        html += "</tr>\n";
    }
    html + "</table></div>\n"
}
