//! Zip files, in which each RDF file is a document.

use std::collections::BTreeSet;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use ::zip::ZipArchive;
use ::zip::result::ZipError;

use super::bytes::{Bytes, FileRange};
use crate::codec::{Decompressed, damaged};
use crate::{Error, ErrorKind, Meter, Result};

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

/// The files in a zip whose names are wanted, in name order, and warnings about those that are hidden
/// by another of the same name.
pub(super) fn members(
    bytes: Bytes<'_>,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<(Vec<Member>, Vec<Error>)> {
    // A zip's table of contents is at its end, so a stream has to be copied to a file first.
    let file = bytes.into_file()?;
    let mut archive = ZipArchive::new(file.clone()).map_err(unreadable)?;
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
    let repeats = repeated_names(file, archive.central_directory_start())
        .into_iter()
        .filter(|it| is_wanted(it));
    let warning = |name| {
        Error::syntax(format!("the zip has {name} more than once, and only the last is read"))
            .with_hint("to read the others, unpack them under different names")
    };
    Ok((wanted.into_iter().map(member).collect(), repeats.map(warning).collect()))
}

/// The library keeps one entry for each name, so this walks the table of contents itself.
fn repeated_names(mut file: FileRange, table_start: u64) -> BTreeSet<String> {
    let (mut seen, mut repeated) = (BTreeSet::new(), BTreeSet::new());
    if file.seek(SeekFrom::Start(table_start)).is_err() {
        return repeated;
    }
    let mut table = BufReader::new(file.metered(Meter::default()));
    let mut header = [0; 46];
    while table.read_exact(&mut header).is_ok() && header.starts_with(b"PK\x01\x02") {
        // These are the lengths of the name, of the extra fields and of the comment, which follow.
        let [name, extra, comment] =
            [28, 30, 32].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let mut rest = vec![0; name + extra + comment];
        if table.read_exact(&mut rest).is_err() {
            break;
        }
        repeated.extend(seen.replace(String::from_utf8_lossy(&rest[..name]).into_owned()));
    }
    repeated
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
