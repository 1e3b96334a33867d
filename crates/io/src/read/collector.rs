//! Gathers the statements of a parser that keeps a state from one to the next, and hands them on in batches.

use rdfs_reasoner_store::Batch;

use super::document::{Document, Sink};
use super::terms::Terms;
use crate::Result;

const BATCH_STATEMENTS: usize = 4096;

pub(super) struct Collector<'a> {
    pub terms: Terms,
    full: Vec<Batch>,
    batches_per_round: usize,
    sink: Sink<'a>,
}

impl<'a> Collector<'a> {
    pub fn new(document: &Document<'_>, sink: Sink<'a>) -> Self {
        Self::for_part(document, 0, sink)
    }

    /// Each part of a document that is parsed on its own needs another number.
    pub fn for_part(document: &Document<'_>, part: usize, sink: Sink<'a>) -> Self {
        Self {
            batches_per_round: document.options.blocks_per_round(),
            terms: Terms::new(document.scope.clone(), part, Batch::default()),
            full: Vec::new(),
            sink,
        }
    }

    /// Tells that the parser holds no id of the batch, which may therefore end here.
    pub fn may_cut(&mut self) -> Result<()> {
        if self.terms.batch.len() >= BATCH_STATEMENTS {
            self.full.push(self.terms.take_batch());
            if self.full.len() >= self.batches_per_round {
                (self.sink)(std::mem::take(&mut self.full))?;
            }
        }
        Ok(())
    }

    /// Adds a part that was parsed on its own. The parser must hold no id of the batch.
    pub fn add_part(&mut self, batches: Vec<Batch>) {
        if !self.terms.batch.is_empty() {
            self.full.push(self.terms.take_batch());
        }
        self.full.extend(batches);
    }

    /// Hands on the batches that are full, while `parse` makes the next ones.
    pub fn hand_on_beside<T: Send>(&mut self, parse: impl FnOnce() -> T + Send) -> Result<T> {
        let (handed_on, parsed) =
            rayon::join(|| (self.sink)(std::mem::take(&mut self.full)), parse);
        handed_on.map(|()| parsed)
    }

    pub fn finish(mut self) -> Result<()> {
        self.full.push(self.terms.batch);
        (self.sink)(self.full)
    }
}
