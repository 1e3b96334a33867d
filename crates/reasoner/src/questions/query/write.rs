//! Writes the results of a query, to a stream or a file.

use std::io::{self, Seek, Write};
use std::path::Path;

use oxrdf::Variable;
use rdfs_reasoner_io::write::Destination;
use rdfs_reasoner_io::{Meter, Prefixes, Setting, phrase};
use rdfs_reasoner_sparql::Cell;

use super::cells::Style;
use super::results::Origin;
use super::{QueryResults, ResultsFormat, Triples, aligned, table};
use crate::output::guard::refuse_any_input;
use crate::{Error, Format, Reasoner, Result, WriteOptions};

/// Output that is held back goes to a temporary file once it is longer than this.
const MOST_HELD_BYTES: usize = 16 << 20;

/// How to write [`QueryResults`]. By default: TSV, or N-Triples for triples.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ResultsOptions {
    format: Option<ResultsFormat>,
    fold_lists: bool,
    all_or_nothing: bool,
}

impl ResultsOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes this format.
    pub fn format(self, format: ResultsFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Writes a list that starts at a blank node as one value, such as `( a b )`. A broken list
    /// stays a blank node.
    pub fn fold_lists(self, fold_lists: bool) -> Self {
        Self { fold_lists, ..self }
    }

    /// Holds the rows back until the last is known, if a late one could fail: under a timeout, in
    /// XML, or with a regular expression that is computed or has a back-reference.
    pub fn all_or_nothing(self, all_or_nothing: bool) -> Self {
        Self { all_or_nothing, ..self }
    }
}

impl<'a> QueryResults<'a> {
    /// Writes rows as they come, and triples once all are known, each once.
    pub fn write(self, mut output: impl Write + Send, options: &ResultsOptions) -> Result<()> {
        let may_fail = self.origin().is_some_and(|origin| {
            let is_xml = options.format == Some(ResultsFormat::Xml);
            is_xml || origin.source.timeout.is_some() || origin.parsed.has_risky_regex
        });
        if options.all_or_nothing && may_fail {
            let mut held = tempfile::spooled_tempfile(MOST_HELD_BYTES);
            self.write_to(&mut held, options)
                .map_err(|it| io_error_in(it, &std::env::temp_dir()))?;
            held.rewind()?;
            io::copy(&mut held, &mut output)?;
        } else {
            self.write_to(&mut output, options)?;
        }
        Ok(output.flush()?)
    }

    fn origin(&self) -> Option<&Origin<'a>> {
        match self {
            Self::Solutions(rows) => Some(&rows.origin),
            Self::Boolean(_) => None,
            Self::Triples(triples) => Some(&triples.origin),
        }
    }

    fn write_to(self, output: &mut (dyn Write + Send), options: &ResultsOptions) -> Result<()> {
        match (self, options.format) {
            (Self::Triples(triples), Some(ResultsFormat::Table)) => {
                let variables = ["subject", "predicate", "object"].map(Variable::new_unchecked);
                write_rows(
                    &triples.origin.clone(),
                    &variables,
                    triples.into_cells(),
                    output,
                    options,
                )
            }
            (Self::Triples(triples), format) => {
                let options = WriteOptions::new().format(rdf_format(format)?);
                gather(triples)?.write(output, &options).map(drop)
            }
            (_, Some(ResultsFormat::Rdf(format))) => Err(Error::invalid_option(
                format!("SELECT and ASK give a table, which {format} cannot hold"),
                phrase![
                    "give ",
                    Setting::ResultsFormat,
                    " one of table, tsv, csv, spreadsheet, json and xml"
                ],
            )),
            (Self::Boolean(answer), format) => {
                let text = table::boolean(format.unwrap_or(ResultsFormat::Tsv), answer);
                Ok(output.write_all(text.as_bytes())?)
            }
            (Self::Solutions(rows), _) => {
                let (origin, variables) = (rows.origin.clone(), rows.variables().to_vec());
                write_rows(&origin, &variables, rows.into_cells(), output, options)
            }
        }
    }
}

impl crate::Closure {
    /// Writes the results of one of its queries to a file, whose name gives the
    /// [format](ResultsFormat::from_path) and the compression.
    ///
    /// The file is replaced atomically, as by [`Self::write_path`]. One that was read is refused.
    pub fn write_results(
        &self,
        results: QueryResults<'_>,
        path: impl AsRef<Path>,
        options: &ResultsOptions,
    ) -> Result<()> {
        let path = path.as_ref();
        refuse_any_input(path, self.view().provenance())?;
        Destination::Path(path).check().map_err(Error)?;
        let format = options.format.or_else(|| ResultsFormat::from_path(path));
        let options = ResultsOptions { format, ..options.clone() };
        let (mut results, mut failure) = (Some(results), None);
        let mut content = |output: &mut (dyn Write + Send)| {
            let written = results.take().map_or(Ok(()), |it| it.write_to(output, &options));
            written.map_err(|error| {
                failure = Some(error);
                io::ErrorKind::Other.into()
            })
        };
        let written = Destination::Path(path).write(&Meter::default(), &mut content);
        written.map_err(|error| failure.map_or(Error(error), |it| io_error_in(it, path)))
    }
}

/// Names the file in an error of writing. The query's own errors name the query.
fn io_error_in(error: Error, path: &Path) -> Error {
    match error.io_error() {
        Some(_) => Error(error.0.in_file(&path.to_string_lossy())),
        None => error,
    }
}

/// The query's own prefixes, and then those of the input.
fn prefixes(origin: &Origin<'_>) -> Prefixes {
    let mut prefixes = Prefixes::default();
    origin.parsed.prefixes.iter().for_each(|(name, namespace)| prefixes.declare(name, namespace));
    prefixes.extend(origin.view.prefixes());
    prefixes
}

fn write_rows(
    origin: &Origin<'_>,
    variables: &[Variable],
    rows: impl Iterator<Item = Result<Vec<Cell>>>,
    output: &mut dyn Write,
    options: &ResultsOptions,
) -> Result<()> {
    let format = options.format.unwrap_or(ResultsFormat::Tsv);
    let style =
        Style { view: origin.view, format, folds_lists: options.fold_lists, prefixes: None };
    if format == ResultsFormat::Table {
        aligned::write_rows(
            Style { prefixes: Some(&prefixes(origin)), ..style },
            variables,
            rows,
            output,
        )
    } else {
        table::write_rows(style, variables, rows, output)
    }
}

/// The triples as a graph, which has each once.
fn gather(mut triples: Triples<'_>) -> Result<crate::Closure> {
    let origin = &triples.origin;
    let mut reasoner =
        Reasoner::without_rules(origin.view.workers()).with_prefixes(&prefixes(origin));
    triples.try_for_each(|triple| reasoner.insert(&triple?))?;
    reasoner.saturate()
}

fn rdf_format(format: Option<ResultsFormat>) -> Result<Format> {
    match format {
        None => Ok(Format::NTriples),
        Some(ResultsFormat::Rdf(format)) => Ok(format),
        Some(ResultsFormat::Json) => Ok(Format::JsonLd),
        Some(ResultsFormat::Xml) => Ok(Format::RdfXml),
        Some(_) => Err(Error::invalid_option(
            "CONSTRUCT and DESCRIBE give triples, not a table",
            phrase!["give ", Setting::ResultsFormat, " an RDF format, such as turtle"],
        )),
    }
}
