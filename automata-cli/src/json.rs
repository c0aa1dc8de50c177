//! Our own file format, which docs/command.md describes.
//!
//! Saved files must open in every later release, so the types here are frozen. A change is a new
//! version with types of its own, and `tests/data/version-1.json` keeps this one readable.

use std::collections::HashMap;

use automata_compiler::Options;
use automata_compiler::theory::{Class, Edge, Machine, State};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::text::{clipped, quoted, visible};

const FORMAT: &str = "automata-machine";
const VERSION: u64 = 1;

/// The part that all versions share.
#[derive(Deserialize)]
struct Preamble {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MachineV1 {
    format: String,
    version: u64,
    symbols: Vec<String>,
    start: String,
    states: Vec<StateV1>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StateV1 {
    name: String,
    accepting: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    subset: Vec<String>,
    edges: Vec<EdgeV1>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct EdgeV1 {
    /// `null` is ε. Naming the deserializer makes a missing field an error, and not ε too.
    #[serde(deserialize_with = "Option::deserialize")]
    on: Option<String>,
    to: String,
}

pub fn write(machine: &Machine) -> String {
    let spell = |class: &Class| class.single().map_or_else(|| class.to_string(), String::from);
    let symbols: Vec<String> = machine.classes().iter().map(spell).collect();
    let name = |state: usize| machine.states()[state].name.clone();
    let edge = |edge: &Edge| EdgeV1 {
        on: edge.class.map(|class| symbols[class].clone()),
        to: name(edge.target),
    };
    let state = |(id, state): (usize, &State)| StateV1 {
        name: name(id),
        accepting: state.accepting,
        subset: machine.subset(id).into_iter().map(str::to_owned).collect(),
        edges: state.edges.iter().map(edge).collect(),
    };
    let file = MachineV1 {
        format: FORMAT.to_owned(),
        version: VERSION,
        start: name(machine.start()),
        states: machine.states().iter().enumerate().map(state).collect(),
        symbols,
    };
    serde_json::to_string_pretty(&file).expect("strings and lists are valid JSON") + "\n"
}

pub(crate) fn read(text: &str, options: &Options) -> Result<Machine> {
    let Preamble { format, version } = serde_json::from_str(text).map_err(malformed)?;
    if format != FORMAT {
        let cause = format!("the format is {}, not \"{FORMAT}\"", quote(&format));
        return Err(Error::new(cause, "name a file that `automata show --format json` wrote"));
    } else if version != VERSION {
        let cause = format!("the file has version {version}, and this release reads {VERSION}");
        return Err(Error::new(cause, "install a later release of automata-cli"));
    }
    let file: MachineV1 = serde_json::from_str(text).map_err(malformed)?;

    let class = |(index, text): (usize, &String)| {
        Class::parse(text).map_err(|error| Error::from(error).within(format!("symbols[{index}]")))
    };
    let classes = file.symbols.iter().enumerate().map(class).collect::<Result<_>>()?;
    let symbols = Index::new("symbols", file.symbols.iter());
    let names = Index::new("states", file.states.iter().map(|state| &state.name));
    let edge = |edge: &EdgeV1| {
        let class = edge.on.as_ref().map(|symbol| symbols.find(symbol)).transpose()?;
        Ok(Edge { class, target: names.find(&edge.to)? })
    };
    let state = |state: &StateV1| {
        let edges: Result<Vec<Edge>> = state.edges.iter().map(edge).collect();
        let edges =
            edges.map_err(|e| e.within(format!("in the edges of {}", quote(&state.name))))?;
        Ok(State::new(state.name.clone(), state.accepting, edges))
    };
    let states = file.states.iter().map(state).collect::<Result<_>>()?;
    let start = names.find(&file.start).map_err(|error| error.within("start"))?;
    Ok(Machine::assemble(classes, states, start, options)?)
}

/// The positions of the entries of one of the file's lists.
struct Index<'a> {
    list: &'static str,
    positions: HashMap<&'a String, usize>,
}

impl<'a> Index<'a> {
    fn new(list: &'static str, entries: impl Iterator<Item = &'a String>) -> Index<'a> {
        Index { list, positions: entries.zip(0..).collect() }
    }

    fn find(&self, entry: &String) -> Result<usize> {
        self.positions.get(entry).copied().ok_or_else(|| {
            let cause = format!("{} is not among the `{}`", quote(entry), self.list);
            Error::new(cause, "add it there, or correct it")
        })
    }
}

fn malformed(error: serde_json::Error) -> Error {
    let remedy = "compare the file with the output of `automata show a --format json`";
    Error::new(visible(&error.to_string()), remedy)
}

fn quote(text: &str) -> String {
    quoted(clipped(text, 40).as_bytes())
}
