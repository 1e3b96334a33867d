//! Works through the imports of the documents that were read, and of those that it finds.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;
use rdfs_reasoner_io::read::{Options, Source, Strictness, Summary, sources_at};
use rdfs_reasoner_io::{self as rdf_io, ErrorKind, FileId, Setting, iri, phrase};

use super::catalogs::Catalogs;
use super::folders::Index;
use super::options::Imports;
use crate::closure::provenance::{Provenance, Role, import_key};
use crate::runtime::workers::Workers;
use crate::{Cancellation, Error, Result};

/// The name under which Protégé keeps a project's catalog.
const CATALOG_NAME: &str = "catalog-v001.xml";

/// The state of a search for imports. The caller reads each file that [`Self::next_file`] gives,
/// hands its documents to [`Self::add`], and ends with [`Self::finish`].
pub(crate) struct Search<'a> {
    places: &'a Imports,
    options: &'a Options,
    workers: Workers,
    catalogs: Catalogs,
    /// One for each folder that has been needed so far, in the folders' order.
    indexes: Vec<Index>,
    /// The imports still to look for. The schema's come first, so that what both it and the data
    /// import counts as schema.
    pending: VecDeque<Import>,
    missing: Vec<Import>,
    /// The [keys](import_key) of the imports that need no more looking for.
    supplied: HashSet<String>,
    /// The keys of all that some document calls an ontology. No such import is missing.
    declared: HashSet<String>,
    /// The IRIs of the files that were read.
    read: HashSet<String>,
    /// The catalogs of the importers through which the last file was reached.
    trail: Vec<PathBuf>,
    warnings: Vec<rdf_io::Error>,
}

struct Import {
    iri: String,
    role: Role,
    /// The name of the importing document. It is empty for triples that the caller inserted.
    importer: String,
    /// The catalog beside the importer.
    catalog: Option<PathBuf>,
    /// The catalogs beside the importer's own importers, the nearest first.
    trail: Vec<PathBuf>,
    /// What a catalog gave for it, if that is no local file.
    dead_end: Option<String>,
}

/// A file, and the name of the document in it that is wanted if that matters.
type Found = (PathBuf, Option<String>);

impl<'a> Search<'a> {
    pub fn new(
        places: &'a Imports,
        options: &'a Options,
        workers: Workers,
        provenance: &Provenance,
    ) -> Result<Self> {
        let mut search = Self {
            places,
            options,
            workers,
            catalogs: Catalogs::default(),
            indexes: Vec::new(),
            pending: VecDeque::new(),
            missing: Vec::new(),
            supplied: provenance.found_imports.clone(),
            declared: HashSet::new(),
            read: HashSet::new(),
            trail: Vec::new(),
            warnings: Vec::new(),
        };
        // A mistyped name is reported even if no import turns out to need it.
        for path in &places.catalogs {
            search.catalogs.require(path).map_err(Error)?;
        }
        for path in &places.folders {
            let named = |error| Error(rdf_io::Error::from(error).in_file(&path.to_string_lossy()));
            path.metadata().map_err(named)?;
        }
        for (role, document) in &provenance.documents {
            search.add(*role, vec![document.clone()]);
        }
        Ok(search)
    }

    pub fn add(&mut self, role: Role, documents: Vec<Summary>) {
        for document in documents {
            let key = |iri: &String| import_key(iri).to_owned();
            self.supplied.extend(document.own_ontologies().chain(&document.iri).map(key));
            self.declared.extend(document.ontologies.iter().map(key));
            self.read.extend(document.iri);
            // A link has the catalog beside itself, or else the one beside its target.
            let path = document
                .file
                .as_ref()
                .and_then(FileId::path)
                .filter(|_| !document.imports.is_empty());
            let places = path
                .into_iter()
                .flat_map(|it| [Some(it.to_owned()), it.canonicalize().ok()])
                .flatten();
            let catalog = places.map(|it| it.with_file_name(CATALOG_NAME)).find(|it| it.is_file());
            for iri in document.imports {
                let (importer, trail) = (document.name.clone(), self.trail.clone());
                let import =
                    Import { iri, role, importer, catalog: catalog.clone(), trail, dead_end: None };
                let place = match role {
                    Role::Data => self.pending.len(),
                    _ => self.pending.partition_point(|it| it.role != Role::Data),
                };
                self.pending.insert(place, import);
            }
        }
    }

    /// The next file to read, and what it counts as. `None` once no import is pending.
    pub fn next_file(&mut self) -> Result<Option<(Source<'static>, Role)>> {
        while let Some(mut import) = self.pending.pop_front() {
            if self.supplied.contains(import_key(&import.iri)) {
                continue;
            }
            let Some((path, document)) = self.find(&mut import)? else {
                self.missing.push(import);
                continue;
            };
            self.supplied.insert(import_key(&import.iri).into());
            let Some(source) = sources_at(&path).map_err(Error)?.pop() else { continue };
            // Only one document of an archive is read, so the archive may be needed again.
            let member = document.as_deref().and_then(|name| name.strip_prefix(source.name()));
            let file = iri::of_file(&path).unwrap_or_default() + member.unwrap_or_default();
            if self.read.insert(file) {
                self.trail = import.trail;
                if let Some(catalog) = import.catalog.filter(|it| !self.trail.contains(it)) {
                    self.trail.insert(0, catalog);
                }
                return Ok(Some((source.imported(document.as_deref()), import.role)));
            }
        }
        Ok(None)
    }

