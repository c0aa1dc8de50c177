//! `automata run`: a verdict for each input, and on request the states on the way.

use std::ffi::OsString;
use std::io::{self, BufRead};

use automata_cli::text::{self, quoted};
use automata_cli::{Error, Result};
use automata_compiler::theory::Machine;

use crate::output::Output;

/// Returns whether every input was accepted.
pub fn run(machine: &Machine, inputs: &[OsString], trace: bool, out: &mut Output) -> Result<bool> {
    let mut all_accepted = true;
    if inputs.is_empty() {
        for (index, line) in io::stdin().lock().split(b'\n').enumerate() {
            let line = line.map_err(|error| Error::new(error, "give the inputs as arguments"))?;
            all_accepted &= judge(machine, content(&line, index == 0)?, trace, out)?;
            if out.is_closed {
                break;
            }
        }
    }
    for input in inputs {
        all_accepted &= judge(machine, input.as_encoded_bytes(), trace, out)?;
    }
    Ok(all_accepted)
}

/// A line of standard input without what Windows adds to it.
fn content(line: &[u8], is_first: bool) -> Result<&[u8]> {
    match line.strip_suffix(b"\r").unwrap_or(line) {
        [0xEF, 0xBB, 0xBF, rest @ ..] if is_first => Ok(rest),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] if is_first => {
            Err(Error::new("standard input is UTF-16", "save the inputs as UTF-8"))
        }
        line => Ok(line),
    }
}

fn judge(machine: &Machine, input: &[u8], trace: bool, out: &mut Output) -> Result<bool> {
    let accepted = machine.accepts(input);
    out.line(format_args!("{} {}", if accepted { "accept" } else { "reject" }, quoted(input)))?;
    if trace {
        let mut start = 0;
        for (end, states) in machine.trace(input) {
            let symbol = if end == 0 { "start".to_owned() } else { quoted(&input[start..end]) };
            let states = text::set(states.iter().map(|&id| &*machine.states()[id].name));
            out.line(format_args!("  {symbol:<5}  {states}"))?;
            start = end;
        }
    }
    Ok(accepted)
}
