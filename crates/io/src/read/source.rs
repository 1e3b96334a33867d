//! The things that can be read: files, streams and the files in an archive.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::bytes::{Bytes, FileRange};
use super::document::Reach;
#[cfg(feature = "zip")]
use super::zip;
use crate::codec::{self, Stream};
use crate::format::is_archive_name;
use crate::meter::Metered;
use crate::{FileId, Format, Meter, Result, iri};

/// Something to read, not yet opened.
pub struct Source<'a> {
    pub(super) name: String,
    /// Unknown for a stream.
    pub(super) size: Option<u64>,
    pub(super) origin: Origin<'a>,
    pub(super) reach: Reach,
}

pub(super) enum Origin<'a> {
    Path(PathBuf),
    Stream(Stream<'a>),
    /// A file in a tar, whose bytes the meter has counted already.
    #[cfg(feature = "tar")]
    Unpacked(Stream<'a>),
    /// The copy of a stream.
    Spool(FileRange),
    #[cfg(feature = "zip")]
    Zipped(zip::Member),
}

impl<'a> Source<'a> {
    pub(super) fn new(name: String, size: Option<u64>, origin: Origin<'a>) -> Self {
        let file =
            if let Origin::Path(path) = &origin { Some(FileId::of_path(path)) } else { None };
        Self { name, size, origin, reach: Reach { file, ..Reach::default() } }
    }

    pub fn stream(name: &str, reader: impl Read + Send + 'a) -> Self {
        Self::new(name.into(), None, Origin::Stream(Box::new(reader)))
    }

    pub fn stdin() -> Self {
        let reach = Reach { file: FileId::of_stdin(), ..Reach::default() };
        Self { reach, ..Self::stream("<stdin>", std::io::stdin()) }
    }

    /// The same source as an import. Of an archive, `only` the document that has this
    /// [name](super::Summary::name) is read.
    #[must_use]
    pub fn imported(self, only: Option<&str>) -> Self {
        let reach = Reach {
            is_import: true,
            is_among_others: true,
            only: only.map(String::from),
            ..self.reach
        };
        Self { reach, ..self }
    }

    /// The same source, as one of several inputs.
    #[must_use]
    pub fn among_others(self) -> Self {
        Self { reach: Reach { is_among_others: true, ..self.reach }, ..self }
    }

    /// `None` for a source that can be read only once.
    pub(super) fn try_clone(&self) -> Option<Source<'static>> {
        let origin = match &self.origin {
            Origin::Path(path) if path.is_file() => Origin::Path(path.clone()),
            #[cfg(feature = "zip")]
            Origin::Zipped(member) => Origin::Zipped(member.clone()),
            _ => return None,
        };
        Some(Source { name: self.name.clone(), size: self.size, origin, reach: self.reach.clone() })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn file(&self) -> Option<&FileId> {
        self.reach.file.as_ref()
    }

    pub fn path(&self) -> Option<&Path> {
        if let Origin::Path(path) = &self.origin { Some(path) } else { None }
    }

    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// About how many bytes of text the source holds, if it is small enough to be read whole by one
    /// thread. The bound is higher for RDF/XML and JSON-LD, since only some of their documents can
    /// be cut for several threads.
    pub(super) fn weight_if_read_whole(&self, saves_memory: bool) -> Option<u64> {
        let is_packed = codec::split_name(&self.name).1.is_some() || is_archive_name(&self.name);
        // A small compressed file may hold any amount.
        if is_packed && saves_memory {
            return None;
        }
        // The least weight keeps a group of tiny files from growing without bound.
        let weight = self.size?.saturating_mul(if is_packed { 20 } else { 1 }).max(4096);
        let is_serial =
            matches!(Format::from_file_name(&self.name), Some(Format::RdfXml | Format::JsonLd));
        (weight <= if is_serial { 16 << 20 } else { 2 << 20 }).then_some(weight)
    }

    /// Gives `read` the bytes, and the source's own `file:` IRI if it has one.
    pub(super) fn open<T>(
        self,
        meter: &Meter,
        read: impl FnOnce(Bytes<'_>, Option<String>) -> Result<T>,
    ) -> Result<T> {
        let own_iri = self.reach.iri;
        let read = |bytes: Bytes<'_>, iri: Option<String>| read(bytes, own_iri.or(iri));
        let metered = |stream: Stream<'a>| Bytes::Stream(Box::new(Metered(stream, meter.clone())));
        match self.origin {
            Origin::Stream(stream) => read(metered(stream), None),
            #[cfg(feature = "tar")]
            Origin::Unpacked(stream) => read(Bytes::Stream(stream), None),
            Origin::Spool(range) => read(Bytes::File(range.metered(meter.clone())), None),
            Origin::Path(path) => {
                let file = File::open(&path)?;
                let metadata = file.metadata()?;
                if metadata.is_file() && metadata.len() > 0 {
                    let range = FileRange::new(file, metadata.len(), meter.clone());
                    read(Bytes::File(range), iri::of_file(&path))
                } else {
                    read(metered(Box::new(file)), None)
                }
            }
            #[cfg(feature = "zip")]
            Origin::Zipped(member) => member.open(|bytes| read(bytes, None)),
        }
    }
}
