//! A query's text and name, and the errors that point into it.

use std::ops::Range;
use std::time::Duration;

use rdfs_reasoner_io::{self as rdf_io, ErrorKind, Setting, phrase};
use rdfs_reasoner_sparql::{Refusal, RefusalKind, Stop};

use crate::{Cancellation, Error};

pub(super) struct Source {
    pub name: String,
    pub text: String,
    pub timeout: Option<Duration>,
}

impl Source {
    pub fn place(&self, error: rdf_io::Error, span: Range<usize>) -> Error {
        Error(error.at(self.text.as_bytes(), span).in_file(&self.name))
    }

    pub fn refused(&self, refusal: &Refusal) -> Error {
        let kind = match refusal.kind {
            RefusalKind::Syntax => ErrorKind::Syntax,
            RefusalKind::Unsupported => ErrorKind::Unsupported,
            RefusalKind::Limit => ErrorKind::Limit,
        };
        self.worded(kind, refusal)
    }

    pub fn worded(&self, kind: ErrorKind, Refusal { message, hint, span, .. }: &Refusal) -> Error {
        self.place(rdf_io::Error::new(kind, &**message).with_hint(&**hint), span.clone())
    }

    pub fn stopped(&self, stop: Stop, cancellation: &Cancellation) -> Error {
        let (message, hint) = match stop {
            Stop::Interrupted => return self.interrupted(cancellation),
            Stop::Backtracking => (
                "a regular expression passes the limit of 1,000,000 backtracking steps",
                "write it without a back-reference, or without a repeat within a repeat",
            ),
            Stop::RegexTooLarge => (
                "a regular expression passes the limit on its size or its nesting",
                "write smaller counts, or test the length with STRLEN",
            ),
            Stop::NumberTooLong => {
                ("a number passes the limit of 1,000,000 digits", "cast it with xsd:double(…)")
            }
            Stop::TermTooLong => {
                ("a computed term passes the limit of 256 MiB", "select its parts as rows")
            }
            Stop::TermTooDeep => {
                ("a triple term passes the limit of 1,000 levels of nesting", "nest it less deeply")
            }
            Stop::TooManySolutions => (
                "a count reaches the limit of 2⁶⁴ − 1",
                "look for patterns whose matches multiply, such as those that share no variable",
            ),
        };
        Error(Error::limit(message, hint).0.in_file(&self.name))
    }

    fn interrupted(&self, cancellation: &Cancellation) -> Error {
        let Some(timeout) = self.timeout.filter(|_| !cancellation.is_cancelled()) else {
            return Error(rdf_io::Error::cancelled());
        };
        let message = format!("the query passed its timeout of {} s", timeout.as_secs_f64());
        let hint =
            phrase!["raise ", Setting::Timeout, ", or look for patterns that share no variable"];
        Error(rdf_io::Error::new(ErrorKind::Timeout, message).with_hint(hint).in_file(&self.name))
    }
}
