use std::ops::Range;
use std::{fmt, io};

use rdfs_reasoner_io as rdf_io;

/// A result that fails with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, where, and what to do next. Warnings have this type too.
///
/// Its text has the input's control characters escaped, so it is safe to show on a terminal. Hints
/// name options as the `rdfs` program spells them: `--base` is [`ReadOptions::base`].
///
/// ```
/// use rdfs_reasoner::{ErrorKind, Input, ReadOptions, Reasoner};
///
/// let input = Input::reader("bad.nt", "<urn:s> <urn:p> <urn:a b> .".as_bytes());
/// let error = Reasoner::new().load([input], &ReadOptions::new()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert!(error.to_string().starts_with("bad.nt:1:17: an IRI cannot hold a space"));
/// ```
///
/// [`ReadOptions::base`]: crate::ReadOptions::base
pub struct Error(pub(crate) rdf_io::Error);

/// The sort of an [`Error`].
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
    /// A [`Cancellation`](crate::Cancellation) stopped the work.
    Cancelled,
}

/// Where in a text an [`Error`] is.
#[derive(Clone, Copy, Debug)]
pub struct Location<'a>(&'a rdf_io::Place);

impl Error {
    pub(crate) fn invalid_option(message: impl AsRef<str>, hint: impl AsRef<str>) -> Self {
        Self(rdf_io::Error::new(rdf_io::ErrorKind::InvalidOption, message).with_hint(hint))
    }

    pub(crate) fn limit(message: impl AsRef<str>, hint: impl AsRef<str>) -> Self {
        Self(rdf_io::Error::new(rdf_io::ErrorKind::Limit, message).with_hint(hint))
    }

    /// Not `From`, which would put the inner crates' types in the public interface.
    pub(crate) fn wrap(error: impl Into<rdf_io::Error>) -> Self {
        Self(error.into())
    }

    /// The sort of error, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        match self.0.kind {
            rdf_io::ErrorKind::Io => {
                ErrorKind::Io(self.io_error().map_or(io::ErrorKind::Other, io::Error::kind))
            }
            rdf_io::ErrorKind::Syntax => ErrorKind::Syntax,
            rdf_io::ErrorKind::Encoding => ErrorKind::Encoding,
            rdf_io::ErrorKind::Unsupported => ErrorKind::Unsupported,
            rdf_io::ErrorKind::Limit => ErrorKind::Limit,
            rdf_io::ErrorKind::InvalidOption => ErrorKind::InvalidOption,
            rdf_io::ErrorKind::Unwritable => ErrorKind::Unwritable,
            rdf_io::ErrorKind::BrokenList => ErrorKind::BrokenList,
            rdf_io::ErrorKind::Cancelled => ErrorKind::Cancelled,
        }
    }

    /// What is wrong, without the place or the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do next.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The path or name of the file at fault.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// What the operating system, or the caller's reader or writer, gave for an [`ErrorKind::Io`].
    /// It is not the `source`, since the message already has its text.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.cause.as_ref()
    }

    /// The place in the text, for a fault that has one.
    pub fn location(&self) -> Option<Location<'_>> {
        self.0.place.as_ref().map(Location)
    }
}

impl<'a> Location<'a> {
    /// Counts from 1.
    pub fn line(self) -> u64 {
        self.0.line
    }

    /// Counts characters, from 1.
    pub fn column(self) -> u64 {
        self.0.column
    }

    /// The line, or the part of a long one that is around the fault.
    pub fn excerpt(self) -> &'a str {
        &self.0.excerpt
    }

    /// The bytes of [`Self::excerpt`] that are at fault.
    pub fn marked(self) -> Range<usize> {
        self.0.marked.clone()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::wrap(error)
    }
}
