use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clap::{Args, ValueEnum};
use rdfs_reasoner::oxrdf::NamedNode;
use rdfs_reasoner::{Format, GraphMode, Reasoner, Result, WriteOptions};

use crate::input::InputArgs;
use crate::progress::Bar;
use crate::{output, report, stats};

const EXAMPLES: &str = "\
Examples:
  rdfs infer ontology.ttl data.nt.gz -o closure.nt.gz
      Everything that follows, by the W3C's definition
  rdfs infer data.ttl --schema ontology.rdf --rules owl-rl --inferred-only --to turtle
      Just what an OWL ontology adds to the data, for a person to read";

/// Write the input and all that follows from it
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Infer {
    /// Write here, atomically. The name gives the format and compression, as in out.ttl.gz
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// ntriples, nquads, turtle, trig, rdfxml or jsonld [default: ntriples, or nquads if needed]
    #[arg(long, value_name = "FORMAT", help_heading = "Output")]
    to: Option<Format>,

    /// Leave out what the input asserts
    #[arg(long, help_heading = "Output")]
    inferred_only: bool,

    /// Leave out what holds of anything, such as `x a rdfs:Resource`, and the axioms
    #[arg(long, help_heading = "Output")]
    skip_trivial: bool,

    /// Leave out inferred `x a _:b` and `c rdfs:subClassOf _:b`, which OWL restrictions breed
    #[arg(long, help_heading = "Output")]
    skip_anonymous: bool,

    /// Keep only the most specific types and the nearest parents, asserted or not
    #[arg(long, help_heading = "Output")]
    direct: bool,

    /// Write lines in byte order, for diffs
    #[arg(long, help_heading = "Output")]
    sort: bool,

    /// Print only the number of statements that would be written
    #[arg(long, help_heading = "Output")]
    count: bool,

    /// Fail, writing nothing, if there would be more than N statements
    #[arg(long, value_name = "N", help_heading = "Output")]
    max_triples: Option<u64>,

    /// Use memory that grows only with the schema. A statement may be written more than once
    ///
    /// The input is read two or more times, so a pipe is first copied to a temporary file. The
    /// output is N-Triples or N-Quads. --inferred-only, --direct, --sort and --count could not be
    /// exact, and are refused.
    #[arg(long, conflicts_with = "count", help_heading = "Running")]
    stream: bool,

    #[command(flatten)]
    pub input: InputArgs,

    /// How to reason over named graphs: union, separate or merge
    ///
    /// union reasons over all graphs together, and asserted statements stay in their graphs.
    /// separate takes each graph alone, with the schema. merge is union without the graphs' names.
    #[arg(long, value_name = "MODE", default_value = "union", help_heading = "Reasoning")]
    #[arg(hide_possible_values = true)]
    graphs: Graphs,

    /// Put inferred triples into this graph, not the default one
    #[arg(long, value_name = "IRI", value_parser = graph_name, help_heading = "Reasoning")]
    inferred_graph: Option<NamedNode>,

    /// Show counts, rounds, times and peak memory on standard error
    #[arg(long, help_heading = "Running")]
    stats: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Graphs {
    Union,
    Separate,
    Merge,
}

fn graph_name(iri: &str) -> Result<NamedNode, String> {
    let bare = iri.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(iri);
    NamedNode::new(bare).map_err(|why| format!("{why}; give an absolute IRI, such as urn:inferred"))
}

impl Infer {
    pub fn run(self) -> Result<ExitCode> {
        let options = self.write_options();
        let path = self.output.as_deref().filter(|path| *path != Path::new("-"));
        if let Some(path) = path.filter(|_| !self.count) {
            output::check(path, self.to, &self.input)?;
        }
        self.input.expect_input("; to write there, put -o before it");

        let (mut reasoner, bar) = self.input.reasoner();
        reasoner = reasoner.with_graph_mode(match self.graphs {
            Graphs::Union => GraphMode::Union,
            Graphs::Separate => GraphMode::Separate,
            Graphs::Merge => GraphMode::Merge,
        });
        if let Some(name) = self.inferred_graph.clone() {
            reasoner = reasoner.with_inferred_graph(name);
        }
        if self.stream {
            return self.stream(reasoner, bar, path);
        }
        self.input.load(&mut reasoner, &bar)?;
        let closure = reasoner.saturate_for(&options)?;

        let start = Instant::now();
        let count = match path {
            _ if self.count => closure.count(&options)?,
            Some(path) => closure.write_path(path, &options)?,
            None => closure.write(bar.stdout(), &options)?,
        };
        drop(bar);
        if self.count {
            writeln!(io::stdout(), "{count}")?;
            path.iter().for_each(|_| {
                report::note("warning", "--count writes no file, so -o has no effect")
            });
        }
        let write_time = start.elapsed();
        self.input.show_notes(&closure.notes());
        if self.stats {
            stats::show(closure.stats(), count, write_time);
        }
        // Freeing millions of small sets would only delay the exit.
        std::mem::forget(closure);
        Ok(ExitCode::SUCCESS)
    }

    fn stream(&self, mut reasoner: Reasoner, bar: Bar, path: Option<&Path>) -> Result<ExitCode> {
        let (start, options) = (Instant::now(), self.write_options());
        let (data, read_options) = self.input.load_schema(&mut reasoner)?;
        let mut stream = reasoner.stream(data, &read_options);
        if let Some(imports) = self.input.imports() {
            stream = stream.with_imports(imports);
        }
        let written = match path {
            Some(path) => stream.write_path(path, &options),
            None => stream.write(bar.stdout(), &options),
        };
        self.input.show_warnings(&stream.take_warnings(), &bar);
        drop(bar);
        let count = written?;
        self.input.show_notes(stream.notes());
        if self.stats {
            stats::show(stream.stats(), count, start.elapsed() - stream.stats().read_time);
        }
        Ok(ExitCode::SUCCESS)
    }

    fn write_options(&self) -> WriteOptions {
        let options = WriteOptions::new()
            .inferred_only(self.inferred_only)
            .skip_trivial(self.skip_trivial)
            .skip_anonymous(self.skip_anonymous)
            .direct(self.direct)
            .sort(self.sort);
        let options = self.to.into_iter().fold(options, WriteOptions::format);
        self.max_triples.into_iter().fold(options, WriteOptions::max_triples)
    }
}
