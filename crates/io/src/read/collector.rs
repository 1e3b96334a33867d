//! Gathers the statements of a parser that works on one thread, and hands them on in batches.

use rdfs_reasoner_store::Batch;

use super::blocks::blocks_per_round;
use super::document::{Document, Sink};
use super::terms::Terms;
use crate::Result;

const BATCH_STATEMENTS: usize = 4096;

pub(super) struct Collector<'a> {
    pub terms: Terms,
    full: Vec<Batch>,
    sink: Sink<'a>,
}

impl<'a> Collector<'a> {
    pub fn new(document: &Document<'_>, sink: Sink<'a>) -> Self {
        Self {
            terms: Terms::new(document.scope.clone(), 0, Batch::default()),
            full: Vec::new(),
            sink,
        }
    }

    /// Tells that the parser holds no id of the batch, which may therefore end here.
    pub fn may_cut(&mut self) -> Result<()> {
        if self.terms.batch.len() >= BATCH_STATEMENTS {
            self.full.push(self.terms.take_batch());
            if self.full.len() >= blocks_per_round() {
                (self.sink)(std::mem::take(&mut self.full))?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        self.full.push(self.terms.batch);
        (self.sink)(self.full)
    }
}
