//! Where a closure's input came from: its documents, and how to read them again.

use std::path::Path;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_io::read::{Notes, Options, Rereadable, Summary};
use rdfs_reasoner_io::{FileId, Scope};
use rdfs_reasoner_store::Id;

/// What some input is to the reasoner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Data,
    Schema,
    /// A file of rules. Its plain triples count as schema.
    Rules,
}

/// What was read to make a closure. Imports, the lines of findings, and the refusal to replace an
/// input with less all depend on it.
#[derive(Default)]
pub(crate) struct Provenance {
    pub documents: Vec<(Role, Summary)>,
    /// Those of the documents' sources that can be read again.
    pub sources: Vec<Reread>,
    /// The files that were read but gave no statements, each with a description for messages, such
    /// as "a catalog".
    pub helpers: Vec<(&'static str, FileId)>,
    /// The imports for which a file was found.
    pub found_imports: HashSet<String>,
    /// Whether imports were looked for, so that the caller has heard of those that are missing.
    pub has_sought_imports: bool,
    /// The blank nodes that were relabelled after reading, by the label that reading gives them. It
    /// lets a second reading of a document find the same nodes.
    pub labels_as_read: HashMap<String, Id>,
}

/// A source, with all that it takes to get the same statements from it.
pub(crate) struct Reread {
    pub source: Rereadable,
    pub role: Role,
    pub scope: Scope,
    pub options: Arc<Options>,
}

impl Provenance {
    /// Moves here what the reader's notes say about documents and files.
    pub fn add_documents(&mut self, role: Role, notes: &mut Notes, options: &Options) {
        self.documents.extend(notes.summaries.drain(..).map(|summary| (role, summary)));
        self.helpers
            .extend(notes.passed_over.drain(..).map(|file| ("something other than RDF", file)));
        for path in options.contexts.values() {
            self.helpers.push(("a JSON-LD context", FileId::of_path(path)));
        }
    }

    /// The documents that were read from the file at `path`.
    pub fn documents_at<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a (Role, Summary)> {
        let is_there = |file: &FileId| file.is_at(path);
        self.documents.iter().filter(move |(_, it)| it.file.as_ref().is_some_and(is_there))
    }

    /// The [keys](import_key) of the imports that some document supplies.
    pub fn supplied_imports(&self) -> HashSet<&str> {
        let of_documents = self.documents.iter().flat_map(|(_, document)| {
            document.ontologies.iter().chain(&document.versions).chain(&document.iri)
        });
        of_documents.chain(&self.found_imports).map(|iri| import_key(iri)).collect()
    }
}

/// The IRI by which imports are compared, which lacks a final `#`. People import a vocabulary by
/// its namespace as often as by its IRI, and an empty fragment leads to the same document.
pub(crate) fn import_key(iri: &str) -> &str {
    iri.strip_suffix('#').unwrap_or(iri)
}
