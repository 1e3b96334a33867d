//! The exit status: 0 for success or yes, 1 for no, and 2 for an error.

use std::fmt::Display;
use std::io::ErrorKind::BrokenPipe;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use rdfs_reasoner::{ErrorKind, Result};

/// The status for any error.
pub const FAILURE: u8 = 2;

/// Prints an answer, and gives the status for yes or no.
pub fn answer(text: &dyn Display, is_yes: bool) -> Result<ExitCode> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    status(write!(out, "{text}").and_then(|()| out.flush()).map_err(Into::into), is_yes)
}

/// The status for an answer that has been written. A closed pipe is no error, and does not turn a
/// no into a yes.
pub fn status(written: Result<()>, is_yes: bool) -> Result<ExitCode> {
    match written {
        Err(error) if error.kind() != ErrorKind::Io(BrokenPipe) => Err(error),
        _ => Ok(ExitCode::from(u8::from(!is_yes))),
    }
}
