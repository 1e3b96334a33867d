//! Long work: without the GIL, and on another thread, so that this one can answer Ctrl-C.

use std::collections::btree_map::{BTreeMap, Entry};
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{io, panic, process, thread};

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use rdfs_reasoner::{Cancellation, ErrorKind, Result};

use crate::error::raise;
use crate::fork;

/// How long a signal may have to wait.
pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

const MOST_THREADS: usize = 1024;

/// Runs work on a new thread, and waits for it. After a signal the work is cancelled, and is left
/// to wind down by itself.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancellation) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    wait_for(py, work, || false)?.map_err(raise)
}

/// As [`in_background`], for a question that changes nothing and may never end. It gives way to a
/// fork, and is then asked again.
pub fn giving_way<T: Send + 'static>(
    py: Python<'_>,
    question: impl Fn(&Cancellation) -> Result<T> + Send + Sync + 'static,
) -> PyResult<T> {
    let question = Arc::new(question);
    loop {
        let question = question.clone();
        match wait_for(py, move |cancellation| question(cancellation), fork::is_waiting)? {
            Err(error) if error.kind() == ErrorKind::Cancelled => {}
            result => return result.map_err(raise),
        }
    }
}

/// Runs work on a new thread. It is cancelled on a signal, or once `is_in_the_way` says so.
fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancellation) -> T + Send + 'static,
    is_in_the_way: fn() -> bool,
) -> PyResult<T> {
    let (cancellation, (sender, receiver)) = (Cancellation::new(), mpsc::channel::<()>());
    let watched = cancellation.clone();
    let worker = thread::Builder::new().spawn(move || {
        let _hangs_up_at_the_end = sender;
        work(&watched)
    })?;
    py.detach(move || {
        while receiver.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            check_signals().inspect_err(|_| cancellation.cancel())?;
            if is_in_the_way() {
                cancellation.cancel();
            }
        }
        Ok(worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic)))
    })
}

/// Runs Python's signal handlers, from a thread that has let go of the GIL.
pub fn check_signals() -> PyResult<()> {
    Python::attach(|py| py.check_signals())
}

/// Runs work on the pool's threads, where the cancellation can stop it.
pub fn in_parallel<T: Send>(
    pool: &ThreadPool,
    cancellation: &Cancellation,
    work: impl FnOnce() -> T + Send,
) -> T {
    pool.install(|| cancellation.watch(work))
}

/// Queries have pools of their own. A long one keeps its threads until it ends, and other work
/// should not wait for that.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Queries,
    Other,
}

/// This process's pool of so many threads, or of one for each core.
///
/// The child of a `fork` has none of the threads of its parent's pools, rayon's global one among
/// them, and would wait for them for ever. So each process starts its own. The caller must hold the
/// GIL, which keeps a fork from leaving the child with the table of pools locked.
pub fn pool(
    _: Python<'_>,
    threads: Option<NonZeroUsize>,
    purpose: Purpose,
) -> io::Result<Arc<ThreadPool>> {
    type Key = (u32, usize, Purpose);
    static POOLS: Mutex<BTreeMap<Key, Arc<ThreadPool>>> = Mutex::new(BTreeMap::new());
    let threads = threads.map_or(0, |threads| threads.get().min(MOST_THREADS));
    let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    Ok(match pools.entry((process::id(), threads, purpose)) {
        Entry::Occupied(pool) => pool.get().clone(),
        Entry::Vacant(place) => {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build();
            place.insert(pool.map_err(io::Error::other)?.into()).clone()
        }
    })
}
