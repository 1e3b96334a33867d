use std::process::ExitCode;

use clap::{Args, Command};
use rdfs_reasoner::Result;

use crate::exit::answer;

const EXAMPLES: &str = "\
Examples:
  rdfs man | man -l -
      Read it
  rdfs man > /usr/local/share/man/man1/rdfs.1
      Install it";

/// Print the manual page, with all commands
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Man;

impl Man {
    /// `program` is the description of all commands and options.
    pub fn run(self, program: Command) -> Result<ExitCode> {
        let mut program = program.disable_help_subcommand(true);
        program.build();
        let top = clap_mangen::Man::new(program.clone());
        let mut page = Vec::new();
        top.render_title(&mut page)?;
        top.render_name_section(&mut page)?;
        top.render_synopsis_section(&mut page)?;
        top.render_options_section(&mut page)?;
        let mut page = String::from_utf8_lossy(&page).into_owned();
        page += ".SH \"EXIT STATUS\"\n0 for success or yes, 1 for no, and 2 for an error.\n";
        for command in program.get_subcommands() {
            let man = clap_mangen::Man::new(command.clone());
            let mut part = Vec::new();
            man.render_synopsis_section(&mut part)?;
            man.render_description_section(&mut part)?;
            man.render_options_section(&mut part)?;
            page += &format!(".SH \"RDFS {}\"\n", command.get_name().to_uppercase());
            page += &String::from_utf8_lossy(&part).replace(".SH ", ".SS ");
            let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let lines = examples.lines().skip(1).map(|line| line.replace('-', "\\-") + "\n");
            page += &format!(".SS EXAMPLES\n.nf\n{}.fi\n", String::from_iter(lines));
        }
        answer(&page, true)
    }
}