    fn find(&mut self, import: &mut Import) -> Result<Option<Found>> {
        let catalogs = Vec::from_iter(self.places.catalogs.iter().chain(&import.catalog).cloned());
        let path = self.in_catalogs(&catalogs, import).or_else(|| local_file(&import.iri));
        if let Some(path) = path {
            return Ok(Some((path, None)));
        }
        if let Some(found) = self.in_folders(&import.iri)? {
            return Ok(Some(found));
        }
        Ok(self.in_catalogs(&import.trail.clone(), import).map(|path| (path, None)))
    }

    fn in_catalogs(&mut self, catalogs: &[PathBuf], import: &mut Import) -> Option<PathBuf> {
        catalogs.iter().find_map(|catalog| {
            let forms = [import.iri.as_str(), import_key(&import.iri)];
            let target = forms.iter().find_map(|iri| self.catalogs.resolve(catalog, iri))?;
            let file = local_file(&target);
            import.dead_end.get_or_insert(target);
            file
        })
    }

    fn in_folders(&mut self, wanted: &str) -> Result<Option<Found>> {
        let cancellation = Cancellation::current();
        for (number, folder) in self.places.folders.iter().enumerate() {
            if number == self.indexes.len() {
                let index = || Index::of(folder, &self.read, self.options, &cancellation);
                let index = self.workers.run(index)?;
                self.indexes.push(index);
            }
            let found = self.indexes[number].find(wanted);
            let Some((path, document)) = found.first() else { continue };
            if let Some((_, other)) = found.get(1) {
                let message = format!("this is read for <{wanted}>, but {} has it too", other.name);
                let hint = phrase!["to choose, name the file as input, or in ", Setting::Catalog];
                let warning = rdf_io::Error::new(ErrorKind::Note, message).with_hint(hint);
                self.warnings.push(warning.in_file(&document.name));
            }
            return Ok(Some((path.clone(), Some(document.name.clone()))));
        }
        Ok(None)
    }

    /// Fails if an import is missing, unless reading is lenient. Returns the warnings.
    pub fn finish(mut self, provenance: &mut Provenance) -> Result<Vec<rdf_io::Error>> {
        // A file that was read later may have supplied it after all.
        let mut known = &self.supplied | &self.declared;
        self.missing.retain(|import| known.insert(import_key(&import.iri).into()));
        let is_lenient = self.options.strictness == Strictness::Lenient;
        let mut missing =
            Vec::from_iter(self.missing.iter().map(|it| self.not_found(it, is_lenient)));
        if !is_lenient && !missing.is_empty() {
            return Err(Error(missing.swap_remove(0)));
        }
        provenance
            .helpers
            .extend(self.catalogs.paths().map(|it| ("a catalog", FileId::of_path(it))));
        provenance.found_imports = self.supplied;
        provenance.has_sought_imports = true;
        Ok([self.catalogs.warnings, self.warnings, missing].into_iter().flatten().collect())
    }

    fn not_found(&self, import: &Import, is_lenient: bool) -> rdf_io::Error {
        let mut message = phrase![format!("no local file has the import <{}>", import.iri)];
        let mut failures = self.indexes.iter().flat_map(|index| &index.failures);
        if let Some(target) = &import.dead_end {
            message = phrase![message, format!("; a catalog gives <{target}>, which is none")];
        } else if let Some(failure) =
            self.catalogs.warnings.first().or(failures.next().map(|it| &it.0))
        {
            let file = failure.file.as_deref().unwrap_or_default();
            message =
                phrase![message, format!("; {file} could not be read: "), failure.message.clone()];
        }
        let mut hint = phrase![
            "nothing is ever fetched, so get a copy, and list it in a ",
            Setting::Catalog,
            ", or if it declares that IRI, name its folder with ",
            Setting::ImportPath
        ];
        if !is_lenient {
            hint = match self.missing.len() {
                1 => phrase![hint, "; ", Setting::Lenient, " goes on without it"],
                count => phrase![
                    hint,
                    "; ",
                    Setting::Lenient,
                    format!(" names all {count} that are missing, and goes on")
                ],
            };
        }
        let error = rdf_io::Error::new(ErrorKind::MissingImport, message).with_hint(hint);
        if import.importer.is_empty() { error } else { error.in_file(&import.importer) }
    }
}

/// The file at a `file:` IRI, if there is one. It is named from the working folder where it can be.
fn local_file(iri: &str) -> Option<PathBuf> {
    let path = iri::to_file(iri).filter(|path| path.is_file())?;
    let here = Path::new(".").canonicalize().unwrap_or_default();
    Some(path.strip_prefix(here).unwrap_or(&path).into())
}
