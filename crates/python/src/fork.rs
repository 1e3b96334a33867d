//! Keeps closures usable in the child of a `fork`.
//!
//! The child has only the thread that forked, so a lock that another thread held stays held. A fork
//! therefore waits until no thread uses a closure. A question that may never end gives way to it,
//! and starts again afterwards. These are atomics, as a mutex could be caught by the fork too.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread::sleep;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

const POLL_INTERVAL: Duration = Duration::from_millis(1);
/// The work in the way may itself wait for the child, as a write to a pipe can.
const MOST_WAIT: Duration = Duration::from_secs(30);

/// How many forks are waiting or under way.
static FORKS: AtomicUsize = AtomicUsize::new(0);
/// How many [`ForkGuard`]s there are.
static USES: AtomicUsize = AtomicUsize::new(0);

/// No fork happens while this lives. Make it without the GIL.
pub struct ForkGuard(());

impl ForkGuard {
    pub fn begin() -> Self {
        loop {
            USES.fetch_add(1, SeqCst);
            let begun = Self(());
            if !is_waiting() {
                return begun;
            }
            drop(begun);
            sleep(POLL_INTERVAL);
        }
    }
}

impl Drop for ForkGuard {
    fn drop(&mut self) {
        USES.fetch_sub(1, SeqCst);
    }
}

/// Whether a fork is about to happen.
pub fn is_waiting() -> bool {
    FORKS.load(SeqCst) > 0
}

#[pyfunction]
pub fn before_fork(py: Python<'_>) {
    FORKS.fetch_add(1, SeqCst);
    let start = Instant::now();
    py.detach(|| {
        while USES.load(SeqCst) > 0 && start.elapsed() < MOST_WAIT {
            sleep(POLL_INTERVAL);
        }
    });
}

#[pyfunction]
pub fn after_fork_in_parent() {
    FORKS.fetch_sub(1, SeqCst);
}

#[pyfunction]
pub fn after_fork_in_child() {
    FORKS.store(0, SeqCst);
    USES.store(0, SeqCst);
}
