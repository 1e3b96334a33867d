use std::fmt;
use std::io::Write;

use oxrdf::{Term, Triple, Variable};
use rdfs_reasoner_io as rdf_io;
use rdfs_reasoner_io::{Setting, phrase};
use spareval::{QueryEvaluationError, QuerySolutionIter, QueryTripleIter};

use super::ResultsFormat;
use super::table::Table;
use crate::closure::View;
use crate::{Cancellation, Error, Format, Reasoner, Result, WriteOptions};

/// What a query gives. Rows and triples are computed as they are asked for.
#[derive(Debug)]
pub enum QueryResults<'a> {
    /// Of SELECT.
    Solutions(Solutions<'a>),
    /// Of ASK.
    Boolean(bool),
    /// Of CONSTRUCT and DESCRIBE.
    Triples(Triples<'a>),
}

/// Rows, each with a term or none for every variable.
pub struct Solutions<'a> {
    view: View<'a>,
    variables: Vec<Variable>,
    rows: Roomy<QuerySolutionIter<'a>>,
    cancellation: Option<Cancellation>,
}

/// The triples that a query builds. One may come more than once.
pub struct Triples<'a> {
    view: View<'a>,
    triples: Roomy<QueryTripleIter<'a>>,
    cancellation: Option<Cancellation>,
}

/// How to write [`QueryResults`]. By default: TSV, or N-Triples for triples.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ResultsOptions {
    format: Option<ResultsFormat>,
    fold_lists: bool,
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

    /// Writes a list without a name as one value. A broken one stays a blank node.
    pub fn fold_lists(self, fold_lists: bool) -> Self {
        Self { fold_lists, ..self }
    }
}

impl<'a> QueryResults<'a> {
    pub(super) fn new(
        results: spareval::QueryResults<'a>,
        view: View<'a>,
        stack: usize,
        cancellation: Cancellation,
    ) -> Self {
        let cancellation = Some(cancellation);
        match results {
            spareval::QueryResults::Boolean(answer) => Self::Boolean(answer),
            spareval::QueryResults::Graph(triples) => {
                Self::Triples(Triples { view, triples: Roomy(Some(triples), stack), cancellation })
            }
            spareval::QueryResults::Solutions(rows) => Self::Solutions(Solutions {
                view,
                variables: rows.variables().to_vec(),
                rows: Roomy(Some(rows), stack),
                cancellation,
            }),
        }
    }

    /// Writes rows as they come, and triples once all are known, each once.
    pub fn write(self, output: impl Write + Send, options: &ResultsOptions) -> Result<()> {
        let table = |output| Table::new(options.format.unwrap_or(ResultsFormat::Tsv), output);
        match self {
            Self::Boolean(answer) => table(output)?.boolean(answer),
            Self::Solutions(rows) => {
                let (table, lists) = (table(output)?, options.fold_lists.then_some(rows.view));
                // Room for all rows at once, so that no row has to make its own.
                Roomy::with(2 * rows.rows.1, || table.rows(&rows.variables.clone(), rows, lists))
            }
            Self::Triples(triples) => {
                Roomy::with(2 * triples.triples.1, || triples.write(output, options.format))
            }
        }
    }
}

impl Solutions<'_> {
    /// In the order of a row's terms.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Vec<Option<Term>>>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(next_of(&mut self.rows, &mut self.cancellation)?.map(|row| row.values().to_vec()))
    }
}

impl Iterator for Triples<'_> {
    type Item = Result<Triple>;

    fn next(&mut self) -> Option<Self::Item> {
        next_of(&mut self.triples, &mut self.cancellation)
    }
}

/// A cancelled dataset cuts its answers short, so what was computed from those is not handed on.
fn next_of<T>(
    results: &mut impl Iterator<Item = Result<T, QueryEvaluationError>>,
    cancellation: &mut Option<Cancellation>,
) -> Option<Result<T>> {
    let next = cancellation.as_ref().and_then(|_| results.next());
    match cancellation.take_if(|it| it.is_cancelled()) {
        Some(cancelled) => cancelled.check().err().map(Err),
        None => Some(next?.map_err(failed)),
    }
}

impl Triples<'_> {
    fn write(mut self, output: impl Write + Send, format: Option<ResultsFormat>) -> Result<()> {
        let format = match format {
            None => Format::NTriples,
            Some(ResultsFormat::Rdf(format)) => format,
            Some(ResultsFormat::Json) => Format::JsonLd,
            Some(ResultsFormat::Xml) => Format::RdfXml,
            Some(_) => {
                return Err(Error::invalid_option(
                    "CONSTRUCT and DESCRIBE give triples, not a table",
                    phrase!["give ", Setting::ResultsFormat, " an RDF format, such as turtle"],
                ));
            }
        };
        let mut reasoner =
            Reasoner::without_rules(self.view.workers()).with_prefixes(self.view.prefixes());
        self.try_for_each(|triple| reasoner.insert(&triple?))?;
        reasoner.saturate()?.write(output, &WriteOptions::new().format(format)).map(drop)
    }
}

impl fmt::Debug for Solutions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions").field("variables", &self.variables).finish_non_exhaustive()
    }
}

impl fmt::Debug for Triples<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Triples").finish_non_exhaustive()
    }
}

pub(super) fn failed(error: QueryEvaluationError) -> Error {
    let error = rdf_io::Error::new(rdf_io::ErrorKind::Unsupported, error.to_string());
    Error(error.with_hint("use only the functions that SPARQL defines").in_file("<query>"))
}

/// An iterator that recurses, with the bytes of stack that it may need to run or to be dropped.
pub(super) struct Roomy<I>(Option<I>, usize);

impl Roomy<()> {
    pub fn with<T>(stack: usize, work: impl FnOnce() -> T) -> T {
        stacker::maybe_grow(stack, stack, work)
    }
}

impl<I: Iterator> Iterator for Roomy<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        Roomy::with(self.1, || self.0.as_mut()?.next())
    }
}

impl<I> Drop for Roomy<I> {
    fn drop(&mut self) {
        Roomy::with(self.1, || drop(self.0.take()));
    }
}
