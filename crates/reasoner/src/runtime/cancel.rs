//! Stops long work from another thread.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rdfs_reasoner_io as rdf_io;
use rdfs_reasoner_rules::Stop;

use crate::{Error, Result};

/// Lets one thread stop long work that another has started. Its clones share one switch.
///
/// Loading, saturating, updating, writing, querying, checking and judging entailment stop at their
/// next step, and fail with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled). As after any error,
/// what the call was to change is as it was: a loading reasoner, a closure, or a file.
///
/// ```
/// use rdfs_reasoner::{Cancellation, ErrorKind, Reasoner};
///
/// let cancellation = Cancellation::new();
/// let switch = cancellation.clone();
/// std::thread::spawn(move || switch.cancel()).join().unwrap();
///
/// let result = cancellation.watch(|| Reasoner::new().saturate());
/// assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(pub(crate) Arc<AtomicBool>);

thread_local!(static WATCHED: RefCell<Option<Cancellation>> = const { RefCell::new(None) });

impl Cancellation {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the work that this [watches](Self::watch), now and later. It cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// Runs `work`. The calls into this crate that it makes on this thread then stop once
    /// [`Self::cancel`] is called.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        watched_by(Some(self.clone()), work)
    }

    /// The one that watches this thread. Take it before work moves to other threads.
    pub(crate) fn current() -> Self {
        WATCHED.with_borrow(Clone::clone).unwrap_or_default()
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error(rdf_io::Error::cancelled())) } else { Ok(()) }
    }
}

/// The error for an evaluation that has no budget, and so stops only if it is cancelled.
pub(crate) fn cancelled(_: Stop) -> Error {
    Error(rdf_io::Error::cancelled())
}

/// Runs `work` with this as the thread's cancellation, and then restores the one before.
pub(crate) fn watched_by<T>(cancellation: Option<Cancellation>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Cancellation>);
    impl Drop for Restore {
        fn drop(&mut self) {
            WATCHED.set(self.0.take());
        }
    }
    let _restore = Restore(WATCHED.replace(cancellation));
    work()
}
