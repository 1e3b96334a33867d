//! Keeps the blank nodes of one closure's files apart from all others.
//!
//! To rdflib a label identifies a node everywhere, but in a file it does so only within that file.
//! So Python sees a file's label with a random prefix, which is its closure's own. Inside the
//! closure it is the other way round: a file's node has its plain label, to be written with, and
//! the caller's node has the prefix. One function therefore translates in both directions.

use pyo3::prelude::*;

#[derive(Clone, Default, FromPyObject)]
#[pyo3(from_item_all)]
pub struct Labels {
    /// It is empty if no file was read.
    prefix: String,
    /// Whether a file's node may have any label. If not, all have made-up labels, which start with
    /// `g` and a digit, and only such labels of the caller's need the prefix.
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
