use std::process::ExitCode;

use clap::{Args, Command};
use clap_complete::Shell;
use rdfs_reasoner::Result;

use crate::exit::answer;
use crate::usage;

const EXAMPLES: &str = "\
Examples:
  source <(rdfs completions bash)
      For this shell. Put the line in ~/.bashrc to keep it
  rdfs completions fish > ~/.config/fish/completions/rdfs.fish";

/// Print a script that completes commands and options in a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell to write it for
    shell: Shell,
}

impl Completions {
    /// `program` is the description of all commands and options.
    pub fn run(self, program: Command) -> Result<ExitCode> {
        // Not straight to standard output, where the generator would panic on a closed pipe.
        let mut script = Vec::new();
        let mut program = usage::with_common_values(program);
        clap_complete::generate(self.shell, &mut program, "rdfs", &mut script);
        answer(&String::from_utf8_lossy(&script), true)
    }
}
