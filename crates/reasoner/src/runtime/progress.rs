//! How far the work has got.

use std::sync::{Arc, Mutex, PoisonError};

use rdfs_reasoner_io::Meter;

/// Shows another thread how far the work is. Its clones show the same.
///
/// ```
/// use rdfs_reasoner::{Phase, Reasoner};
///
/// let reasoner = Reasoner::new();
/// let progress = reasoner.progress();
/// reasoner.saturate()?;
/// assert_eq!(progress.phase(), Phase::Reasoning);
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Progress {
    state: Arc<Mutex<(Phase, Option<u64>)>>,
    pub(crate) meter: Meter,
}

/// A part of the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Parsing the input.
    Reading,
    /// Sorting it into tables, and running the rules.
    Reasoning,
    /// Writing the output.
    Writing,
}

impl Progress {
    pub(crate) fn new() -> Self {
        Self { state: Arc::new(Mutex::new((Phase::Reading, None))), meter: Meter::default() }
    }

    pub(crate) fn start(&self, phase: Phase, total_bytes: Option<u64>) {
        self.meter.set(0);
        *self.state.lock().unwrap_or_else(PoisonError::into_inner) = (phase, total_bytes);
    }

    fn state(&self) -> (Phase, Option<u64>) {
        *self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The phase that started last.
    pub fn phase(&self) -> Phase {
        self.state().0
    }

    /// The bytes read or written in this phase so far.
    pub fn bytes(&self) -> u64 {
        self.meter.get().min(self.total_bytes().unwrap_or(u64::MAX))
    }

    /// What [`Self::bytes`] will come to, if that is known.
    pub fn total_bytes(&self) -> Option<u64> {
        self.state().1
    }
}
