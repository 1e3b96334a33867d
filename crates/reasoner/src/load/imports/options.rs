//! Where to look for imports.

use std::path::PathBuf;

/// Where [`Reasoner::load_imports`](crate::Reasoner::load_imports) looks for an IRI, in this order:
///
/// 1. among the documents that were read, by ontology IRI or `owl:versionIRI`;
/// 2. in each [catalog](Self::catalog), and then in a `catalog-v001.xml` beside the importing file;
/// 3. at the IRI itself, if it is a `file:` IRI, which is what a relative one becomes;
/// 4. among the RDF files under each [folder](Self::folder), by ontology IRI or `owl:versionIRI`;
/// 5. in a `catalog-v001.xml` beside a file through which the importing one was imported.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Imports {
    pub(super) catalogs: Vec<PathBuf>,
    pub(super) folders: Vec<PathBuf>,
}

impl Imports {
    /// With no catalog and no folder, which is enough for a project that Protégé has saved.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an OASIS XML catalog, as Protégé and ROBOT write them.
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.catalogs.push(path.into());
        self
    }

    /// Adds a folder of RDF files. All are read to see what they declare, once an import needs it.
    pub fn folder(mut self, path: impl Into<PathBuf>) -> Self {
        self.folders.push(path.into());
        self
    }
}
