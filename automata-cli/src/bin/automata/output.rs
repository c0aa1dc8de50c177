//! Standard output and standard error, which the reader may close at any time.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};

use automata_cli::{Error, Result};

/// Prints an error or a warning. If standard error is closed, only the exit status can tell.
pub fn diagnose(severity: &str, message: &Error) {
    _ = writeln!(io::stderr(), "{severity}: {message}");
}

pub struct Output {
    writer: BufWriter<StdoutLock<'static>>,
    /// Whether the reader has left, as `head` does. That is no error, and the answer stands.
    pub is_closed: bool,
}

impl Output {
    pub fn new() -> Output {
        Output { writer: BufWriter::new(io::stdout().lock()), is_closed: false }
    }

    pub fn print(&mut self, text: impl Display) -> Result<()> {
        match write!(self.writer, "{text}").and_then(|()| self.writer.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_closed = true,
            Err(error) => {
                let cause = format!("cannot write the output: {error}");
                return Err(Error::new(cause, "send it to another place"));
            }
            Ok(()) => {}
        }
        Ok(())
    }

    pub fn line(&mut self, text: impl Display) -> Result<()> {
        self.print(format_args!("{text}\n"))
    }
}
