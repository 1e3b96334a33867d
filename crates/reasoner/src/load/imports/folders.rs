//! Which ontologies the files under a folder declare.

use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;
use rdfs_reasoner_io::read::{Options, Reader, Source, Summary, sources_at};
use rdfs_reasoner_io::{Meter, Scope};

use crate::closure::provenance::import_key;
use crate::{Cancellation, Error, ErrorKind, Result};

/// Reads sources only for their headers: the ontologies that they declare, and what they import.
pub(crate) fn summarize(
    sources: Vec<Source<'_>>,
    options: &Options,
    cancellation: &Cancellation,
) -> Result<Vec<Summary>> {
    let sources = sources.into_iter().map(|source| (source, Scope::first())).collect();
    let sink = &mut |_| cancellation.check().map_err(|error| error.0);
    let notes = Reader::new(options, &Meter::default()).read(sources, sink);
    Ok(notes.map_err(Error)?.summaries)
}

/// The documents under one folder, by the ontology IRIs that they declare.
#[derive(Default)]
pub(super) struct Index {
    /// Each document, with the file that it is or is in.
    documents: Vec<(PathBuf, Summary)>,
    /// The positions of the documents that declare each IRI.
    declaring: HashMap<String, Vec<usize>>,
    /// Why some files could not be read. That matters only if an import is not found.
    pub failures: Vec<Error>,
}

impl Index {
    /// Reads the files under the folder, other than those whose IRIs are among `read`.
    pub fn of(
        folder: &Path,
        read: &HashSet<String>,
        options: &Options,
        cancellation: &Cancellation,
    ) -> Result<Self> {
        let sources = match sources_at(folder) {
            Err(error) if error.kind == ErrorKind::Unsupported => Vec::new(),
            sources => sources.map_err(Error)?,
        };
        let look = |source: Source<'_>| {
            let path = PathBuf::from(source.path()?);
            if rdfs_reasoner_io::iri::of_file(&path).is_some_and(|iri| read.contains(&iri)) {
                return None;
            }
            Some((path, summarize(vec![source.imported(None)], options, cancellation)))
        };
        let mut index = Self::default();
        for (path, summaries) in sources.into_par_iter().filter_map(look).collect::<Vec<_>>() {
            match summaries {
                Ok(summaries) => summaries.into_iter().for_each(|it| index.add(&path, it)),
                Err(error) => index.failures.push(error),
            }
        }
        cancellation.check()?;
        Ok(index)
    }

    fn add(&mut self, path: &Path, document: Summary) {
        let declared = document.own_ontologies().map(|iri| import_key(iri));
        for key in declared.collect::<HashSet<_>>() {
            self.declaring.entry_ref(key).or_default().push(self.documents.len());
        }
        self.documents.push((path.into(), document));
    }

    /// The documents that have the best claim to the IRI, in name order. One that declares fewer
    /// ontologies has the better claim, since a file with many is a merged copy of them.
    pub fn find(&self, iri: &str) -> Vec<&(PathBuf, Summary)> {
        let positions = self.declaring.get(import_key(iri)).into_iter().flatten();
        let mut found = Vec::from_iter(positions.map(|&at| &self.documents[at]));
        let rank = |document: &Summary| {
            (!document.versions.contains(iri), document.ontologies.len().max(1))
        };
        let best = found.iter().map(|(_, document)| rank(document)).min();
        found.retain(|(_, document)| Some(rank(document)) == best);
        found
    }
}
