//! Sorts one predicate's triples into rows.

use rayon::prelude::*;

use super::pair::{self, Pair};
use super::row_table::RowTable;
use crate::{Id, IdSet, sorted};

/// Pairs gather in runs of this length, so that none is copied as they grow.
const RUN_PAIRS: usize = 1 << 14;
/// Derived pairs are folded into sets at this count, which bounds their memory on a deep hierarchy.
const MOST_PENDING_PAIRS: usize = 1 << 23;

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
        let (_, buckets) =
            pair::for_each_bucket(&parts, Id::BITS, pair::threads_for(&parts), rows_of);
        self.runs.clear();
        self.pairs.clear();
        let count = buckets.iter().map(Vec::len).sum();
        let mut rows = (Vec::with_capacity(count), Vec::with_capacity(count));
        buckets.into_iter().for_each(|bucket| rows.extend(bucket));
        self.built.unite(RowTable::new(rows.0, rows.1));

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

/// The rows of some pairs, by ascending key.
fn rows_of(pairs: &mut [Pair]) -> Vec<(Id, IdSet)> {
    let keys = || pairs.iter().map(|pair| pair.first());
    let (least, most) = keys().fold((Id::MAX, 0), |(a, b), key| (a.min(key), b.max(key)));
    let width = (most - least) as usize + 1;
    if pairs.len() < LEAST_UNSORTED_PAIRS.max(width) {
        pairs.sort_unstable();
        let row = |row: &[Pair]| {
            let members = row.chunk_by(Pair::eq).map(|same| same[0].second());
            (row[0].first(), IdSet::from_sorted(members))
        };
        return pairs.chunk_by(|a, b| a.first() == b.first()).map(row).collect();
    }
    // A long row becomes a bitmap sooner than it is sorted, so the members are only put in groups.
    let mut ends = vec![0; width + 1];
    keys().for_each(|key| ends[(key - least) as usize + 1] += 1);
    (1..=width).for_each(|at| ends[at] += ends[at - 1]);
    let mut members = vec![0; pairs.len()];
    for pair in pairs {
        let end = &mut ends[(pair.first() - least) as usize];
        members[*end] = pair.second();
        *end += 1;
    }
    let mut start = 0;
    let rows = (least..=most).zip(ends).filter_map(|(key, end)| {
        let row = &members[std::mem::replace(&mut start, end)..end];
        (!row.is_empty()).then(|| (key, IdSet::from_unsorted(row.iter().copied())))
    });
    rows.collect()
}
