//! Keeps the blank nodes of one closure's files apart from all others.
//!
//! To rdflib a label is an identity everywhere, but in a file it holds only there. So in Python a
//! file's node has a random prefix, which is its closure's own. Within the closure it is the other
//! way round: the file's node has its label, to be written with, and the caller's has the prefix.

use pyo3::prelude::*;

#[derive(Clone, Default, FromPyObject)]
#[pyo3(from_item_all)]
pub struct Labels {
    /// It is empty if no file was read.
    prefix: String,
    /// Otherwise the files' nodes all have made-up labels, which start with `g` and a digit.
    files_keep_labels: bool,
}

impl Labels {
    /// The label on the other side, in either direction.
    pub fn translate(&self, label: &str) -> String {
        let may_be_a_files =
            self.files_keep_labels || matches!(label.as_bytes(), [b'g', b'0'..=b'9', ..]);
        match label.strip_prefix(&self.prefix) {
            Some(rest) => rest.into(),
            None if may_be_a_files => [&self.prefix, label].concat(),
            None => label.into(),
        }
    }
}
