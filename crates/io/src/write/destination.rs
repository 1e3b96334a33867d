//! Where output goes, and what a path says about its format and compression.

use std::path::Path;

use super::{draft, file};
use crate::codec::{self, Content, Output};
use crate::meter::Metered;
use crate::{Error, ErrorKind, Format, Meter, Result};

/// Where bytes go.
pub enum Destination<'a> {
    Writer(Output<'a>),
    /// Replaced all at once or not at all. Its name gives the format and compression.
    Path(&'a Path),
}

impl Destination<'_> {
    fn name(&self) -> Option<String> {
        if let Self::Path(path) = self { Some(path.to_string_lossy().into()) } else { None }
    }

    pub fn format(&self) -> Option<Format> {
        Format::from_file_name(&self.name()?).filter(|format| format.is_writable())
    }

    pub(super) fn named(&self, error: Error) -> Error {
        match self.name() {
            Some(name) => error.in_file(&name),
            None => error,
        }
    }

    /// Finds the mistakes in a path that need no writing to be found.
    pub fn check(&self) -> Result<()> {
        let Self::Path(path) = *self else { return Ok(()) };
        let name = path.to_string_lossy();
        let other = ["zip", "7z", "br", "lz4", "lzma", "rar", "tar", "tgz", "hdt"]
            .into_iter()
            .find(|it| crate::format::has_extension(&name, it));
        let error = if let Some(extension) = other {
            Error::new(ErrorKind::InvalidOption, format!(".{extension} files cannot be written"))
                .with_hint("name one compressed file: out.nt.gz, or with .zst, .bz2 or .xz")
        } else if path.is_dir() {
            Error::new(ErrorKind::InvalidOption, "this is a folder")
                .with_hint("name a file to write")
        } else if let Err(error) = draft::folder_of(path).metadata() {
            Error::from(error)
        } else {
            return Ok(());
        };
        Err(error.in_file(&name))
    }

    /// `meter` counts the bytes before compression.
    pub fn write(self, meter: &Meter, content: Content<'_>) -> Result<()> {
        let name = self.name().unwrap_or_default();
        let mut metered = |output: Output<'_>| content(&mut Metered(output, meter.clone()));
        let mut write = |output: Output<'_>| {
            match codec::split_name(&name).1 {
                Some(codec) => codec.compress(output, &mut metered)?,
                None => metered(output)?,
            }
            Ok(output.flush()?)
        };
        match self {
            Self::Writer(output) => write(output),
            Self::Path(path) => file::replace(path, write).map_err(|error| error.in_file(&name)),
        }
    }
}
