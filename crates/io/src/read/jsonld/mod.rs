//! JSON-LD 1.1, and JSON Lines of it.
//!
//! This follows *JSON-LD 1.1 Processing Algorithms and API*. It is our own because `oxjsonld`
//! misreads scoped contexts in maps, drops keys without a word, gives no positions, takes memory
//! that grows as depth times size, and processes a context anew for each object that has it.
//!
//! A context may come after the data that it is for, so the text of a document is held whole. Each
//! module uses only those in the rows below its own.
//!
//! | job | modules |
//! | --- | --- |
//! | make statements | `statements` |
//! | expand a document | `expansion`, then `object`, then `value`, then `item` |
//! | process contexts | `processing`, then `definition` and `copies`, then `context` |
//! | the basics | `dropped`, `lexical`, `json`, `stack` |

mod context;
mod copies;
mod definition;
mod dropped;
mod expansion;
mod item;
mod json;
mod lexical;
mod object;
mod processing;
mod stack;
mod statements;
mod value;

use self::dropped::Dropped;
use self::expansion::Expander;
use self::json::{Json, Origin};
use self::processing::Contexts;
use self::statements::Emitter;
use super::blocks::{Blocks, within_limit};
use super::collector::Collector;
use super::decode;
use super::document::{Document, Notes, Sink};
use super::skipped::Skipped;
use crate::iri::Base;
use crate::{ErrorKind, Result};

pub(super) fn read(blocks: Blocks<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let mut output = Collector::new(document, sink);
    let mut processor = Processor::new(document, document.base.clone());
    processor.read(blocks.into_text()?, 0, &mut output, true)?;
    output.finish()?;
    Ok(processor.into_notes("document"))
}

/// Reads one document from each line. They share the labels of their blank nodes, and nothing else.
pub(super) fn read_lines(
    blocks: Blocks<'_>,
    document: &Document<'_>,
    sink: Sink<'_>,
) -> Result<Notes> {
    let mut output = Collector::new(document, sink);
    let mut processor = Processor::new(document, document.base.clone());
    let mut lines = 0;
    let mut bytes = Vec::new();
    for block in blocks {
        bytes.clear();
        block?.append_to(&mut bytes)?;
        let text =
            within_limit(&bytes).and_then(decode::utf8).map_err(|it| it.after_lines(lines))?;
        for line in
            text.lines().flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
        {
            processor.read_part(line.into(), lines, &mut output)?;
            output.may_cut()?;
            lines += 1;
        }
    }
    output.finish()?;
    Ok(processor.into_notes("line"))
}

/// Reads any number of JSON-LD texts that stand in one file.
pub(super) struct Processor<'a> {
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

    fn read(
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
        let graph = self.expander.document(root.get())?;
        let (json, document, expander) = (root.get().json(), self.document, &mut self.expander);
        Emitter { json, document, expander, output, positions: Vec::new() }.emit(graph, may_cut)
    }

    /// `part` is what each text is called.
    pub fn into_notes(self, part: &str) -> Notes {
        let Expander { contexts, dropped } = self.expander;
        let mut notes = Notes {
            prefixes: contexts.prefixes,
            has_left_out: !dropped.is_empty(),
            ..Notes::default()
        };
        for warning in dropped.into_warnings() {
            self.document.warn(&mut notes, warning);
        }
        self.skipped.report(part, self.document, &mut notes);
        notes
    }
}
