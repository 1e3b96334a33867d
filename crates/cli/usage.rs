//! What clap cannot know by itself: how much help to show, the values to complete, and what a wrong
//! argument was meant as.

use std::path::Path;

use clap::Command;
use clap::builder::PossibleValuesParser;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use rdfs_reasoner::program::{
    format_names, output_format_names, rule_set_names, table_format_names,
};

/// Leaves each option its first paragraph, so that `--help` is as short as `-h`. The manual page
/// keeps the rest.
pub fn with_short_help(program: Command) -> Command {
    program.mut_subcommands(|command| command.mut_args(|argument| argument.long_help(None)))
}

/// Prints the help of one of the program's commands on standard error.
pub fn show_help(mut program: Command, name: &str) {
    program.build();
    if let Some(command) = program.find_subcommand_mut(name) {
        anstream::eprintln!("{}", command.render_help().ansi());
    }
}

/// Adds the usual values of each option. This is only for completions, since the options also take
/// other names and lists, which clap would then refuse.
pub fn with_common_values(program: Command) -> Command {
    program.mut_subcommands(|command| {
        let has_rows = command.get_name() == "query";
        command.mut_args(|argument| {
            let values = match argument.get_long() {
                Some("to") if has_rows => [table_format_names(), output_format_names()].concat(),
                Some("from") => format_names(),
                Some("to") => output_format_names(),
                Some("rules") => rule_set_names(),
                Some("datatypes") => vec!["all", "none"],
                Some("regime") => vec!["simple", "rdf", "rdfs", "owl-rl"],
                _ => return argument,
            };
            argument.value_parser(PossibleValuesParser::new(values))
        })
    })
}

/// Replaces clap's suggestion of a similar name, where we can tell what the user meant.
pub fn with_advice(mut error: clap::Error) -> clap::Error {
    let wrong = error.get(ContextKind::InvalidArg).or(error.get(ContextKind::InvalidSubcommand));
    let advice = match (error.kind(), &*wrong.map(ToString::to_string).unwrap_or_default()) {
        (ErrorKind::UnknownArgument, "-o" | "--output") => {
            "only infer and query have -o, after their name; redirect another command's answer with > FILE"
        }
        (ErrorKind::UnknownArgument, "-f" | "--format") => {
            "--from is the format to read, and --to the one that infer or query writes"
        }
        (ErrorKind::UnknownArgument, "--triple") => "rdfs explain asks about one triple",
        (ErrorKind::InvalidSubcommand, word) if Path::new(word).is_file() => {
            "the command comes first, as in rdfs infer FILE"
        }
        _ => return error,
    };
    error.remove(ContextKind::SuggestedArg);
    error.remove(ContextKind::SuggestedSubcommand);
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![advice.into()]));
    error
}
