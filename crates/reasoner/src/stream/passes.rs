//! Reads the input as often as is needed, in the same pieces each time.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use rdfs_reasoner_io::read::{Notes, Options, Reader, Rereadable};
use rdfs_reasoner_io::{self as rdf_io, Scope};
use rdfs_reasoner_store::Batch;

use crate::{Cancellation, Error, Phase, Progress, Result};

/// In the size of a piece, this many bytes of terms count as one more statement. That bounds the
/// memory of a piece with long literals.
const BYTES_PER_STATEMENT: usize = 256;

/// Takes consecutive pieces, each a few batches.
pub(super) type Visitor<'a> = &'a mut (dyn FnMut(&[Vec<Batch>]) -> Result<ControlFlow<()>> + Send);

/// The data of a stream, and what it takes to read it again.
pub(super) struct Passes {
    pub documents: Vec<(Rereadable, Scope)>,
    pub options: Options,
    pub piece_size: usize,
    pub progress: Progress,
    pub cancellation: Cancellation,
    /// How many passes have been started.
    pub count: usize,
}

impl Passes {
    /// Makes one pass, and hands the pieces to `visit` in order until it breaks off. Where pieces
    /// end depends on the input alone, and not on the threads.
    pub fn read(&mut self, phase: Phase, visit: Visitor<'_>) -> Result<Notes> {
        self.count += 1;
        let sources = self.documents.iter().map(|(it, scope)| (it.source(), scope.clone()));
        let sources = Vec::from_iter(sources);
        self.progress.start(phase, sources.iter().map(|(source, _)| source.size()).sum());

        let mut cutter = Cutter::default();
        let threads = rayon::current_num_threads();
        // Kept here, since the reader would put the input's name on any error that it passes on.
        let mut outcome = Ok(ControlFlow::Continue(()));
        let sink = &mut |batches: Vec<Batch>| {
            batches.into_iter().for_each(|batch| cutter.push(batch, self.piece_size));
            // One piece for each thread and no more, since their closures may be large.
            while cutter.pieces.len() >= threads {
                let pieces = Vec::from_iter(cutter.pieces.drain(..threads));
                outcome = self.cancellation.check().and_then(|()| visit(&pieces));
                if !matches!(outcome, Ok(ControlFlow::Continue(()))) {
                    return Err(rdf_io::Error::cancelled());
                }
            }
            Ok(())
        };
        let notes = Reader::new(&self.options, &self.progress.meter).read(sources, sink);
        self.documents.iter().try_for_each(|(it, _)| it.check_unchanged()).map_err(Error)?;
        if outcome?.is_break() {
            return Ok(Notes::default());
        }
        let notes = notes.map_err(Error)?;
        self.cancellation.check()?;
        if !cutter.open.is_empty() {
            cutter.pieces.push_back(cutter.open);
        }
        visit(cutter.pieces.make_contiguous()).map(|_| notes)
    }
}

/// Groups batches into pieces.
#[derive(Default)]
struct Cutter {
    pieces: VecDeque<Vec<Batch>>,
    open: Vec<Batch>,
    size: usize,
}

impl Cutter {
    fn push(&mut self, batch: Batch, piece_size: usize) {
        if batch.is_empty() {
            return;
        }
        self.size += batch.len() + batch.text_len() / BYTES_PER_STATEMENT;
        self.open.push(batch);
        if self.size >= piece_size {
            self.pieces.push_back(std::mem::take(&mut self.open));
            self.size = 0;
        }
    }
}
