//! Gathers statements into batches, for the parsers that do not make one batch of each block.

use rdfs_reasoner_store::Batch;

use super::document::{Document, Sink};
use super::terms::Terms;
use crate::Result;

const BATCH_STATEMENTS: usize = 4096;

/// The batch that a parser is filling, and the full ones that have not yet gone to the sink.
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

    /// A collector for a part of the document that is parsed on its own. Each part needs a
    /// different number, which keeps its anonymous nodes apart from those of the others.
    pub fn for_part(document: &Document<'_>, part: usize, sink: Sink<'a>) -> Self {
        Self {
            batches_per_round: document.options.blocks_per_round(),
            terms: Terms::new(document.scope.clone(), part, Batch::default()),
            full: Vec::new(),
            sink,
        }
    }

    /// Starts a new batch if this one is full. Ids are local to a batch, so the parser may call
    /// this only where it holds none.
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
