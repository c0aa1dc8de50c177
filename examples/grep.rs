//! A grep whose pattern is part of the program: it lists the `unsafe` items and blocks in Rust
//! files. It reads them as streams, so input of any size takes the same memory.
//!
//! `cargo run --example grep -- automata-runtime/src/*.rs`, or with no files for standard input.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use automata_regex::bytes::{Regex, regex};

/// A whole line. It searches bytes, since a file need not be UTF-8.
static LINE: &Regex =
    regex!(r"(?m)^.*\bunsafe[ \t]*(?:\{|(?:fn|impl|trait|extern)\b).*", unicode = false);

const LONGEST_LINE: usize = 1 << 20;

fn count_lines(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
}

/// Prints the lines that match, and says whether there were any.
fn search(name: &Path, input: impl Read, out: &mut impl Write) -> io::Result<bool> {
    let (mut input, mut stream) =
        (BufReader::with_capacity(64 << 10, input), LINE.stream(vec![0; LONGEST_LINE]));
    // How far lines have been counted, and the number of the one there.
    let (mut counted, mut number, mut has_matched): (u64, usize, bool) = (0, 1, false);
    loop {
        let piece = input.fill_buf()?;
        let taken = stream.write(piece);
        if piece.is_empty() {
            stream.finish();
        }
        let mut uncounted = &piece[..taken];
        while let Some(item) = stream.read() {
            // An item comes as soon as its line ends, so that end is in this piece.
            let end = item.as_ref().map_or_else(|lost| lost.span().end, |line| line.span().end);
            let passed =
                uncounted.split_off(..end.saturating_sub(counted) as usize).unwrap_or_default();
            (counted, number) = (counted + passed.len() as u64, number + count_lines(passed));
            match item {
                Ok(line) => writeln!(
                    out,
                    "{}:{number}:{}",
                    name.display(),
                    String::from_utf8_lossy(&line[0])
                )?,
                Err(_) => {
                    eprintln!("grep: {}:{number}: the line is too long to search", name.display())
                }
            }
            has_matched |= item.is_ok();
        }
        if piece.is_empty() {
            return Ok(has_matched);
        }
        (counted, number) = (counted + uncounted.len() as u64, number + count_lines(uncounted));
        input.consume(taken);
    }
}

fn run() -> io::Result<bool> {
    let mut out = io::stdout().lock();
    if std::env::args_os().len() == 1 {
        return search(Path::new("-"), io::stdin(), &mut out);
    }
    let mut found = false;
    for path in std::env::args_os().skip(1) {
        let name =
            |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
        found |= File::open(&path)
            .and_then(|file| search(Path::new(&path), file, &mut out))
            .map_err(name)?;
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
