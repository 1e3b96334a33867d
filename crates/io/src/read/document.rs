//! What every parser is given, and what it gives back.

use rdfs_reasoner_store::Batch;

use super::options::{Options, Strictness};
use super::summary::Summary;
use crate::iri::Base;
use crate::{Error, FileId, Prefixes, Result, Scope};

/// Takes a document's batches, in order.
pub type Sink<'a> = &'a mut (dyn FnMut(Vec<Batch>) -> Result<()> + Send);

/// What reading finds besides statements.
#[derive(Debug, Default)]
pub struct Notes {
    pub prefixes: Prefixes,
    pub warnings: Vec<Error>,
    /// One for each document, in order.
    pub summaries: Vec<Summary>,
    /// The files of a folder that were looked into, and turned out to hold something else.
    pub passed_over: Vec<FileId>,
    /// Whether the document holds more than the statements that its parser gave. This becomes
    /// [`Summary::is_partial`], which keeps the output from replacing the file.
    pub(super) has_left_out: bool,
}

impl Notes {
    pub fn append(&mut self, other: Self) {
        self.prefixes.extend(&other.prefixes);
        self.warnings.extend(other.warnings);
        self.summaries.extend(other.summaries);
        self.passed_over.extend(other.passed_over);
    }
}

/// How a source was reached.
#[derive(Clone, Default)]
pub(super) struct Reach {
    /// The file on disk. A stream and a file in an archive have none.
    pub file: Option<FileId>,
    /// The IRI of a file in an archive.
    pub iri: Option<String>,
    /// Whether it was found in a folder or an archive, and was not named.
    pub is_listed: bool,
    /// Whether there are other inputs, so that the caller's encoding may not be meant for this one.
    pub is_among_others: bool,
    /// Whether an `owl:imports` led to it. The caller's format and base then do not apply.
    pub is_import: bool,
    /// The name of the one document to read, if this is an archive.
    #[cfg_attr(not(any(feature = "tar", feature = "zip")), expect(dead_code))]
    pub only: Option<String>,
}

/// What a parser knows about its text.
pub(super) struct Document<'a> {
    pub name: &'a str,
    pub options: &'a Options,
    pub scope: &'a Scope,
    /// The base that the caller gave, or else the document's own IRI.
    pub base: Option<Base>,
    /// The document's own IRI.
    pub iri: Option<String>,
    pub reach: &'a Reach,
}

impl Document<'_> {
    pub fn is_strict(&self) -> bool {
        self.options.strictness == Strictness::Strict
    }

    pub fn is_lenient(&self) -> bool {
        self.options.strictness == Strictness::Lenient
    }

    pub fn warn(&self, notes: &mut Notes, warning: Error) {
        notes.warnings.push(warning.in_file(self.name));
    }
}
