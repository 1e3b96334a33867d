//! Chooses the format, and checks that it can hold the statements.

use std::borrow::Cow;

use rdfs_reasoner_store::{Dictionary, Quad, Statements};

use super::destination::Destination;
use super::job::Job;
#[cfg(feature = "jsonld")]
use super::jsonld;
#[cfg(feature = "rdfxml")]
use super::rdfxml;
use super::{lines, sort, turtle, unchecked};
use crate::format::output_format_names;
use crate::{Error, ErrorKind, Format, Meter, Prefixes, Result, Setting, phrase};

/// Statements, and all that is needed to write them as one document.
pub struct Writer<'a> {
    pub dictionary: &'a Dictionary,
    pub statements: Statements<'a>,
    pub prefixes: &'a Prefixes,
    /// By default the file's name decides, and then whether there are named graphs.
    pub format: Option<Format>,
    pub sorts: bool,
    /// Whether blank nodes need their labels, because other statements about them are elsewhere.
    pub keeps_labels: bool,
    /// Whether some terms came from a caller, and so may be ones that no syntax has.
    pub has_unchecked_terms: bool,
    /// Counts the bytes written, before compression.
    pub meter: &'a Meter,
}

impl<'a> Writer<'a> {
    pub fn write(mut self, destination: Destination<'_>) -> Result<()> {
        self.format = self.format.or(destination.format());
        destination.check()?;
        let meter = self.meter;
        let mut job = self.prepare().map_err(|error| destination.named(error))?;
        destination.write(meter, &mut job)
    }

    fn prepare(self) -> Result<Job<'a>> {
        let dictionary = self.dictionary;
        let graph = self.statements.named_graph();
        let format =
            self.format.unwrap_or(if graph.is_some() { Format::NQuads } else { Format::NTriples });
        check_graph(format, graph.map(|graph| dictionary.to_string(graph)).as_deref())?;
        if self.has_unchecked_terms {
            unchecked::check(&self.statements, dictionary)?;
        }
        match format {
            Format::NTriples | Format::NQuads if self.sorts => {
                let quads = vec![Cow::Owned(sort::by_line(self.statements.to_vec(), dictionary))];
                Ok(lines::prepare(Statements { tables: Vec::new(), quads }, dictionary))
            }
            Format::NTriples | Format::NQuads => Ok(lines::prepare(self.statements, dictionary)),
            Format::Turtle | Format::TriG => {
                Ok(turtle::prepare(self.grouped(), dictionary, self.prefixes, self.keeps_labels))
            }
            #[cfg(feature = "rdfxml")]
            Format::RdfXml => rdfxml::prepare(self.grouped(), dictionary, self.prefixes),
            #[cfg(not(feature = "rdfxml"))]
            Format::RdfXml => Err(Error::missing_feature("RDF/XML", "rdfxml")),
            #[cfg(feature = "jsonld")]
            Format::JsonLd => jsonld::prepare(self.grouped(), dictionary),
            #[cfg(not(feature = "jsonld"))]
            Format::JsonLd => Err(Error::missing_feature("JSON-LD", "jsonld")),
            Format::JsonLines | Format::Html => {
                let error = Error::new(
                    ErrorKind::InvalidOption,
                    format!("{format} is read, but cannot be written"),
                );
                Err(error.with_hint(format!("choose from {}", output_format_names().join(", "))))
            }
        }
    }

    fn grouped(&self) -> Vec<Quad> {
        sort::by_subject(&self.statements, self.dictionary, self.sorts)
    }
}

/// Refuses a format that cannot hold the named graph, if there is one.
pub fn check_graph(format: Format, graph: Option<&str>) -> Result<()> {
    let Some(graph) = graph.filter(|_| !format.has_graphs()) else { return Ok(()) };
    let message = format!("{} cannot hold the named graph {graph}", format.title());
    let hint = phrase![
        "drop the graph names with ",
        (Setting::GraphMode, "merge"),
        ", or write TriG or N-Quads"
    ];
    Err(Error::new(ErrorKind::Unwritable, message).with_hint(hint))
}
