//! The error that all of the library's crates build. Users see it through [`crate::api::Error`].

use std::ops::{Deref, Range};
use std::{fmt, io};

use rdfs_reasoner_store::DictionaryFull;

use crate::phrase::Phrase;
use crate::place::Place;
use crate::printable::printable;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The sort of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system refused, for this reason.
    Io(io::ErrorKind),
    /// The text breaks its grammar.
    Syntax,
    /// The bytes are not in the expected encoding, or their compression is damaged.
    Encoding,
    /// The input is not RDF, or needs something that is never done or is not built in.
    Unsupported,
    /// A stated limit was passed, or one that the caller set.
    Limit,
    /// An option has a value that it cannot take.
    InvalidOption,
    /// The output format cannot hold the statements.
    Unwritable,
    /// A list has a cell without exactly one `rdf:first` and one `rdf:rest`, or a cycle.
    BrokenList,
    /// A `Cancellation` stopped the work.
    Cancelled,
    /// A query was still running when its time was up.
    Timeout,
    /// No local file has an ontology that the input imports.
    MissingImport,
    /// Nothing failed, but less follows than the input's author may expect.
    Note,
}

/// What went wrong, where, and what to do. All its text is safe to show on a terminal.
#[derive(Debug)]
pub struct Error(
    // Boxed, so that a `Result` on a hot path stays small.
    Box<Details>,
);

#[derive(Debug)]
pub struct Details {
    pub kind: ErrorKind,
    pub message: Phrase,
    /// What to do next.
    pub hint: Option<Phrase>,
    pub file: Option<String>,
    pub place: Option<Place>,
    pub cause: Option<io::Error>,
    /// Whether compressed or archived data is cut short or corrupt. That is never skipped.
    pub(crate) is_damage: bool,
}

impl Error {
    pub fn new(kind: ErrorKind, message: impl Into<Phrase>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            kind,
            message,
            hint: None,
            file: None,
            place: None,
            cause: None,
            is_damage: false,
        }))
    }

    pub fn syntax(message: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the work was cancelled")
    }

    /// Says what to do next, unless that is already said.
    pub fn with_hint(mut self, hint: impl Into<Phrase>) -> Self {
        self.0.hint.get_or_insert_with(|| hint.into());
        self
    }

    /// Says what to do next, and discards any earlier hint.
    pub fn with_only_hint(mut self, hint: impl Into<Phrase>) -> Self {
        self.0.hint = None;
        self.with_hint(hint)
    }

    pub(crate) fn into_damage(mut self) -> Self {
        self.0.is_damage = true;
        self
    }

    /// Names the file, unless one is already named.
    pub fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| printable(file));
        self
    }

    /// Points at `span` of `text`, unless the error already has a place. `text` starts a line.
    pub fn at(mut self, text: &[u8], span: Range<usize>) -> Self {
        self.0.place.get_or_insert_with(|| Place::new(text, span));
        self
    }

    #[cfg(feature = "jsonld")]
    pub(crate) fn in_place(mut self, place: Option<Place>) -> Self {
        self.0.place = place;
        self
    }

    /// Points at a line whose text is not at hand.
    #[cfg(feature = "html")]
    pub(crate) fn on_line(self, line: u64) -> Self {
        self.at(b"", 0..0).after_lines(line - 1)
    }

    /// Moves the place down by the lines that came before the text it was found in.
    pub(crate) fn after_lines(mut self, lines: u64) -> Self {
        if let Some(place) = &mut self.0.place {
            place.line += lines;
        }
        self
    }

    pub(crate) fn missing_feature(what: &str, feature: &str) -> Self {
        Self::new(ErrorKind::Unsupported, format!("this build does not support {what}"))
            .with_hint(format!("enable the cargo feature `{feature}`"))
    }
}

impl Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, &self.place) {
            (Some(file), Some(at)) => write!(f, "{file}:{}:{}: ", at.line, at.column)?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(at)) => write!(f, "line {}, column {}: ", at.line, at.column)?,
            (None, None) => {}
        }
        f.write_str(self.message.as_str())?;
        if let Some(hint) = &self.hint {
            write!(f, " ({})", hint.as_str())?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        // Stages that implement `Read` wrap their own errors.
        let cause = match cause.downcast::<Self>() {
            Ok(error) => return error,
            Err(cause) => cause,
        };
        // The standard library offers the system's description only with a number after it.
        let text = cause.to_string();
        let description = text.split(" (os error").next().unwrap_or(&text);
        let mut error = Self::new(ErrorKind::Io(cause.kind()), description);
        let hint = match cause.kind() {
            io::ErrorKind::NotFound => Some("check the path"),
            io::ErrorKind::PermissionDenied => Some("check its permissions, and its folder's"),
            io::ErrorKind::StorageFull
            | io::ErrorKind::FileTooLarge
            | io::ErrorKind::QuotaExceeded => {
                Some("make room, or write a compressed file (.zst, .gz)")
            }
            _ => None,
        };
        error.0.hint = hint.map(Phrase::from);
        error.0.cause = Some(cause);
        error
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

impl From<DictionaryFull> for Error {
    fn from(_: DictionaryFull) -> Self {
        Self::new(ErrorKind::Limit, "the input passes the limit of 4,294,967,295 distinct terms")
            .with_hint("split the data, and reason over each part with the schema")
    }
}
