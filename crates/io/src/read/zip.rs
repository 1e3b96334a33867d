//! Zip files, in which each RDF file is a document.

use std::io;

use ::zip::ZipArchive;
use ::zip::result::ZipError;

use super::bytes::{Bytes, FileRange};

use crate::codec::{Decompressed, damaged};
use crate::{Error, ErrorKind, Result};

/// A file in a zip.
#[derive(Clone)]
pub(super) struct Member {
    archive: ZipArchive<FileRange>,
    index: usize,
    /// Its path inside the zip.
    pub name: String,
    /// Its size once it is unpacked.
    pub size: u64,
}

/// The files in a zip whose names are wanted, in name order.
pub(super) fn members(bytes: Bytes<'_>, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Member>> {
    // A zip's table of contents is at its end, so a stream has to be copied to a file first.
    let file = bytes.into_file()?;
    let mut archive = ZipArchive::new(file).map_err(unreadable)?;
    // The file starts with a zip. If the table that was found is of one that starts later, then
    // that zip is inside this one, whose own table is gone.
    if archive.offset() > 0 {
        return Err(damaged("zip", &"its table of contents is missing"));
    }
    let mut wanted = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(unreadable)?;
        let name = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
        if entry.is_file() && is_wanted(&name) {
            wanted.push((name, index, entry.size()));
        }
    }

    wanted.sort_by(|a, b| a.0.split('/').cmp(b.0.split('/')));
    let member = |(name, index, size)| Member { archive: archive.clone(), index, name, size };
    Ok(wanted.into_iter().map(member).collect())
}

impl Member {
    pub fn open<T>(mut self, read: impl FnOnce(Bytes<'_>) -> Result<T>) -> Result<T> {
        let entry = self.archive.by_index(self.index).map_err(unreadable)?;
        read(Bytes::Stream(Box::new(Decompressed(entry, "zip"))))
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
