//! The `rdfs` program: a thin front for `rdfs-reasoner`, with a file for each command.

mod absent;
mod check;
mod classes;
mod completions;
mod entails;
mod exit;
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
mod serve;
mod stats;
mod usage;

use std::io::ErrorKind::BrokenPipe;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use rdfs_reasoner::ErrorKind;

use crate::exit::FAILURE;
use crate::input::InputArgs;

const WHERE_NEXT: &str = "\
Examples:
  rdfs infer ontology.ttl data.ttl -o closure.ttl
      Write the input and all that follows from it by RDFS
  rdfs serve ontology.ttl data.ttl --rules owl-rl
      Explore in a browser what follows by OWL 2 RL, and why

`rdfs COMMAND --help` lists a command's options, and `rdfs man` says more about them.
The exit status is 0 for success or yes, 1 for no, and 2 for an error.";

/// A fast reasoner for RDFS and OWL 2 RL: writes out what a schema implies.
#[derive(Parser)]
#[command(name = "rdfs", version, max_term_width = 100, after_help = WHERE_NEXT)]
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
    Classes(classes::Classes),
    Members(members::Members),
    Query(query::Query),
    Serve(serve::Serve),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    /// The command's name and what it is to read, if it reads RDF.
    fn input(&self) -> Option<(&'static str, &InputArgs)> {
        match self {
            Self::Infer(command) => Some(("infer", &command.input)),
            Self::Entails(command) => Some(("entails", &command.input)),
            Self::Check(command) => Some(("check", &command.input)),
            Self::Explain(command) => Some(("explain", &command.input)),
            Self::Classes(command) => Some(("classes", &command.input)),
            Self::Members(command) => Some(("members", &command.input)),
            Self::Query(command) => Some(("query", &command.input)),
            Self::Serve(command) => Some(("serve", &command.input)),
            Self::Completions(_) | Self::Man(_) => None,
        }
    }
}

fn main() -> ExitCode {
    let program = usage::with_short_help(Program::command())
        .try_get_matches()
        .and_then(|matches| Program::from_arg_matches(&matches))
        .unwrap_or_else(|error| usage::with_advice(error).exit());
    if let Some((name, input)) = program.command.input()
        && input.would_wait_for_typing()
    {
        usage::show_help(Program::command(), name);
        report::refuse("there is no FILE to read", "name one, or pipe RDF in");
    }
    let result = match program.command {
        Command::Infer(command) => command.run(),
        Command::Entails(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Classes(command) => command.run(),
        Command::Members(command) => command.run(),
        Command::Query(command) => command.run(),
        Command::Serve(command) => command.run(),
        Command::Completions(command) => command.run(Program::command()),
        Command::Man(command) => command.run(Program::command()),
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

#[cfg(test)]
mod tests {
    use rdfs_reasoner::Setting;

    use super::*;

    #[test]
    fn each_help_is_short_and_has_two_examples() {
        let mut program = usage::with_short_help(Program::command()).disable_help_subcommand(true);
        program.build();
        for command in program.get_subcommands() {
            let name = command.get_name();
            let asked = program.clone().try_get_matches_from(["rdfs", name, "--help"]);
            let help = asked.unwrap_err().to_string();
            assert!(help.lines().count() <= 70, "{help}");
            let (_, examples) = help.split_once("Examples:").unwrap();
            assert_eq!(examples.matches(&format!("rdfs {name}")).count(), 2, "{help}");
        }
    }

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
