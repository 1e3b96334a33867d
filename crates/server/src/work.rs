//! Runs a question on a thread of its own, for as long as someone waits for its answer.

use std::cell::OnceCell;
use std::sync::{Arc, TryLockError};

use rayon::{ThreadPool, ThreadPoolBuilder};
use rdfs_reasoner::{Cancellation, Closure, Error, QueryOptions};
use tokio::task::JoinHandle;

use crate::refusal::{Refusal, Result};
use crate::state::{Options, Server, Snapshot};

/// What a question is answered from.
pub struct Work<'a> {
    pub snapshot: &'a Snapshot,
    pub closure: &'a Closure,
    pub options: &'a Options,
    pub query_options: QueryOptions,
}

impl Work<'_> {
    pub fn refusal(&self, error: &Error) -> Refusal {
        Refusal::of(error, self.options.word)
    }

    /// For `?` on what the library returns.
    pub fn accept<T>(&self, result: rdfs_reasoner::Result<T>) -> Result<T> {
        result.map_err(|error| self.refusal(&error))
    }
}

/// Cancels the work when it is dropped, which is when the client has left.
pub struct Waiter(Cancellation);

impl Drop for Waiter {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Starts `answer` on a thread that may block. It is cancelled when the [`Waiter`] is dropped.
pub fn start<T: Send + 'static>(
    server: Server,
    answer: impl FnOnce(&Work<'_>) -> Result<T> + Send + 'static,
) -> (JoinHandle<Result<T>>, Waiter) {
    let cancellation = Cancellation::new();
    let waiter = Waiter(cancellation.clone());
    let task = tokio::task::spawn_blocking(move || {
        // A long query keeps the threads of its pool until it ends. So one query at a time gets all
        // cores, and each that comes meanwhile gets one thread, and waits for nobody.
        let options = server.options();
        let mut shared = match server.query_pool().try_lock() {
            Ok(guard) => Some(guard),
            // A question that panicked has done the pool no harm.
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        };
        let pool = match shared.as_deref_mut() {
            Some(Some(pool)) => pool.clone(),
            Some(unstarted) => {
                unstarted.insert(new_pool(options.threads.map_or(0, usize::from))?).clone()
            }
            None => own_pool()?,
        };
        let query_options = QueryOptions::new().timeout(options.timeout).pool(pool);
        let snapshot = &server.snapshot();
        cancellation.watch(|| {
            answer(&Work { snapshot, closure: &snapshot.closure, options, query_options })
        })
    });
    (task, waiter)
}

pub async fn finish<T>(task: JoinHandle<Result<T>>) -> Result<T> {
    task.await.map_err(Refusal::internal)?
}

/// If `threads` is 0, the pool has one for each core.
fn new_pool(threads: usize) -> Result<Arc<ThreadPool>> {
    ThreadPoolBuilder::new().num_threads(threads).build().map(Arc::new).map_err(Refusal::internal)
}

/// A pool of one thread, which belongs to the calling thread and is kept for its next question.
fn own_pool() -> Result<Arc<ThreadPool>> {
    thread_local!(static POOL: OnceCell<Arc<ThreadPool>> = const { OnceCell::new() });
    POOL.with(|own| match own.get() {
        Some(pool) => Ok(pool.clone()),
        None => new_pool(1).map(|pool| own.get_or_init(|| pool).clone()),
    })
}
