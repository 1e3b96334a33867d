//! Sources that can be read more than once, as streaming needs.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use super::bytes::{Bytes, FileRange};
use super::source::{Origin, Source};
use crate::{Error, ErrorKind, Meter, Result, Setting, phrase};

/// A source that gives the same bytes each time it is read.
pub struct Rereadable {
    name: String,
    place: Place,
}

enum Place {
    Path(PathBuf, Version),
    Spool(FileRange),
}

/// A file's length, and when it was last changed.
type Version = (u64, Option<SystemTime>);

fn version(path: &Path) -> Result<Version> {
    let metadata = fs::metadata(path)?;
    Ok((metadata.len(), metadata.modified().ok()))
}

impl Source<'_> {
    /// Copies what is not a plain file to a temporary one. `meter` counts those bytes.
    pub fn rereadable(self, meter: &Meter) -> Result<Rereadable> {
        let name = self.name.clone();
        let place = match &self.origin {
            Origin::Path(path) if self.size.is_some() => {
                version(path).map(|version| Place::Path(path.clone(), version))
            }
            _ => self.open(meter, |bytes, _| Bytes::into_file(bytes)).map(Place::Spool),
        };
        Ok(Rereadable { place: place.map_err(|error| error.in_file(&name))?, name })
    }
}

impl Rereadable {
    pub fn source(&self) -> Source<'static> {
        let (size, origin) = match &self.place {
            Place::Path(path, (length, _)) => (*length, Origin::Path(path.clone())),
            Place::Spool(range) => (range.len(), Origin::Spool(range.clone())),
        };
        Source { name: self.name.clone(), size: Some(size), origin }
    }

    pub fn check_unchanged(&self) -> Result<()> {
        match &self.place {
            Place::Path(path, old) if version(path).ok() != Some(*old) => Err(Error::new(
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
