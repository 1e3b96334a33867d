//! Errors and warnings on standard error, laid out as a compiler's.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use rdfs_reasoner::program::printable;
use rdfs_reasoner::{Error, ErrorKind};
use unicode_width::UnicodeWidthStr;

use crate::exit::FAILURE;
use crate::flags;

const MOST_WARNINGS: usize = 30;
const BOLD: Style = Style::new().bold();
const MARGIN: Style = AnsiColor::Blue.on_default().bold();

pub fn error(error: &Error) {
    // There is nowhere to report that standard error failed.
    let _ = show(error, "error", AnsiColor::Red);
}

pub fn warnings(warnings: &[Error]) {
    for warning in warnings.iter().take(MOST_WARNINGS) {
        let _ = show(warning, "warning", AnsiColor::Yellow);
    }
    // Past that, keep those about a whole file, which say how much of it was skipped.
    for warning in
        warnings.iter().skip(MOST_WARNINGS).filter(|warning| warning.location().is_none())
    {
        let _ = writeln!(
            io::stderr(),
            "warning: {}: {}",
            warning.file().unwrap_or_default(),
            warning.worded_message(flags::word)
        );
    }
}

pub fn notes(notes: &[Error]) {
    for note in notes {
        let _ = show(note, "note", AnsiColor::Cyan);
    }
}

fn show(error: &Error, label: &str, colour: AnsiColor) -> io::Result<()> {
    let mut out = anstream::stderr().lock();
    let accent = colour.on_default().bold();
    // Every file has a name, so only standard output fails without one.
    let file = error.file().or(matches!(error.kind(), ErrorKind::Io(_)).then_some("<stdout>"));
    let place = match (file, error.location()) {
        (Some(file), Some(at)) => format!("{file}:{}:{}: ", at.line(), at.column()),
        (Some(file), None) => format!("{file}: "),
        (None, _) => String::new(),
    };
    let message = error.worded_message(flags::word);
    writeln!(out, "{accent}{label}{accent:#}{BOLD}: {place}{message}{BOLD:#}")?;
    let mut margin = String::from(" ");
    if let Some(at) = error.location().filter(|at| !at.excerpt().is_empty()) {
        let line = at.line().to_string();
        let excerpt = at.excerpt();
        margin = " ".repeat(line.len());
        let indent = " ".repeat(excerpt[..at.marked().start].width());
        let carets = "^".repeat(excerpt[at.marked()].width().max(1));
        writeln!(out, " {MARGIN}{line} |{MARGIN:#} {excerpt}")?;
        writeln!(out, " {MARGIN}{margin} |{MARGIN:#} {indent}{accent}{carets}{accent:#}")?;
    }
    if let Some(remedy) = error.remedy() {
        help(&mut out, &margin, &remedy.worded(flags::word))?;
    }
    Ok(())
}

/// Ends the program with an error in its arguments, which the message may quote.
pub fn refuse(message: &str, hint: &str) -> ! {
    let accent = AnsiColor::Red.on_default().bold();
    let message = printable(message);
    let mut out = anstream::stderr().lock();
    let _ = writeln!(out, "{accent}error{accent:#}{BOLD}: {message}{BOLD:#}");
    let _ = help(&mut out, " ", hint);
    std::process::exit(FAILURE.into())
}

fn help(out: &mut impl Write, margin: &str, hint: &str) -> io::Result<()> {
    writeln!(out, " {margin} {MARGIN}={MARGIN:#} {BOLD}help{BOLD:#}: {hint}")
}

/// One line that is neither data nor an error. It may quote the user's arguments.
pub fn note(label: &str, text: &str) {
    let accent = AnsiColor::Yellow.on_default().bold();
    let _ = writeln!(anstream::stderr(), "{accent}{label}{accent:#}: {}", printable(text));
}
