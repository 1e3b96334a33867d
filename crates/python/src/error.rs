//! The library's errors as Python's own exceptions.

use std::io;

use pyo3::exceptions::{
    PyKeyboardInterrupt, PyOSError, PySyntaxError, PyTimeoutError, PyValueError,
};
use pyo3::prelude::*;
use rdfs_reasoner::{Error, ErrorKind};

use crate::keywords;

/// The exception that Python code would expect for this kind of error.
pub fn raise(error: Error) -> PyErr {
    let message = describe(&error);
    let file = error.file().map(String::from);
    match (error.kind(), error.location()) {
        (ErrorKind::Cancelled, _) => PyKeyboardInterrupt::new_err(()),
        (ErrorKind::Timeout, _) => PyTimeoutError::new_err(message),
        (ErrorKind::Syntax | ErrorKind::Encoding, Some(at)) => {
            // Python draws its caret in the excerpt, which may be only a part of the line.
            let offset = at.excerpt()[..at.marked().start].chars().count() + 1;
            PySyntaxError::new_err((message, (file, at.line(), offset, at.excerpt().to_owned())))
        }
        (ErrorKind::Syntax | ErrorKind::Encoding, None) => {
            PySyntaxError::new_err((message, (file, None::<u64>, None::<u64>, None::<String>)))
        }
        // `OSError` becomes the subclass that goes with the number.
        (ErrorKind::Io(kind), _) => {
            // Windows has numbers of its own.
            let number = error.io_error().and_then(io::Error::raw_os_error).filter(|_| cfg!(unix));
            PyOSError::new_err((number.or_else(|| errno(kind)), message, file))
        }
        _ => PyValueError::new_err(place(&error) + &message),
    }
}

/// A warning, on one line.
pub fn warning(error: &Error) -> String {
    place(error) + &describe(error)
}

fn place(error: &Error) -> String {
    match (error.file(), error.location()) {
        (Some(file), Some(at)) => format!("{file}:{}:{}: ", at.line(), at.column()),
        (Some(file), None) => format!("{file}: "),
        (None, _) => String::new(),
    }
}

fn describe(error: &Error) -> String {
    let message = error.worded_message(keywords::word);
    match error.remedy() {
        Some(remedy) => format!("{message} ({})", remedy.worded(keywords::word)),
        None => message,
    }
}

fn errno(kind: io::ErrorKind) -> Option<i32> {
    let name = match kind {
        io::ErrorKind::NotFound => "ENOENT",
        io::ErrorKind::PermissionDenied => "EACCES",
        io::ErrorKind::IsADirectory => "EISDIR",
        io::ErrorKind::NotADirectory => "ENOTDIR",
        io::ErrorKind::StorageFull => "ENOSPC",
        io::ErrorKind::BrokenPipe => "EPIPE",
        _ => "EIO",
    };
    Python::attach(|py| py.import("errno")?.getattr(name)?.extract()).ok()
}
