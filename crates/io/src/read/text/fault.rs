//! An error whose place is known only as bytes of a block. Lines and columns are counted later,
//! and only for the few faults that are shown.

use std::ops::Range;

use crate::{Error, Phrase};

/// An error, and the bytes of the block that it is about.
pub(super) struct Fault {
    pub error: Error,
    pub span: Range<usize>,
}

impl Fault {
    pub fn new(message: impl Into<Phrase>, span: Range<usize>) -> Self {
        Self { error: Error::syntax(message), span }
    }

    /// The fault for text that starts no token.
    pub fn stray(raw: &str, span: Range<usize>) -> Self {
        let fault = Self::new(format!("unexpected `{raw}`"), span);
        match raw {
            "=" | "?" | "!" | "^" => {
                fault.with_hint("if this is Notation3, only its Turtle subset can be read")
            }
            "\u{FEFF}" => fault.with_hint(
                "files with byte-order marks were joined here: name each of them instead",
            ),
            _ => fault,
        }
    }

    pub fn with_hint(self, hint: impl Into<Phrase>) -> Self {
        Self { error: self.error.with_hint(hint), ..self }
    }
}
