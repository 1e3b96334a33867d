//! The things that can be read: files, folders, streams and the files in a zip.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

#[cfg(feature = "zip")]
use super::archive;
use super::bytes::{Bytes, FileRange};
use crate::codec::{self, Stream};
use crate::format::{is_hidden, is_rdf_file_name};
use crate::meter::Metered;
use crate::{Error, ErrorKind, FileId, Format, Meter, Result, iri};

/// Something to read, not yet opened.
pub struct Source<'a> {
    pub(super) name: String,
    /// Unknown for a stream.
    pub(super) size: Option<u64>,
    pub(super) origin: Origin<'a>,
    pub(super) reach: Reach,
}

/// How a source was reached.
#[derive(Clone, Default)]
pub(super) struct Reach {
    pub file: Option<FileId>,
    /// What the caller says about the format and the base of their files does not hold of an import.
    pub is_import: bool,
    /// The name of the one document to read, if this is an archive.
    pub only: Option<String>,
}

pub(super) enum Origin<'a> {
    Path(PathBuf),
    Stream(Stream<'a>),
    /// The copy of a stream.
    Spool(FileRange),
    #[cfg(feature = "zip")]
    Member {
        member: archive::Member,
        iri: Option<String>,
    },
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
        let reach = Reach { is_import: true, only: only.map(String::from), ..self.reach };
        Self { reach, ..self }
    }

    /// A file, or the RDF files under a folder in name order.
    pub fn at(path: &Path) -> Result<Vec<Self>> {
        let mut sources = Vec::new();
        let mut folders = Vec::new();
        let mut pending = vec![(path.to_owned(), 0)];
        while let Some((path, depth)) = pending.pop() {
            let name = path.to_string_lossy().into_owned();
            let named = |error| Error::from(error).in_file(&name);
            let is_wanted = depth == 0 || is_rdf_file_name(&name);
            match fs::metadata(&path) {
                Ok(metadata) if metadata.is_dir() => {
                    // A link may lead back to a folder that is being read.
                    let folder = path.canonicalize().map_err(named)?;
                    folders.truncate(depth);
                    if !folders.contains(&folder) {
                        folders.push(folder);
                        let entries = entries(&path).map_err(named)?.into_iter().rev();
                        pending.extend(entries.map(|entry| (entry, depth + 1)));
                    }
                }
                _ if !is_wanted => {}
                Ok(metadata) => {
                    // Files under /proc have content and a size of 0.
                    let size = Some(metadata.len()).filter(|&size| metadata.is_file() && size > 0);
                    sources.push(Self::new(name, size, Origin::Path(path)));
                }
                Err(error) => return Err(named(error)),
            }
        }
        if sources.is_empty() {
            return Err(no_rdf_file("folder").in_file(&path.to_string_lossy()));
        }
        Ok(sources)
    }

    /// The RDF files in a zip, each with a scope of its own for its blank nodes.
    #[cfg(feature = "zip")]
    pub(super) fn in_zip(
        bytes: Bytes<'_>,
        zip: &super::document::Document<'_>,
        only: Option<&str>,
    ) -> Result<Vec<(Self, crate::Scope)>> {
        let mut sources = Vec::new();
        for (number, member) in archive::members(bytes)?.into_iter().enumerate() {
            let name = format!("{}/{}", zip.name, member.name);
            if only.is_some_and(|only| !Path::new(only).starts_with(&name)) {
                continue;
            }
            let size = Some(member.size);
            let path = iri::encode_path(member.name.as_bytes());
            let iri = zip.base.as_ref().map(|base| format!("{base}/{path}"));
            let source = Self::new(name, size, Origin::Member { member, iri });
            let reach = Reach { only: only.map(String::from), ..Reach::default() };
            sources.push((Self { reach, ..source }, zip.scope.member(number)));
        }
        if sources.is_empty() {
            return Err(no_rdf_file("zip"));
        }
        Ok(sources)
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
    /// thread. RDF/XML and JSON-LD may be larger, as they cannot use more threads anyway.
    pub(super) fn weight_if_read_whole(&self, saves_memory: bool) -> Option<u64> {
        let is_packed = codec::split_name(&self.name).1.is_some() || self.name.ends_with(".zip");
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

    /// Gives `read` the bytes, and the IRI that they have of themselves.
    pub(super) fn open<T>(
        self,
        meter: &Meter,
        read: impl FnOnce(Bytes<'_>, Option<String>) -> Result<T>,
    ) -> Result<T> {
        let metered = |stream: Stream<'a>| Bytes::Stream(Box::new(Metered(stream, meter.clone())));
        match self.origin {
            Origin::Stream(stream) => read(metered(stream), None),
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
            Origin::Member { member, iri } => member.open(|bytes| read(bytes, iri)),
        }
    }
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut names = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name()))
        .collect::<std::io::Result<Vec<_>>>()?;
    names.retain(|name| !is_hidden(&name.to_string_lossy()));
    names.sort();
    Ok(names.into_iter().map(|name| folder.join(name)).collect())
}

fn no_rdf_file(container: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("the {container} holds no RDF file")).with_hint(
        "only files with an extension such as .nt, .ttl, .rdf or .jsonld are read; name any other one itself",
    )
}
