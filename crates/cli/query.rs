use std::path::Path;
use std::process::ExitCode;

use clap::{ArgGroup, Args};
use rdfs_reasoner::{QueryResults, Result, ResultsFormat, ResultsOptions};

use crate::exit::status;
use crate::input::InputArgs;

const EXAMPLES: &str = "\
Examples:
  rdfs query ontology.ttl data.nt -e 'SELECT ?x { ?x a ex:Artwork }'
      All artworks, however they came to be ones
  rdfs query data/ --query authors.rq --fold-lists --to spreadsheet > authors.csv
      With each list in one cell, for a spreadsheet to open";

/// Run a SPARQL query over the closure
#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("sparql").required(true))]
pub struct Query {
    /// The query. The input's prefixes, rdf:, rdfs:, xsd: and owl: are declared
    #[arg(short = 'e', long = "expression", value_name = "TEXT", value_parser = expression, group = "sparql")]
    text: Option<String>,

    /// Read the query from this file
    #[arg(long = "query", value_name = "FILE", value_parser = read, group = "sparql")]
    file: Option<String>,

    /// tsv, csv, spreadsheet, json or xml; an RDF format for triples [default: tsv, or ntriples]
    #[arg(long, value_name = "FORMAT")]
    to: Option<ResultsFormat>,

    /// Write a list as one value, such as ( a b )
    #[arg(long)]
    fold_lists: bool,

    #[command(flatten)]
    pub input: InputArgs,
}

fn read(path: &str) -> Result<String, String> {
    let text = std::fs::read_to_string(path);
    let text = text.map_err(|why| format!("{why}; this takes a file, and -e the query itself"))?;
    Ok(text.trim_start_matches('\u{FEFF}').into())
}

/// Refuses the name of a file. No query is a single word, so this refuses no query.
fn expression(text: &str) -> Result<String, &'static str> {
    let is_file = !text.contains([' ', '{', '<']) && Path::new(text).is_file();
    if is_file { Err("this is a file, so pass it with --query") } else { Ok(text.into()) }
}

impl Query {
    pub fn run(self) -> Result<ExitCode> {
        self.input.expect_input("; a query goes after -e, in quotes");
        let mut options = ResultsOptions::new().fold_lists(self.fold_lists);
        if let Some(format) = self.to {
            options = options.format(format);
        }
        let (closure, bar) = self.input.closure()?;
        let results =
            closure.query(self.text.as_deref().or(self.file.as_deref()).unwrap_or_default())?;
        let is_no = matches!(results, QueryResults::Boolean(false));
        status(results.write(bar.stdout(), &options), !is_no)
    }
}
