//! `automata explain`: where a pattern's size comes from, and what the macros make of it.

use std::fmt::Display;

use automata_cli::text::{self, clipped, counted};
use automata_cli::{Error, Result, Source, Stage};
use automata_compiler::theory::Machine;
use automata_compiler::{Options, Syntax, internal};

use crate::output::Output;

/// The most classes that are listed.
const MOST_CLASSES: usize = 64;

pub fn explain(source: &Source, mut options: Options, out: &mut Output) -> Result<()> {
    let macros = match source {
        Source::Pattern(text, options) => internal::explain(text, options),
        Source::File(machine) => {
            options.syntax = Syntax::Table;
            internal::explain(&machine.to_string(), &options)
        }
    };
    let stages = Stage::ALL.map(|stage| source.stage(stage));
    // A refusal is part of the explanation, unless there is nothing else.
    let machine = stages.iter().flatten().next();
    if let (None, Err(error)) = (machine, &stages[Stage::Min as usize])
        && macros.iter().all(|(_, facts)| facts.is_err())
    {
        return Err(error.clone());
    }

    out.line("stages")?;
    for (stage, machine) in Stage::ALL.into_iter().zip(&stages) {
        let size = machine.as_ref().map_or_else(|error| format!("none: {}", error.cause()), size);
        fact(stage.title(), size, out)?;
    }
    if let Some(machine) = machine {
        fact("classes", classes(machine), out)?;
    }
    for (name, facts) in macros {
        out.line(name)?;
        match facts {
            Ok(facts) => facts.iter().try_for_each(|(topic, text)| fact(topic, text, out))?,
            Err(error) => fact("refused", Error::from(error).cause(), out)?,
        }
    }
    Ok(())
}

fn fact(topic: &str, text: impl Display, out: &mut Output) -> Result<()> {
    out.line(format_args!("  {topic:<22}  {text}"))
}

fn size(machine: &Machine) -> String {
    let edges = machine.states().iter().map(|state| state.edges.len()).sum();
    format!("{}, {}", counted(machine.states().len(), "state"), counted(edges, "edge"))
}

fn classes(machine: &Machine) -> String {
    let count = machine.classes().len();
    let class = |class: usize| clipped(&text::symbol(machine, Some(class)), 40);
    let mut classes: Vec<String> = (0..count.min(MOST_CLASSES)).map(class).collect();
    classes.extend((count > MOST_CLASSES).then(|| "…".to_owned()));
    format!("{count}: {}", classes.join(" "))
}
