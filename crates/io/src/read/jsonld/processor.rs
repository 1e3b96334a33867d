//! Takes JSON-LD texts through parsing and expansion to statements.

use super::dropped::Dropped;
use super::expansion::Expander;
use super::json::{Json, Origin, SharedValue};
use super::processing::Contexts;
use super::statements::Emitter;
use crate::iri::Base;
use crate::read::collector::Collector;
use crate::read::document::{Document, Notes};
use crate::read::skipped::Skipped;
use crate::{ErrorKind, Prefixes, Result};

/// What reading some JSON-LD finds besides statements. Those of several threads can be joined.
#[derive(Default)]
pub struct Remarks {
    prefixes: Prefixes,
    dropped: Dropped,
    skipped: Skipped,
}

impl Remarks {
    pub fn append(&mut self, later: Self) {
        self.prefixes.extend(&later.prefixes);
        self.dropped.append(later.dropped);
        self.skipped.append(later.skipped);
    }

    /// `part` is what each text is called.
    pub(in crate::read) fn into_notes(self, part: &str, document: &Document<'_>) -> Notes {
        let has_left_out = !self.dropped.is_empty();
        let mut notes = Notes { prefixes: self.prefixes, has_left_out, ..Notes::default() };
        for warning in self.dropped.into_warnings() {
            document.warn(&mut notes, warning);
        }
        self.skipped.report(part, document, &mut notes);
        notes
    }
}

/// Reads any number of JSON-LD texts that stand in one file.
pub(in crate::read) struct Processor<'a> {
    document: &'a Document<'a>,
    expander: Expander<'a>,
    skipped: Skipped,
}

impl<'a> Processor<'a> {
    pub fn new(document: &'a Document<'a>, base: Option<Base>) -> Self {
        let contexts = Contexts::new(base, document.options);
        Self {
            document,
            expander: Expander { contexts, dropped: Dropped::default() },
            skipped: Skipped::default(),
        }
    }

    /// Reads one of several texts. Lenient reading skips it whole if it is ill-formed, or if its
    /// context is missing.
    pub fn read_part(
        &mut self,
        text: String,
        lines_before: u64,
        output: &mut Collector<'_>,
    ) -> Result<()> {
        let mark = output.terms.batch.mark();
        match self.read(text, lines_before, output, false) {
            // A fault in a context's own file would cost every part.
            Err(error)
                if self.document.is_lenient()
                    && matches!(error.kind, ErrorKind::Syntax | ErrorKind::Unsupported)
                    && error.file.is_none() =>
            {
                output.terms.batch.roll_back(mark);
                self.skipped.count += 1;
                self.skipped.keep(|| error);
                Ok(())
            }
            result => result,
        }
    }

    /// `may_cut` says that the caller holds no id of the batch.
    pub fn read(
        &mut self,
        text: String,
        lines_before: u64,
        output: &mut Collector<'_>,
        may_cut: bool,
    ) -> Result<()> {
        if text.trim_ascii().is_empty() {
            return Ok(());
        }
        let root = Json::parse(text, Origin { lines_before, copy: None })?;
        self.emit(&root, (0, lines_before), output, may_cut)
    }

    /// `start` is a byte before all that gives statements, with the number of lines before it.
    pub(super) fn emit(
        &mut self,
        root: &SharedValue,
        start: (usize, u64),
        output: &mut Collector<'_>,
        may_cut: bool,
    ) -> Result<()> {
        let graph = self.expander.document(root.get())?;
        let (json, document, expander) = (root.get().json(), self.document, &mut self.expander);
        Emitter { json, document, expander, output, positions: Vec::new() }
            .emit(graph, start, may_cut)
    }

    /// Starts from what earlier parts have dropped. Only the first loss of each kind needs its
    /// line, and finding that takes a pass over the text.
    pub(super) fn inherit_dropped(&mut self, earlier: &Remarks) {
        self.expander.dropped.clone_from(&earlier.dropped);
    }

    /// The remarks since the last call.
    pub fn take_remarks(&mut self) -> Remarks {
        Remarks {
            prefixes: std::mem::take(&mut self.expander.contexts.prefixes),
            dropped: std::mem::take(&mut self.expander.dropped),
            skipped: std::mem::take(&mut self.skipped),
        }
    }
}
