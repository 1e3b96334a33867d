//! Sources that can be read more than once, for a stream's passes and to find a statement's line.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use super::bytes::{Bytes, FileRange};
use super::document::Reach;
use super::source::{Origin, Source};
use crate::codec::Stream;
use crate::{Error, ErrorKind, Meter, Result, Setting, phrase};

/// A source that gives the same bytes each time it is read.
pub struct Rereadable {
    name: String,
    place: Place,
    reach: Reach,
}

/// Where the bytes are to be found again.
enum Place {
    /// A file that is opened anew each time, and its version when it was first seen.
    Path(PathBuf, Option<Version>),
    /// A temporary copy that was made in advance.
    Spool(FileRange),
    /// A temporary copy that is made while the source is first read.
    Recording(Arc<Mutex<Recording>>),
}

/// A file's length, and when it was last changed.
type Version = (u64, Option<SystemTime>);

fn version(path: &Path) -> Result<Version> {
    let metadata = fs::metadata(path)?;
    Ok((metadata.len(), metadata.modified().ok()))
}

impl<'a> Source<'a> {
    /// Copies what is not a plain file to a temporary one. `meter` counts those bytes.
    pub fn rereadable(self, meter: &Meter) -> Result<Rereadable> {
        if let Some(rereadable) = self.in_place() {
            return Ok(rereadable);
        }
        let (name, reach) = (self.name.clone(), self.reach.clone());
        // Whether a file that cannot be opened is an error is for each reading to say.
        if let Some(path) = self.path().filter(|path| !path.exists()) {
            return Ok(self.at_place(Place::Path(path.into(), None)));
        }
        let spool = self.open(meter, |bytes, _| Bytes::into_file(bytes));
        let place = Place::Spool(spool.map_err(|error| error.in_file(&name))?);
        Ok(Rereadable { name, place, reach })
    }

    /// A way to read this again after it has been read. A plain file needs nothing for that. Any
    /// other source has one only if it `may_copy` its bytes to a temporary file as they pass.
    pub fn remember(&mut self, may_copy: bool) -> Option<Rereadable> {
        if self.size.is_some() || !may_copy {
            return self.in_place();
        }
        let stream: Stream<'a> = match &mut self.origin {
            Origin::Stream(stream) => std::mem::replace(stream, Box::new(io::empty())),
            // An empty file has nothing to find again.
            Origin::Path(path) if !path.is_file() => Box::new(LazyFile(path.clone(), None)),
            _ => return None,
        };
        let copy = Arc::new(Mutex::new(Recording::default()));
        self.origin = Origin::Stream(Box::new(Tee(stream, copy.clone())));
        Some(self.at_place(Place::Recording(copy)))
    }

    fn in_place(&self) -> Option<Rereadable> {
        let path = self.file()?.path().filter(|path| path.is_file())?;
        Some(self.at_place(Place::Path(path.into(), version(path).ok())))
    }

    fn at_place(&self, place: Place) -> Rereadable {
        Rereadable { name: self.name.clone(), place, reach: self.reach.clone() }
    }
}

impl Rereadable {
    pub fn source(&self) -> Source<'static> {
        let (size, origin) = match &self.place {
            Place::Path(path, version) => (
                version.map(|(length, _)| length).filter(|&length| length > 0),
                Origin::Path(path.clone()),
            ),
            Place::Spool(range) => (Some(range.len()), Origin::Spool(range.clone())),
            // It stays a stream, since a file is cut into other blocks, and the labels of anonymous
            // nodes depend on the blocks.
            Place::Recording(copy) => {
                (None, Origin::Stream(copy.lock().unwrap_or_else(PoisonError::into_inner).stream()))
            }
        };
        Source { name: self.name.clone(), size, origin, reach: self.reach.clone() }
    }

    pub fn check_unchanged(&self) -> Result<()> {
        match &self.place {
            Place::Path(path, old) if version(path).ok() != *old => Err(Error::new(
                ErrorKind::Io(io::ErrorKind::Other),
                "the file changed while it was being read",
            )
            .with_hint(phrase![
                Setting::Stream,
                " reads it more than once, so let nothing write to it"
            ])
            .in_file(&self.name)),
            _ => Ok(()),
        }
    }
}

/// The bytes of a stream, in a file that has no name. The copy is only a convenience, so it is
/// given up without an error if there is no room for it.
#[derive(Default)]
struct Recording {
    file: Option<Arc<File>>,
    length: u64,
    has_failed: bool,
}

impl Recording {
    fn append(&mut self, bytes: &[u8]) {
        if self.has_failed || bytes.is_empty() {
            return;
        }
        let file = self.file.take().map_or_else(|| tempfile::tempfile().map(Arc::new), Ok);
        self.file = file.ok().filter(|file| file.as_ref().write_all(bytes).is_ok());
        self.length += bytes.len() as u64;
        self.has_failed = self.file.is_none();
    }

    fn stream(&self) -> Stream<'static> {
        match &self.file {
            Some(file) => Box::new(FileRange::new(file.clone(), self.length, Meter::default())),
            None => Box::new(io::empty()),
        }
    }
}

/// A stream that records all that is read from it.
struct Tee<'a>(Stream<'a>, Arc<Mutex<Recording>>);

impl Read for Tee<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.lock().unwrap_or_else(PoisonError::into_inner).append(&buffer[..count]);
        Ok(count)
    }
}

/// A file that is not opened until it is read. Opening a named pipe waits for its writer, who may
/// be waiting for an earlier pipe to be read.
struct LazyFile(PathBuf, Option<File>);

impl Read for LazyFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.1 {
            Some(file) => file.read(buffer),
            None => self.1.insert(File::open(&self.0)?).read(buffer),
        }
    }
}
