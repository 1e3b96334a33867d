//! Why a request gets no answer, as a status and plain text.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use rdfs_reasoner::{Error, ErrorKind, Setting};

pub struct Refusal(pub StatusCode, pub String);

pub type Result<T> = std::result::Result<T, Refusal>;

impl Refusal {
    pub fn bad_request(message: impl Into<String>) -> Self {
        Self(StatusCode::BAD_REQUEST, message.into())
    }

    pub fn internal(why: impl ToString) -> Self {
        Self(StatusCode::INTERNAL_SERVER_ERROR, why.to_string())
    }

    /// An error with a place in the query is the client's. Any other came up while it ran.
    pub fn of(error: &Error, word: fn(Setting, Option<&str>) -> String) -> Self {
        let status = match error.kind() {
            ErrorKind::Timeout | ErrorKind::Cancelled => StatusCode::SERVICE_UNAVAILABLE,
            ErrorKind::InvalidOption => StatusCode::BAD_REQUEST,
            ErrorKind::Unwritable => StatusCode::NOT_ACCEPTABLE,
            _ if error.location().is_some() => StatusCode::BAD_REQUEST,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self(status, describe(error, word))
    }
}

/// The message, the line that it is about with a mark, and what to do.
pub fn describe(error: &Error, word: fn(Setting, Option<&str>) -> String) -> String {
    let mut text = error.worded_message(word);
    if let Some(at) = error.location() {
        let (excerpt, marked) = (at.excerpt(), at.marked());
        let indent = " ".repeat(excerpt[..marked.start].chars().count());
        let carets = "^".repeat(excerpt[marked].chars().count().max(1));
        let (line, column) = (at.line(), at.column());
        text = format!("line {line}, column {column}: {text}\n  {excerpt}\n  {indent}{carets}");
    }
    text.extend(error.remedy().map(|remedy| format!("\nhelp: {}", remedy.worded(word))));
    text
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, self.1 + "\n").into_response()
    }
}
