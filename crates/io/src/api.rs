//! The types that `rdfs-reasoner` re-exports, which must keep working in every later release.
//!
//! They are defined in this crate so that each exists once. [`Error`] is among them because parsing
//! a [`Format`] fails with it. It wraps the error that the library builds, whose fields and
//! conversions thereby stay out of the public interface.

use std::ops::Range;
use std::str::FromStr;
use std::{fmt, io};

use crate::error;
pub use crate::error::ErrorKind;
pub use crate::format::Format;
use crate::format::format_names;
use crate::phrase::Phrase;
use crate::place::Place;
pub use crate::read::Strictness;
pub use crate::setting::Setting;

/// What went wrong, where, and what to do next. Warnings have this type too.
///
/// Its text has the input's control characters escaped, so it is safe to show on a terminal. It
/// names settings as this library does, such as `ReadOptions::base`. To show it with other names
/// for them, use [`Self::worded_message`] and [`Self::remedy`].
pub struct Error(#[doc(hidden)] pub error::Error);

/// What to do about an [`Error`]. It displays as the text of [`Error::hint`].
#[derive(Clone, Copy, Debug)]
pub struct Remedy<'a>(&'a Phrase);

/// Where in a text an [`Error`] is.
#[derive(Clone, Copy, Debug)]
pub struct Location<'a>(&'a Place);

/// Constructors for the library's own crates. They are not part of the public interface.
#[doc(hidden)]
impl Error {
    pub fn invalid_option(message: impl Into<Phrase>, hint: impl Into<Phrase>) -> Self {
        Self(error::Error::new(ErrorKind::InvalidOption, message).with_hint(hint))
    }

    pub fn limit(message: impl Into<Phrase>, hint: impl Into<Phrase>) -> Self {
        Self(error::Error::new(ErrorKind::Limit, message).with_hint(hint))
    }

    /// This is not a `From`, which would put the inner crates' types in the public interface.
    pub fn wrap(error: impl Into<error::Error>) -> Self {
        Self(error.into())
    }
}

impl Error {
    /// The sort of error, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, without the place or the hint.
    pub fn message(&self) -> &str {
        self.0.message.as_str()
    }

    /// The message, with what `word` returns in place of each setting, as in [`Remedy::worded`].
    pub fn worded_message(&self, word: impl FnMut(Setting, Option<&str>) -> String) -> String {
        self.0.message.worded(word)
    }

    /// What to do next, as text.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_ref().map(Phrase::as_str)
    }

    /// What to do next, as a value that tells which settings would help.
    pub fn remedy(&self) -> Option<Remedy<'_>> {
        self.0.hint.as_ref().map(Remedy)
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

impl<'a> Remedy<'a> {
    /// Each setting that the remedy mentions, in order, with the value that it suggests, if any.
    ///
    /// A value is text that the setting's type parses, such as `trig` or `merge`.
    pub fn settings(self) -> impl Iterator<Item = (Setting, Option<&'a str>)> {
        self.0.settings()
    }

    /// The text, with what `word` returns in place of each setting and its value.
    ///
    /// Later releases add settings. For one that it does not know, `word` can return the
    /// setting's own `to_string()`.
    pub fn worded(self, word: impl FnMut(Setting, Option<&str>) -> String) -> String {
        self.0.worded(word)
    }
}

impl fmt::Display for Remedy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_str())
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

/// Takes `ntriples`, `nquads`, `turtle`, `trig`, `rdfxml`, `jsonld`, `jsonl`, `html`, or a file extension.
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::from_name(name).ok_or_else(|| {
            let known = format_names().join(", ");
            Error::invalid_option(
                format!("unknown format `{name}`"),
                format!("choose from {known}"),
            )
        })
    }
}

/// The name that `parse` takes.
impl fmt::Display for Strictness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Strict => "strict",
            Self::Normal => "normal",
            Self::Lenient => "lenient",
        })
    }
}

/// Takes `strict`, `normal` or `lenient`.
impl FromStr for Strictness {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = [Self::Strict, Self::Normal, Self::Lenient];
        known.into_iter().find(|it| it.to_string().eq_ignore_ascii_case(name)).ok_or_else(|| {
            Error::invalid_option(
                format!("unknown strictness `{name}`"),
                "choose from strict, normal, lenient",
            )
        })
    }
}
