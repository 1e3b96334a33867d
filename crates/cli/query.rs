use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{ArgGroup, Args};
use rdfs_reasoner::program::{check_destination, is_same_file};
use rdfs_reasoner::{QueryOptions, QueryResults, Result, ResultsFormat, ResultsOptions};

use crate::exit::status;
use crate::input::{InputArgs, seconds};
use crate::output::is_pipe_or_device;
use crate::report;

const EXAMPLES: &str = "\
Examples:
  rdfs query ontology.ttl data.nt -e 'SELECT ?x { ?x a ex:Artwork }'
      All artworks, however they came to be ones
  rdfs query data/ --query works.rq --bind artist=ex:hokusai -o works.csv
      A stored query, for one artist, into a file";

/// Run a SPARQL query over the closure
#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("sparql").required(true))]
pub struct Query {
    /// The query. The input's prefixes, rdf:, rdfs:, xsd: and owl: are declared
    #[arg(short = 'e', long = "expression", value_name = "TEXT", value_parser = expression, group = "sparql")]
    text: Option<String>,

    /// Read the query from this file
    #[arg(long = "query", value_name = "FILE", value_parser = read, group = "sparql")]
    file: Option<(String, String)>,

    /// Give a variable a value before the query runs. Repeatable
    #[arg(long, value_name = "NAME=TERM", value_parser = binding)]
    bind: Vec<(String, String)>,

    /// Fail, writing nothing, if the query takes longer. Reading and reasoning do not count
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Hide what holds of anything, such as `x a rdfs:Resource`, and the axioms
    #[arg(long)]
    skip_trivial: bool,

    /// Hide inferred `x a _:b` and `c rdfs:subClassOf _:b`, which OWL restrictions breed
    #[arg(long)]
    skip_anonymous: bool,

    /// Hide all but the most specific types and the nearest parents, asserted or not
    #[arg(long)]
    direct: bool,

    /// Write here, atomically. The name gives the format and compression, as in out.csv.gz
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// table, tsv, csv, spreadsheet, json or xml; an RDF format for triples [default: table on a terminal, else tsv; ntriples]
    #[arg(long, value_name = "FORMAT", help_heading = "Output")]
    to: Option<ResultsFormat>,

    /// Write a list as one value, such as ( a b )
    #[arg(long, help_heading = "Output")]
    fold_lists: bool,

    #[command(flatten)]
    pub input: InputArgs,
}

/// The path and the text.
fn read(path: &str) -> Result<(String, String), String> {
    let text = std::fs::read_to_string(path).map_err(|why| match why.kind() {
        io::ErrorKind::InvalidData => "a query must be in UTF-8; save the file as that".into(),
        _ => format!("{why}; this takes a file, and -e the query itself"),
    })?;
    Ok((path.into(), text.trim_start_matches('\u{FEFF}').into()))
}

/// Refuses the name of a file. No query is a single word, so this refuses no query.
fn expression(text: &str) -> Result<String, &'static str> {
    let is_file = !text.contains([' ', '{', '<']) && Path::new(text).is_file();
    if is_file { Err("this is a file, so pass it with --query") } else { Ok(text.into()) }
}

fn binding(pair: &str) -> Result<(String, String), &'static str> {
    let (name, term) = pair.split_once('=').ok_or("write it as NAME=TERM")?;
    Ok((name.trim().into(), term.into()))
}

impl Query {
    pub fn run(self) -> Result<ExitCode> {
        let path = self.output.as_deref().filter(|path| *path != Path::new("-"));
        path.map(|path| self.check_output(path)).transpose()?;
        self.input.expect_input("; a query goes after -e, in quotes");
        let (closure, bar) = self.input.closure_for(self.bind.iter().map(|(_, term)| term))?;

        let mut options = self.query_options();
        for (name, term) in &self.bind {
            options = options.bind(name, closure.parse_term(term)?);
        }
        let text = self.text.as_ref().or(self.file.as_ref().map(|(_, text)| text));
        let query = closure.prepare(text.map_or("", String::as_str), &options)?;
        self.input.show_warnings(&query.warnings(), &bar);

        let mut results = query.run()?;
        let (is_no, is_empty) =
            (matches!(results, QueryResults::Boolean(false)), results.is_empty());
        let options = self.results_options(&results, path);
        let written = match path {
            Some(path) => closure.write_results(results, path, &options),
            None => results.write(bar.stdout(), &options),
        };
        if is_empty && written.is_ok() && !self.input.quiet {
            self.input.show_warnings(&query.absent_iris(), &bar);
        }
        status(written, !is_no)
    }

    fn check_output(&self, path: &Path) -> Result<()> {
        if self.file.as_ref().is_some_and(|(query, _)| is_same_file(query.as_ref(), path)) {
            let message = format!("{}: this is the query, which would be lost", path.display());
            report::refuse(&message, "write to another file");
        }
        let has_format = self.to.or_else(|| ResultsFormat::from_path(path)).is_some();
        if !has_format && !is_pipe_or_device(path) && !self.input.quiet {
            let name = path.display();
            report::note(
                "warning",
                &format!(
                    "{name}: the name gives no format, so TSV or N-Triples is written; see --to"
                ),
            );
        }
        check_destination(path)
    }

    fn query_options(&self) -> QueryOptions {
        let options = QueryOptions::new()
            .skip_trivial(self.skip_trivial)
            .skip_anonymous(self.skip_anonymous)
            .direct(self.direct);
        let options = self.file.iter().map(|(path, _)| path).fold(options, QueryOptions::name);
        self.timeout.into_iter().fold(options, QueryOptions::timeout)
    }

    fn results_options(&self, results: &QueryResults<'_>, path: Option<&Path>) -> ResultsOptions {
        let is_for_a_person = path.is_none()
            && io::stdout().is_terminal()
            && !matches!(results, QueryResults::Triples(_));
        let format = self.to.or(is_for_a_person.then_some(ResultsFormat::Table));
        let options = ResultsOptions::new().fold_lists(self.fold_lists).all_or_nothing(true);
        format.into_iter().fold(options, ResultsOptions::format)
    }
}
