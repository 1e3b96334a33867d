//! The methods that count, list and write a closure's statements.

use std::io::Write;
use std::path::Path;

use oxrdf::{GraphName, NamedOrBlankNode};
use rdfs_reasoner_io::write::{Destination, Writer};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Quad};

use super::guard::refuse_loss;
use super::select::select;
use crate::{Cancellation, Closure, Error, Phase, Result, WriteOptions};

impl Closure {
    /// The number of statements that [`Self::write`] would write with these options.
    pub fn count(&self, options: &WriteOptions) -> Result<u64> {
        let view = self.view();
        view.workers().run(|| Ok(select(view, options)?.0.len()))
    }

    /// The statements that [`Self::write`] would write with these options, in no set order.
    pub fn quads(
        &self,
        options: &WriteOptions,
    ) -> Result<impl Iterator<Item = oxrdf::Quad> + use<'_>> {
        let view = self.view();
        let quads = view.workers().run(|| Ok(select(view, options)?.0.to_vec()))?;
        Ok(quads.into_iter().filter_map(move |Quad { graph, triple }| {
            let name = match graph {
                DEFAULT_GRAPH => GraphName::DefaultGraph,
                _ => NamedOrBlankNode::try_from(view.dictionary().term(graph)).ok()?.into(),
            };
            Some(view.dictionary().triple(triple)?.in_graph(name))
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
    ///
    /// A file that was read is not replaced with less than it held: not a schema, a file of rules,
    /// a catalog, a context or an archive, and not data of which reading or these options leave
    /// something out. What an [update](Self::update) has removed does not count as lost.
    pub fn write_path(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<u64> {
        self.write_to(Destination::Path(path.as_ref()), options)
    }

    fn write_to(&self, destination: Destination<'_>, options: &WriteOptions) -> Result<u64> {
        let view = self.view();
        self.progress().start(Phase::Writing, None);
        let meter = &self.progress().meter.stopped_by(Cancellation::current().0);
        view.workers().run(|| {
            let (statements, omissions) = select(view, options)?;
            if let Destination::Path(path) = destination {
                refuse_loss(path, view.provenance(), omissions)?;
            }
            let count = statements.len();
            let writer = Writer {
                dictionary: view.dictionary(),
                statements,
                prefixes: view.prefixes(),
                format: options.format,
                sorts: options.sort,
                keeps_labels: options.inferred_only,
                has_unchecked_terms: view.has_unchecked_terms(),
                meter,
            };
            writer.write(destination).map(|()| count).map_err(Error)
        })
    }
}
