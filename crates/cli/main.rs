//! The `rdfs` program: a thin front for `rdfs-reasoner`, with a file for each command.

mod infer;
mod input;
mod progress;
mod report;
mod stats;

use std::io::ErrorKind::BrokenPipe;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use rdfs_reasoner::ErrorKind;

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
}

fn main() -> ExitCode {
    let result = match Program::parse().command {
        Command::Infer(command) => command.run(),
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
