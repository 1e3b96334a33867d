//! Long work: without the GIL, and on another thread, so that this one can answer Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{io, panic, process, thread};

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use rdfs_reasoner::{Cancellation, Result};

use crate::error::raise;

/// How long a signal may have to wait.
pub const PATIENCE: Duration = Duration::from_millis(50);

/// After a signal the work is cancelled, and is left to wind down by itself.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancellation) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (cancellation, (sender, receiver)) = (Cancellation::new(), mpsc::channel::<()>());
    let watched = cancellation.clone();
    let worker = thread::Builder::new().spawn(move || {
        let _hangs_up_at_the_end = sender;
        work(&watched)
    })?;
    py.detach(move || {
        while receiver.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            check_signals().inspect_err(|_| cancellation.cancel())?;
        }
        worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic)).map_err(raise)
    })
}

/// For a thread that has let go of the GIL.
pub fn check_signals() -> PyResult<()> {
    Python::attach(|py| py.check_signals())
}

/// Runs work that may use every core.
pub fn in_parallel<T: Send>(
    cancellation: &Cancellation,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    pool()?.install(|| cancellation.watch(work))
}

/// One for each process. The child of a `fork` has none of the threads of rayon's global pool, and
/// would wait for them for ever.
fn pool() -> io::Result<Arc<ThreadPool>> {
    static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    let mut slot = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = slot.as_ref().filter(|(owner, _)| *owner == process::id()) {
        return Ok(pool.clone());
    }
    let pool = Arc::new(ThreadPoolBuilder::new().build().map_err(io::Error::other)?);
    // Dropping the parent's pool would signal threads that are not there.
    std::mem::forget(slot.replace((process::id(), pool.clone())));
    Ok(pool)
}
