//! The thread pool of a reasoner and its closure.

use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};
use rdfs_reasoner_io::{Setting, phrase};

use crate::runtime::cancel::watched_by;
use crate::{Error, Result};

/// More threads than this only use up memory.
const MOST_THREADS: usize = 1024;

/// The threads that do the work: a pool of a chosen size, or else rayon's current one.
#[derive(Clone, Default)]
pub(crate) struct Workers {
    count: Option<NonZeroUsize>,
    pool: Arc<OnceLock<ThreadPool>>,
}

impl Workers {
    pub fn new(count: NonZeroUsize) -> Self {
        Self { count: Some(count), pool: Arc::default() }
    }

    /// These, or a smaller pool if they are more than `most`.
    pub fn at_most(&self, most: NonZeroUsize) -> Self {
        let count = self.count.map_or_else(rayon::current_num_threads, NonZeroUsize::get);
        if count > most.get() { Self::new(most) } else { self.clone() }
    }

    /// Runs `work` in the pool, which is started on the first call. The work does not see the
    /// caller's cancellation, so take `Cancellation::current()` beforehand.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        // While this thread waits it may take on unrelated jobs, which are not to be cancelled.
        watched_by(None, || self.run_in_pool(work))
    }

    /// As [`Self::run`], for work that has no way to report an error. It never starts the pool,
    /// which saturating has done already.
    pub fn resume<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match self.pool.get() {
            Some(pool) => watched_by(None, || pool.install(work)),
            None => work(),
        }
    }

    fn run_in_pool<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let Some(count) = self.count else {
            // Entering the pool once spares each parallel step a hand-over from outside it.
            return rayon::scope(|_| work());
        };
        if let Some(pool) = self.pool.get() {
            return pool.install(work);
        }
        let pool = ThreadPoolBuilder::new()
            .num_threads(count.get().min(MOST_THREADS))
            .build()
            .map_err(|why| {
                Error::invalid_option(
                    format!("cannot start {count} threads: {why}"),
                    phrase!["pass a smaller ", Setting::Threads],
                )
            })?;
        self.pool.get_or_init(|| pool).install(work)
    }
}
