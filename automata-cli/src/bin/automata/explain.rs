//! `automata explain`: where a pattern's size comes from.

use automata_cli::text::{self, clipped, counted};
use automata_cli::{Result, Source, Stage};

use crate::output::Output;

/// The most classes that are listed.
const MOST_CLASSES: usize = 64;

pub fn explain(source: &Source, out: &mut Output) -> Result<()> {
    let machine = source.first_stage()?;
    for stage in Stage::ALL {
        let size = match source.stage(stage) {
            Ok(machine) => {
                let edges = machine.states().iter().map(|state| state.edges.len()).sum();
                format!("{}, {}", counted(machine.states().len(), "state"), counted(edges, "edge"))
            }
            Err(error) => format!("none: {}", error.to_string().lines().next().unwrap_or_default()),
        };
        out.line(format_args!("{:<13}{size}", stage.title()))?;
    }
    let count = machine.classes().len();
    let class = |class: usize| clipped(&text::symbol(&machine, Some(class)), 40);
    let mut classes: Vec<String> = (0..count.min(MOST_CLASSES)).map(class).collect();
    classes.extend((count > MOST_CLASSES).then(|| "…".to_owned()));
    out.line(format_args!("{:<13}{count}: {}", "classes", classes.join(" ")))
}
