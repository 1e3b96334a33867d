//! What the `rdfs` program shares with the library.
//!
//! This module is not part of the public interface, and may change in any release.

use std::path::{Path, PathBuf};

use rdfs_reasoner_io::read::{Source, sources_at};
use rdfs_reasoner_io::write::Destination;
pub use rdfs_reasoner_io::{format_names, output_format_names, printable, real_path};
use rdfs_reasoner_io::{iri, names};
use rdfs_reasoner_store::canonical;

pub use crate::questions::search::LABEL_PROPERTIES;
use crate::{Error, Format, Result, Rules};

/// The files that reading `path` would read.
pub fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    Ok(sources_at(path)
        .map_err(Error)?
        .iter()
        .filter_map(Source::path)
        .map(PathBuf::from)
        .collect())
}

/// Whether both paths lead to one regular file, by links or otherwise.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    b.is_file() && rdfs_reasoner_io::FileId::of_path(a).is_at(b)
}

/// Whether Turtle could declare this prefix.
pub fn is_prefix(name: &str, namespace: &str) -> bool {
    names::is_prefix(name) && iri::has_scheme(namespace) && canonical::is_plain_iri(namespace)
}

/// The format that writing to `path` takes from its name.
pub fn format_of(path: &Path) -> Option<Format> {
    Destination::Path(path).format()
}

/// Finds what would stop writing to `path` whatever the input, such as a missing folder.
pub fn check_destination(path: &Path) -> Result<()> {
    Destination::Path(path).check().map_err(Error)
}

/// The name by which each format of a table of query results is chosen.
#[cfg(feature = "sparql")]
pub fn table_format_names() -> Vec<&'static str> {
    crate::ResultsFormat::TABLES.map(|(name, _)| name).into()
}

/// The rules as a person would list them, by their sets where it can.
pub fn short_list(rules: Rules) -> String {
    if rules == Rules::NONE { "none".into() } else { rules.to_short_list() }
}

/// The names of the sets of rules.
pub fn rule_set_names() -> Vec<&'static str> {
    rdfs_reasoner_rules::RuleSet::NAMED.iter().map(|(name, _)| *name).collect()
}
