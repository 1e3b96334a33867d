use std::process::ExitCode;

use clap::Args;
use rdfs_reasoner::Result;

use crate::exit::answer;
use crate::input::InputArgs;
use crate::{flags, report};

const EXAMPLES: &str = "\
Examples:
  rdfs check ontology.ttl data.nt --rules owl-rl
      Status 1 if a literal is ill-typed, or the data contradicts an axiom
  rdfs check data/ --deny-warnings --json
      For a build: also fail on misspelt RDFS terms, broken lists and the like";

/// Say whether the input is consistent, and what in it looks like a mistake
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Print the report as JSON
    #[arg(long)]
    json: bool,

    /// Give status 1 for a warning too. Advice never changes the status
    #[arg(long)]
    deny_warnings: bool,

    /// Show every finding, and not only the first few of each code
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    pub input: InputArgs,
}

impl Check {
    pub fn run(mut self) -> Result<ExitCode> {
        self.input.expect_input("");
        self.input.keeps_copy = true;
        let semantics = self.input.semantics().all_findings(self.all);
        let report = self.input.ask(|closure| closure.check(&semantics))?.worded(flags::word);
        let passes =
            if self.deny_warnings { !report.has_mistakes() } else { report.is_consistent() };
        if self.json {
            return answer(&(report.to_json() + "\n"), passes);
        }
        let status = answer(&report, passes)?;
        if !report.is_complete() && !self.input.quiet {
            report::note("note", "--all shows the findings that are left out");
        }
        Ok(status)
    }
}
