use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use rdfs_reasoner::{Regime, Result};

use crate::exit::answer;
use crate::input::{InputArgs, expect_file};
use crate::report;

const EXAMPLES: &str = "\
Examples:
  rdfs entails ontology.ttl data.nt --conclusion expected.ttl
      Status 0 if all of expected.ttl follows, and else 1 and the triples that do not
  rdfs entails new.ttl --conclusion old.ttl --regime simple
      Whether old.ttl is in new.ttl, whatever its blank nodes are called";

/// Say whether the input entails a graph
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Entails {
    /// The graph that should follow. Its blank nodes may stand for anything
    #[arg(long, value_name = "FILE")]
    conclusion: PathBuf,

    /// simple, rdf, rdfs or owl-rl
    #[arg(long, default_value = "rdfs")]
    regime: Regime,

    /// Give up matching blank nodes after N steps [default: 20 million, and 1,000 a triple]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    #[command(flatten)]
    pub input: InputArgs,
}

impl Entails {
    pub fn run(mut self) -> Result<ExitCode> {
        self.input.expect_input("");
        expect_file(&self.conclusion, "; to ask about one triple, use rdfs explain --triple");
        self.input.has_other_input = true;
        let conclusion = Vec::from_iter(self.input.read_alone(&self.conclusion)?.iter());
        if matches!(self.regime, Regime::Simple | Regime::Rdf) && !self.input.rule_file.is_empty() {
            report::note(
                "warning",
                "this regime runs no --rule-file; for your rules alone, pass --rules none in its place",
            );
        }
        self.input.rules = self.regime.rules().or(self.input.rules);
        let mut semantics = self.input.semantics().regime(self.regime);
        if let Some(steps) = self.max_steps {
            semantics = semantics.max_steps(steps);
        }
        let (closure, bar) = self.input.closure()?;
        let entailment = closure.entails(&conclusion, &semantics)?;
        drop(bar);
        // The other regimes take no --rules, which a note may advise.
        if !entailment.holds() && self.regime == Regime::Rdfs {
            self.input.show_notes(&closure.notes());
        }
        if entailment.is_vacuous() {
            report::note(
                "warning",
                "the input is inconsistent, so it entails everything; `rdfs check` says why",
            );
        }
        answer(&entailment, entailment.holds())
    }
}
