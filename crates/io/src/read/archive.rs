//! What zip and tar files have in common: which of their files are read, and under what names.

use std::path::Path;

use super::document::{Document, Reach};
use super::source::{Origin, Source};
use crate::format::{is_hidden, may_hold_rdf};
use crate::iri;

/// Whether the file whose path inside the archive is `name` is to be read.
pub(super) fn is_wanted_in(archive: &Document<'_>, name: &str) -> bool {
    let leads_to = |only: &String| Path::new(only).starts_with(format!("{}/{name}", archive.name));
    may_hold_rdf(name)
        && !name.split('/').any(is_hidden)
        && archive.reach.only.as_ref().is_none_or(leads_to)
}

/// A file in the archive as a source. Its name and its IRI are the archive's, followed by its path.
pub(super) fn member_of<'a>(
    archive: &Document<'_>,
    name: &str,
    size: Option<u64>,
    origin: Origin<'a>,
) -> Source<'a> {
    let iri =
        archive.base.as_ref().map(|base| format!("{base}/{}", iri::encode_path(name.as_bytes())));
    let reach =
        Reach { file: None, iri, is_listed: true, is_import: false, ..archive.reach.clone() };
    Source { name: format!("{}/{name}", archive.name), size, origin, reach }
}
