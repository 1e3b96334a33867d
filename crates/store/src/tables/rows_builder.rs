//! Sorts one predicate's triples into rows.

use rayon::prelude::*;

use super::mixed;
use super::pair::{self, Pair};
use super::row_table::RowTable;
use crate::buckets::both;
use crate::{Id, IdSet, sorted};

/// Pairs gather in runs of this length, so that none is copied as they grow.
const RUN_PAIRS: usize = 1 << 14;
/// Derived pairs are folded into sets at this count, which bounds their memory on a deep hierarchy.
const MOST_PENDING_PAIRS: usize = 1 << 23;

/// A bucket with fewer pairs is sorted outright, and a longer one only grouped by key.
const LEAST_UNSORTED_PAIRS: usize = 256;

/// Collects pairs of a key and a member, and whole sets, for a [`RowTable`].
#[derive(Default)]
pub(super) struct RowsBuilder {
    pairs: Vec<Pair>,
    runs: Vec<Vec<Pair>>,
    bitmaps: Vec<(Id, IdSet)>,
    built: RowTable,
}

impl RowsBuilder {
    /// Whether building has nothing to do.
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty() && self.runs.is_empty() && self.bitmaps.is_empty()
    }

    #[inline]
    pub fn add_pair(&mut self, pair: Pair) {
        if self.pairs.len() >= RUN_PAIRS {
            self.end_run();
        }
        self.pairs.push(pair);
    }

    #[cold]
    fn end_run(&mut self) {
        self.runs.push(std::mem::replace(&mut self.pairs, Vec::with_capacity(RUN_PAIRS)));
        self.bound_memory();
    }

    pub fn add_run(&mut self, run: Vec<Pair>) {
        self.runs.push(run);
    }

    #[inline]
    pub fn add_set(&mut self, key: Id, set: &IdSet) {
        if let Some(members) = set.as_few() {
            return members.iter().for_each(|&member| self.add_pair(Pair::new(key, member)));
        }
        self.bitmaps.push((key, set.clone()));
        self.bound_memory();
    }

    pub fn add_rows(&mut self, rows: RowTable) {
        self.built.unite(rows);
    }

    pub fn append(&mut self, other: Self) {
        self.runs.extend(other.runs);
        if !other.pairs.is_empty() {
            self.runs.push(other.pairs);
        }
        sorted::append(&mut self.bitmaps, other.bitmaps);
        self.built.unite(other.built);
    }

    /// Folds what is pending if it takes too much memory.
    pub fn bound_memory(&mut self) {
        if self.runs.len() >= MOST_PENDING_PAIRS / RUN_PAIRS
            || self.bitmaps.len() >= MOST_PENDING_PAIRS / 4
        {
            self.fold();
        }
    }

    /// Moves all that is pending into `built`.
    fn fold(&mut self) {
        let parts = Vec::from_iter(self.runs.iter().chain([&self.pairs]).map(Vec::as_slice));
        let threads = pair::threads_for(&parts);
        let pairs = pair::in_buckets(&parts, Id::BITS, threads, group_by_key);
        self.pairs.clear();
        // Giving so much memory back to the system takes long enough to be done on the side.
        let ((), rows) = both(threads, || self.runs.clear(), || mixed::rows_from(&pairs));
        both(threads, || self.built.unite(rows), || drop(pairs));

        if !self.bitmaps.is_empty() {
            self.bitmaps.sort_unstable_by_key(|(key, _)| *key);
            let rows = self.bitmaps.par_chunk_by(|a, b| a.0 == b.0);
            let (keys, sets) =
                rows.map(|row| (row[0].0, IdSet::union_of(row.iter().map(|(_, set)| set)))).unzip();
            self.built.unite(RowTable::new(keys, sets));
            self.bitmaps.clear();
        }
    }

    pub fn build(mut self) -> RowTable {
        if !self.is_empty() {
            self.fold();
        }
        self.built
    }
}

/// Puts the pairs in the order of their keys. The members of a long row are left in any order,
/// since setting their bits in a bitmap is quicker than sorting them.
fn group_by_key(pairs: &mut [Pair]) {
    let keys = || pairs.iter().map(|pair| pair.first());
    let (least, most) = keys().fold((Id::MAX, 0), |(a, b), key| (a.min(key), b.max(key)));
    let width = (most - least) as usize + 1;
    if pairs.len() < LEAST_UNSORTED_PAIRS.max(4 * width) {
        return pairs.sort_unstable();
    }
    if width == 1 {
        return;
    }
    let mut starts = vec![0; width + 1];
    keys().for_each(|key| starts[(key - least) as usize + 1] += 1);
    (1..=width).for_each(|at| starts[at] += starts[at - 1]);
    let unordered = pairs.to_vec();
    for pair in unordered {
        let start = &mut starts[(pair.first() - least) as usize];
        pairs[*start] = pair;
        *start += 1;
    }
}
