use std::process::ExitCode;

use clap::Args;
use rdfs_reasoner::Result;

use crate::exit::answer;
use crate::input::InputArgs;

const EXAMPLES: &str = "\
Examples:
  rdfs check ontology.ttl data.nt
      Status 1 if a literal is ill-typed, or clashes with the schema
  rdfs check ontology.ttl data.nt --rules owl-rl
      Also if something is in two disjoint classes, or breaks another OWL axiom
  rdfs check data/ --deny-warnings --json
      For a build: also fail on misspelt RDFS terms, broken lists and the like";

/// Say whether the input is consistent, and what in it looks like a mistake
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Print the report as JSON
    #[arg(long)]
    json: bool,

    /// Give status 1 for a warning too
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    pub input: InputArgs,
}

impl Check {
    pub fn run(self) -> Result<ExitCode> {
        self.input.expect_input("");
        let report = self.input.ask(|closure| closure.check(&self.input.semantics()))?;
        let passes =
            report.is_consistent() && (!self.deny_warnings || report.findings().is_empty());
        answer(&if self.json { report.to_json() + "\n" } else { report.to_string() }, passes)
    }
}
