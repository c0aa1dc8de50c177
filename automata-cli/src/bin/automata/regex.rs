//! `automata regex`: state elimination, from the stage that gives the shortest expression.

use automata_cli::text::visible;
use automata_cli::{Result, Source, Stage};
use automata_compiler::theory::{Elimination, Machine};

use crate::output::Output;

pub fn regex(source: &Source, stage: Option<Stage>, steps: bool, out: &mut Output) -> Result<()> {
    let attempt = |stage: Stage| -> Result<(Stage, Machine, String)> {
        let machine = source.stage(stage)?;
        let expression = machine.to_expression()?;
        Ok((stage, machine, expression))
    };
    // Either may be exponentially shorter than the other.
    let (stage, machine, expression) = match stage {
        Some(stage) => attempt(stage)?,
        None => match (attempt(Stage::Enfa), attempt(Stage::Min)) {
            (Ok(written), Ok(minimal)) => {
                std::cmp::min_by_key(written, minimal, |found| found.2.chars().count())
            }
            (written, minimal) => written.or(minimal)?,
        },
    };
    if steps {
        print_steps(&machine, stage, out)?;
    }
    out.line(expression)
}

fn print_steps(machine: &Machine, stage: Stage, out: &mut Output) -> Result<()> {
    let mut steps: Vec<Elimination> = Vec::new();
    machine.eliminate(Some(&mut steps))?;
    let name = |state: Option<usize>, new: &str| {
        state.map_or(new.to_owned(), |id| visible(&machine.states()[id].name))
    };
    let origin = match stage {
        Stage::Enfa => "machine as written",
        _ => stage.title(),
    };
    for step in steps {
        out.line(match step.state {
            None => format!("add <start> and <final> to the {origin}"),
            state => format!("eliminate {}", name(state, "")),
        })?;
        for (source, target, expression) in step.edges {
            let (source, target) = (name(source, "<start>"), name(target, "<final>"));
            out.line(format_args!("  {source} -> {target}: {expression}"))?;
        }
    }
    Ok(())
}
