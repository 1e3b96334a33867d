//! What every parser is given, and what it gives back.

use rdfs_reasoner_store::Batch;

use super::options::{Options, Strictness};
use crate::iri::Base;
use crate::{Error, Prefixes, Result, Scope};

/// Takes a document's batches, in order.
pub type Sink<'a> = &'a mut (dyn FnMut(Vec<Batch>) -> Result<()> + Send);

/// What reading finds besides statements.
#[derive(Debug, Default)]
pub struct Notes {
    pub prefixes: Prefixes,
    pub warnings: Vec<Error>,
}

impl Notes {
    pub fn append(&mut self, other: Self) {
        self.prefixes.extend(&other.prefixes);
        self.warnings.extend(other.warnings);
    }
}

/// What a parser knows about its text.
pub(super) struct Document<'a> {
    pub name: &'a str,
    pub options: &'a Options,
    pub scope: &'a Scope,
    /// The base that the caller gave, or else the document's own IRI.
    pub base: Option<Base>,
}

impl Document<'_> {
    pub fn is_strict(&self) -> bool {
        self.options.strictness == Strictness::Strict
    }

    pub fn warn(&self, notes: &mut Notes, warning: Error) {
        notes.warnings.push(warning.in_file(self.name));
    }
}
