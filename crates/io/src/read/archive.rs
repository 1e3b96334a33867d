//! Zip files, in which each RDF file is a document.

use std::io;

use zip::ZipArchive;
use zip::result::ZipError;

use super::Document;
use super::bytes::{Bytes, FileRange};
use super::source::{Origin, Source, no_rdf_file};
use crate::codec::{Decompressed, damaged};
use crate::format::{is_hidden, is_rdf_file_name};
use crate::{Error, ErrorKind, Result, Scope, iri};

pub(super) struct Member {
    archive: ZipArchive<FileRange>,
    index: usize,
    iri: Option<String>,
}

pub(super) fn members(
    bytes: Bytes<'_>,
    zip: &Document<'_>,
) -> Result<Vec<(Source<'static>, Scope)>> {
    // A zip's table of contents is at its end.
    let file = bytes.into_file()?;
    let mut archive = ZipArchive::new(file).map_err(unreadable)?;
    let mut wanted = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(unreadable)?;
        let name = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
        if entry.is_file() && is_rdf_file_name(&name) && !name.split('/').any(is_hidden) {
            wanted.push((name, index, entry.size()));
        }
    }
    if wanted.is_empty() {
        return Err(no_rdf_file("zip"));
    }
    wanted.sort_by(|a, b| a.0.split('/').cmp(b.0.split('/')));
    let sources = wanted.into_iter().enumerate().map(|(number, (name, index, size))| {
        let iri =
            zip.base.as_ref().map(|zip| format!("{zip}/{}", iri::encode_path(name.as_bytes())));
        let origin = Origin::Member(Member { archive: archive.clone(), index, iri });
        let source = Source { name: format!("{}/{name}", zip.name), size: Some(size), origin };
        (source, zip.scope.member(number))
    });
    Ok(sources.collect())
}

impl Member {
    pub fn open<T>(
        mut self,
        read: impl FnOnce(Bytes<'_>, Option<String>) -> Result<T>,
    ) -> Result<T> {
        let entry = self.archive.by_index(self.index).map_err(unreadable)?;
        read(Bytes::Stream(Box::new(Decompressed(entry, "zip"))), self.iri)
    }
}

fn unreadable(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) if error.raw_os_error().is_some() => error.into(),
        ZipError::Io(ref cause) if cause.kind() != io::ErrorKind::Unsupported => {
            damaged("zip", &error)
        }
        ZipError::InvalidArchive(_) => damaged("zip", &error),
        _ => {
            Error::new(ErrorKind::Unsupported, error.to_string()).with_hint("unpack the zip first")
        }
    }
}
