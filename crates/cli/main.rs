//! The `rdfs` program: a thin front for `rdfs-reasoner`, with a file for each command.

mod absent;
mod check;
mod completions;
mod entails;
mod explain;
mod flags;
mod infer;
mod input;
mod man;
mod members;
mod output;
mod progress;
mod query;
mod report;
mod stats;
mod usage;

use std::fmt::Display;
use std::io::ErrorKind::BrokenPipe;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use rdfs_reasoner::{ErrorKind, Result};

/// The status for any error. 1 means "no".
const FAILURE: u8 = 2;

/// A complete and fast RDFS reasoner: writes out what a schema implies.
#[derive(Parser)]
#[command(name = "rdfs", version, max_term_width = 100)]
struct Program {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Infer(infer::Infer),
    Entails(entails::Entails),
    Check(check::Check),
    Explain(explain::Explain),
    Members(members::Members),
    Query(query::Query),
    Completions(completions::Completions),
    Man(man::Man),
}

fn main() -> ExitCode {
    // The library turns a panic of the JSON-LD parser into an error, which is all there is to show.
    let show_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("oxjsonld")) {
            show_panic(panic);
        }
    }));
    let program = Program::try_parse().unwrap_or_else(|error| usage::with_advice(error).exit());
    let result = match program.command {
        Command::Infer(command) => command.run(),
        Command::Entails(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Members(command) => command.run(),
        Command::Query(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Man(command) => command.run(),
    };
    match result {
        Ok(status) => status,
        // Whoever was reading has seen enough.
        Err(error) if error.kind() == ErrorKind::Io(BrokenPipe) => ExitCode::SUCCESS,
        Err(error) => {
            report::error(&error);
            ExitCode::from(FAILURE)
        }
    }
}

/// Prints an answer, and gives the status for yes or no.
fn answer(text: &dyn Display, is_yes: bool) -> Result<ExitCode> {
    status(io::stdout().write_all(text.to_string().as_bytes()).map_err(Into::into), is_yes)
}

/// A closed pipe does not turn no into yes.
fn status(written: Result<()>, is_yes: bool) -> Result<ExitCode> {
    match written {
        Err(error) if error.kind() != ErrorKind::Io(BrokenPipe) => Err(error),
        _ => Ok(ExitCode::from(u8::from(!is_yes))),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;
    use rdfs_reasoner::Setting;

    use super::*;

    #[test]
    fn every_setting_is_worded_as_a_flag_that_exists() {
        let program = Program::command();
        let arguments = program.get_subcommands().flat_map(clap::Command::get_arguments);
        let known: Vec<_> =
            arguments.filter_map(|it| Some(format!("--{}", it.get_long()?))).collect();
        for &setting in Setting::ALL {
            assert!(known.contains(&flags::word(setting, None)), "{setting}");
        }
    }
}
