//! Chooses what of a closure is written, and writes it.

pub mod filter;

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use oxrdf::{GraphName, NamedOrBlankNode};
use rdfs_reasoner_io::write::{Destination, Writer};
use rdfs_reasoner_io::{Setting, phrase};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Quad, Statements};

use crate::closure::placement::{Placement, Separate, graphs, triples_of};
use crate::output::filter::Filter;
use crate::{Cancellation, Closure, Error, Format, Phase, Result};

/// What to write, and how. By default: every statement, as N-Triples, or as N-Quads where there
/// are named graphs.
///
/// ```
/// use rdfs_reasoner::{Format, Input, ReadOptions, Reasoner, WriteOptions};
///
/// let turtle = "@prefix : <urn:> . :Oak <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Tree .";
/// let mut reasoner = Reasoner::new();
/// reasoner.load([Input::reader("trees.ttl", turtle.as_bytes())], &ReadOptions::new())?;
///
/// let options = WriteOptions::new().format(Format::Turtle).inferred_only(true).skip_trivial(true);
/// let mut written = Vec::new();
/// reasoner.saturate()?.write(&mut written, &options)?;
/// assert!(written.ends_with(b":Oak a rdfs:Class .\n\n:Tree a rdfs:Class .\n"));
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    pub(crate) format: Option<Format>,
    pub(crate) inferred_only: bool,
    pub(crate) skip_trivial: bool,
    pub(crate) skip_anonymous: bool,
    pub(crate) sort: bool,
    pub(crate) max_triples: Option<u64>,
}

impl WriteOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes this format, whatever the file's name says.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Leaves out what the input asserts.
    pub fn inferred_only(self, inferred_only: bool) -> Self {
        Self { inferred_only, ..self }
    }

    /// Leaves out these inferred triples: `x a rdfs:Resource`, `c rdfs:subClassOf rdfs:Resource`,
    /// reflexive `subClassOf` and `subPropertyOf`, and whatever follows from the axioms alone.
    pub fn skip_trivial(self, skip_trivial: bool) -> Self {
        Self { skip_trivial, ..self }
    }

    /// Leaves out inferred `x a _:b` and `c rdfs:subClassOf _:b`, which OWL restrictions breed.
    pub fn skip_anonymous(self, skip_anonymous: bool) -> Self {
        Self { skip_anonymous, ..self }
    }

    /// Writes lines in byte order. In the other formats, graphs and subjects are in that order.
    pub fn sort(self, sort: bool) -> Self {
        Self { sort, ..self }
    }

    /// Fails, and writes nothing, if there would be more statements than this.
    pub fn max_triples(self, most: u64) -> Self {
        Self { max_triples: Some(most), ..self }
    }

    pub(crate) fn check_count(&self, count: u64, what: &str) -> Result<()> {
        let Some(most) = self.max_triples.filter(|&most| count > most) else { return Ok(()) };
        Err(Error::limit(
            phrase![
                format!("there would be {count} {what}, which passes the limit of {most} set by "),
                Setting::MaxTriples
            ],
            phrase![
                "raise it, or write less with ",
                (Setting::Rules, "rhodf"),
                " or ",
                Setting::SkipTrivial
            ],
        ))
    }
}

impl Closure {
    /// The number of statements that would be written.
    pub fn count(&self, options: &WriteOptions) -> Result<u64> {
        self.workers.run(|| Ok(self.select(options)?.len()))
    }

    /// The statements that would be written, in no set order.
    pub fn quads(
        &self,
        options: &WriteOptions,
    ) -> Result<impl Iterator<Item = oxrdf::Quad> + use<'_>> {
        let quads = self.workers.run(|| Ok(self.select(options)?.to_vec()))?;
        Ok(quads.into_iter().filter_map(|Quad { graph, triple }| {
            let name = (graph != DEFAULT_GRAPH).then(|| self.dictionary.term(graph));
            let name = name.map(NamedOrBlankNode::try_from).transpose().ok()?;
            Some(
                self.dictionary
                    .triple(triple)?
                    .in_graph(name.map_or(GraphName::DefaultGraph, Into::into)),
            )
        }))
    }

    /// Writes each statement once, and returns their number. `output` needs no buffer.
    ///
    /// What the format cannot hold is an error, found before anything is written.
    pub fn write(&self, mut output: impl Write + Send, options: &WriteOptions) -> Result<u64> {
        self.write_to(Destination::Writer(&mut output), options)
    }

    /// As [`Self::write`], to a file whose name gives the format and compression: `out.ttl.gz`.
    ///
    /// The file is replaced atomically, and keeps its mode. A link is followed. A pipe or device
    /// is written into.
    pub fn write_path(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<u64> {
        self.write_to(Destination::Path(path.as_ref()), options)
    }

    fn write_to(&self, destination: Destination<'_>, options: &WriteOptions) -> Result<u64> {
        self.progress.start(Phase::Writing, None);
        let meter = &self.progress.meter.stopped_by(Cancellation::current().0);
        self.workers.run(|| {
            let statements = self.select(options)?;
            let count = statements.len();
            let writer = Writer {
                dictionary: &self.dictionary,
                statements,
                prefixes: &self.prefixes,
                format: options.format,
                sorts: options.sort,
                keeps_labels: options.inferred_only,
                has_unchecked_terms: self.has_unchecked_terms,
                meter,
            };
            writer.write(destination).map(|()| count).map_err(Error)
        })
    }

    fn select(&self, options: &WriteOptions) -> Result<Statements<'_>> {
        let (input, evaluator) =
            ([&self.layers.background, &self.layers.asserted], self.evaluator());
        let filter =
            input.iter().fold(Filter::new(options), |it, input| it.with_input(input, &evaluator));
        let mut statements = Statements::default();
        match &self.placement {
            _ if options.inferred_only => {}
            Placement::Default => {
                statements.tables.push((DEFAULT_GRAPH, Cow::Borrowed(&self.layers.asserted)))
            }
            Placement::Union { default, named } => {
                statements.tables.push((DEFAULT_GRAPH, Cow::Borrowed(default)));
                statements.quads.push(named.quads().into());
            }
            Placement::Separate(separate) => {
                statements.quads.push(separate.asserted.as_slice().into())
            }
        }
        match &self.placement {
            Placement::Separate(separate) => {
                statements.quads.extend(filter_graphs(separate, &filter, &self.dictionary))
            }
            _ => statements.tables.push((
                self.inferred_graph,
                filter.apply(Cow::Borrowed(&self.layers.inferred), &self.dictionary),
            )),
        }
        options.check_count(statements.len(), "statements").map(|()| statements)
    }
}

fn filter_graphs<'a>(
    separate: &'a Separate,
    filter: &Filter<'_>,
    dictionary: &Dictionary,
) -> [Cow<'a, [Quad]>; 2] {
    let mut own = Cow::Borrowed(separate.inferred.as_slice());
    if !filter.is_idle() {
        let kept = filter.apply(Cow::Owned(triples_of(&own)), dictionary);
        own = own.iter().copied().filter(|quad| kept.contains(quad.triple)).collect();
    }
    let common = Vec::from_iter(filter.apply(Cow::Borrowed(&separate.common), dictionary).iter());
    let common = graphs(&separate.asserted).flat_map(|asserted| {
        let quads = common.iter().map(|&triple| Quad { graph: asserted[0].graph, triple });
        quads.filter(|quad| asserted.binary_search(quad).is_err())
    });
    [own, common.collect()]
}
