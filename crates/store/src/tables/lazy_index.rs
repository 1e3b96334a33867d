use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::pair::Pair;

/// A sorted run of pairs, built once scanning without it has cost as much as building it.
///
/// A few look-ups then never pay for an index of billions of triples, and many look-ups pay
/// about twice the least possible.
#[derive(Default)]
pub(super) struct LazyIndex {
    scanned: AtomicU64,
    pairs: OnceLock<Vec<Pair>>,
}

impl LazyIndex {
    /// `None` tells the caller to scan.
    pub fn get<I: Iterator<Item = Pair>>(
        &self,
        scan_cost: usize,
        build_cost: u64,
        pairs: impl FnOnce() -> I,
    ) -> Option<&[Pair]> {
        if let Some(pairs) = self.pairs.get() {
            return Some(pairs);
        }
        let is_due = self.scanned.fetch_add(scan_cost as u64, Relaxed) >= build_cost;
        is_due.then(|| self.pairs.get_or_init(|| sorted_run(pairs())).as_slice())
    }
}

/// Sorts on one thread. This runs inside `OnceLock::get_or_init`, where a thread that waited for
/// others could be handed a task that needs the same lock.
pub(super) fn sorted_run(pairs: impl Iterator<Item = Pair>) -> Vec<Pair> {
    let mut run = Vec::from_iter(pairs);
    run.sort_unstable();
    run.dedup();
    run
}

/// A clone starts without the index, since it is usually made to be changed.
impl Clone for LazyIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}
