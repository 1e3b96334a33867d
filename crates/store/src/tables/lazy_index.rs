//! An index that is built only once it has been missed often enough.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::pair::{self, Pair};
use super::run::{Pairs, Run};

/// A sorted run of pairs, built once scanning without it has cost as much as building it.
///
/// A few look-ups then never pay for an index of billions of triples, and many look-ups pay
/// about twice the least possible.
#[derive(Default)]
pub(super) struct LazyIndex {
    scanned: AtomicU64,
    run: OnceLock<Box<Run>>,
}

impl LazyIndex {
    pub fn built(&self) -> Option<Pairs<'_>> {
        self.run.get().map(|run| run.pairs())
    }

    /// The index, which is built from `pairs` once earlier scans have cost `build_cost`. Until then
    /// it returns `None`, and counts `scan_cost` for the scan that the caller must do instead.
    pub fn get<I: Iterator<Item = Pair>>(
        &self,
        scan_cost: usize,
        build_cost: u64,
        pairs: impl FnOnce() -> I,
    ) -> Option<Pairs<'_>> {
        self.built().or_else(|| {
            let is_due = self.charge(scan_cost) >= build_cost;
            is_due.then(|| self.run.get_or_init(|| Run::new(sort(pairs())).into()).pairs())
        })
    }

    /// Counts the cost of a scan, and returns that of the earlier ones.
    pub fn charge(&self, cost: usize) -> u64 {
        self.scanned.fetch_add(cost as u64, Relaxed)
    }

    /// Leaves some scanning out of the count.
    pub fn forgive(&mut self, cost: usize) {
        let scanned = self.scanned.get_mut();
        *scanned = scanned.saturating_sub(cost as u64);
    }

    /// Keeps a built index up to date with a change of at most `count` pairs. If the change is
    /// larger than the index, the index is dropped instead.
    pub fn follow(
        &mut self,
        edit: fn(&mut Run, &[Pair]),
        count: u64,
        pairs: impl Iterator<Item = Pair>,
    ) {
        match self.run.get_mut() {
            Some(run) if count <= run.pairs().len() as u64 => edit(run, &sort(pairs)),
            Some(_) => *self = Self::default(),
            None => {}
        }
    }
}

/// Sorts on one thread. This runs inside `OnceLock::get_or_init`, where a thread that waited for
/// others could be handed a task that needs the same lock.
fn sort(pairs: impl Iterator<Item = Pair>) -> Vec<Pair> {
    let mut all = Vec::with_capacity(pairs.size_hint().0);
    pairs.for_each(|pair| all.push(pair));
    pair::sorted_with(&[&all], 1)
}

/// A clone starts without the index, since it is usually made to be changed.
impl Clone for LazyIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}
