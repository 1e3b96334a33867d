//! Follows an IRI through catalogs, each of which is read once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;
use rdfs_reasoner_io::read::catalog::{Answer, Catalog};
use rdfs_reasoner_io::{Error, Result, iri};

#[derive(Default)]
pub(super) struct Catalogs {
    /// By their canonical paths. One that could not be read counts as empty.
    read: BTreeMap<PathBuf, Catalog>,
    pub warnings: Vec<Error>,
}

impl Catalogs {
    /// Reads a catalog that the caller has named, so that a fault in it is an error.
    pub fn require(&mut self, path: &Path) -> Result<()> {
        let catalog = Catalog::read(path)?;
        self.read.insert(canonical(path), catalog);
        Ok(())
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.read.keys()
    }

    /// The IRI that the catalog at `start`, or one that it leads to, gives for `wanted`.
    pub fn resolve(&mut self, start: &Path, wanted: &str) -> Option<String> {
        let mut pending = vec![start.to_owned()];
        let mut seen = HashSet::new();
        while let Some(path) = pending.pop() {
            if !seen.insert(canonical(&path)) {
                continue;
            }
            let next = match self.get(&path).resolve(wanted) {
                Answer::Found(target) => return Some(target),
                Answer::Next(catalogs) => catalogs,
                Answer::Delegated(catalogs) => {
                    pending.clear();
                    catalogs
                }
            };
            pending.extend(next.iter().rev().filter_map(|it| iri::to_file(it)));
        }
        None
    }

    /// The specification has a catalog that cannot be read passed over.
    fn get(&mut self, path: &Path) -> &Catalog {
        self.read.entry(canonical(path)).or_insert_with(|| {
            Catalog::read(path).unwrap_or_else(|error| {
                self.warnings.push(error.with_only_hint("this catalog is passed over: mend it"));
                Catalog::default()
            })
        })
    }
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
