use std::process::ExitCode;

use clap::Args;
use rdfs_reasoner::{Closure, Proof, Result};

use crate::exit::answer;
use crate::input::InputArgs;
use crate::{absent, report};

const EXAMPLES: &str = "\
Examples:
  rdfs explain ontology.ttl data.ttl --triple 'ex:wave a ex:Artwork'
      The rules and the asserted triples that lead there
  rdfs explain data.ttl --triple 'ex:wave a ex:Artwork' --dot | dot -Tsvg > proof.svg
      The same as a picture";

/// Show why a triple holds
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    /// Three terms as in Turtle, with the input's prefixes. Repeatable
    #[arg(long, value_name = "'S P O'", required = true)]
    triple: Vec<String>,

    /// Print each proof as one line of JSON
    #[arg(long, conflicts_with = "dot")]
    json: bool,

    /// Print each proof as a Graphviz graph
    #[arg(long)]
    dot: bool,

    #[command(flatten)]
    pub input: InputArgs,
}

impl Explain {
    pub fn run(self) -> Result<ExitCode> {
        self.input.expect_input("; the terms of --triple go in one pair of quotes");
        let (closure, bar) = self.input.closure_for(&self.triple)?;
        let proofs = self.triple.iter().map(|text| prove(closure, text));
        let proofs = proofs.collect::<Result<Vec<Result<Proof, String>>>>()?;
        drop(bar);
        for why in proofs.iter().filter_map(|proof| proof.as_ref().err()) {
            report::note("no proof", why);
        }
        if proofs.iter().any(Result::is_err) {
            self.input.show_notes(&closure.notes());
        }
        let render = |proof: &Proof| match (self.json, self.dot) {
            (true, _) => proof.to_json() + "\n",
            (_, true) => proof.to_dot() + "\n",
            _ => proof.to_string(),
        };
        let separator = if self.json { "" } else { "\n" };
        let text = Vec::from_iter(proofs.iter().flatten().map(render)).join(separator);
        answer(&text, proofs.iter().all(Result::is_ok))
    }
}

/// A proof, or why there is none.
fn prove(closure: &Closure, text: &str) -> Result<Result<Proof, String>> {
    let triple = closure.parse_triple(text)?;
    Ok(closure.explain(&triple).ok_or_else(|| {
        let terms = [triple.subject.into(), triple.predicate.into(), triple.object];
        let remark = absent::remark(closure, terms).unwrap_or_default();
        format!("`{text}` is not asserted, and does not follow{remark}")
    }))
}
