//! A grep whose pattern is part of the program: it lists the `unsafe` items and blocks in Rust
//! files.
//!
//! `cargo run --example grep -- automata-runtime/src/*.rs`, or with no files for standard input.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use automata_regex::bytes::{Regex, regex};

/// It searches bytes, since a file need not be UTF-8.
static PATTERN: &Regex = regex!(r"\bunsafe\s*(\{|(fn|impl|trait|extern)\b)");

/// Searches the whole text at once, which is faster than line by line, and prints each line once.
fn search(name: &Path, text: &[u8], out: &mut impl Write) -> io::Result<bool> {
    let (mut at, mut number) = (0, 1);
    while let Some(found) = PATTERN.find_at(text, at) {
        let mut start = at;
        for offset in (at..found.start()).filter(|&offset| text[offset] == b'\n') {
            (start, number) = (offset + 1, number + 1);
        }
        let line = text[start..].split(|&byte| byte == b'\n').next().unwrap_or_default();
        writeln!(out, "{}:{number}:{}", name.display(), String::from_utf8_lossy(line))?;
        at = start + line.len();
    }
    Ok(at > 0)
}

fn run() -> io::Result<bool> {
    let mut out = io::stdout().lock();
    if env::args_os().len() == 1 {
        let mut text = Vec::new();
        io::stdin().read_to_end(&mut text)?;
        return search(Path::new("-"), &text, &mut out);
    }
    let mut found = false;
    for path in env::args_os().skip(1) {
        let name = |error: io::Error| io::Error::other(format!("{}: {error}", path.display()));
        found |= search(Path::new(&path), &fs::read(&path).map_err(name)?, &mut out)?;
    }
    Ok(found)
}

fn main() -> ExitCode {
    match run() {
        Ok(found) => ExitCode::from(u8::from(!found)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("grep: {error}");
            ExitCode::from(2)
        }
    }
}
