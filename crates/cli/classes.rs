use std::process::ExitCode;

use clap::Args;
use rdfs_reasoner::oxrdf::Term;
use rdfs_reasoner::{Closure, Result};

use crate::exit::answer;
use crate::input::InputArgs;
use crate::{absent, report};

const EXAMPLES: &str = "\
Each line has a class, its label, and in brackets how many instances it has. Those that are in none
of its subclasses are direct. Equivalent classes share a line, and the largest come first.

Examples:
  rdfs classes ontology.ttl data.nt --skip-empty
      What is in this data
  rdfs classes ontology.rdf --prefix ex=https://example.org/ --of ex:Artwork --dot | dot -Tsvg
      One branch as a picture, with a prefix that the input lacks";

/// Show the class hierarchy, with labels and the number of instances
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Classes {
    /// Show only this class and those below it: a term as in Turtle, with the input's prefixes
    #[arg(long, value_name = "TERM")]
    of: Option<String>,

    /// Leave out the classes that have no instance
    #[arg(long)]
    skip_empty: bool,

    /// Print the classes as JSON
    #[arg(long, conflicts_with = "dot")]
    json: bool,

    /// Print the hierarchy as a Graphviz graph
    #[arg(long)]
    dot: bool,

    #[command(flatten)]
    pub input: InputArgs,
}

impl Classes {
    pub fn run(self) -> Result<ExitCode> {
        self.input.expect_input("; to show one class, put --of before it");
        let (closure, bar) = self.input.closure_for(&self.of)?;
        let (classes, why_not) = self.select(closure)?;
        drop(bar);
        let status = match (self.json, self.dot) {
            (true, _) => answer(&(classes.to_json() + "\n"), why_not.is_none()),
            (_, true) => answer(&(classes.to_dot() + "\n"), why_not.is_none()),
            _ => answer(&classes, why_not.is_none()),
        }?;
        if let Some(why) = &why_not {
            report::note("no classes", why);
        } else if classes.is_empty() && !self.input.quiet {
            let what =
                if self.skip_empty { "no class has an instance" } else { "the input has no class" };
            report::note("note", what);
        }
        self.input.show_notes(&closure.notes());
        // Freeing the classes one by one would only delay the exit.
        std::mem::forget(classes);
        Ok(status)
    }

    /// The classes to show, and why there are none if `--of` names no class.
    fn select(&self, closure: &Closure) -> Result<(rdfs_reasoner::Classes, Option<String>)> {
        let mut classes = closure.classes()?;
        let mut why_not = None;
        if let Some(text) = &self.of {
            let term = closure.parse_term(text)?;
            let Term::NamedNode(iri) = &term else {
                report::refuse(&format!("{text} is no IRI"), "give --of the IRI of a class")
            };
            classes = classes.at_and_below(iri);
            why_not = classes.is_empty().then(|| {
                let remark = absent::remark(closure, [term.clone()]).unwrap_or_default();
                format!("{text} is not a class of the input's own{remark}")
            });
        }
        Ok((if self.skip_empty { classes.without_empty() } else { classes }, why_not))
    }
}
