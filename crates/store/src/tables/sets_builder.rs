use rayon::prelude::*;

use super::SetTable;
use super::builder::append;
use super::groups::Groups;
use super::pair::{self, Pair};
use crate::{Id, IdSet};

/// Pairs gather in runs of this length, so that none is copied as they grow.
const RUN_PAIRS: usize = 1 << 14;
/// Derived pairs are folded into sets at this count, which bounds their memory on a deep hierarchy.
const MOST_PENDING_PAIRS: usize = 1 << 23;

/// Collects pairs of a key and a member, and whole sets, for a [`SetTable`].
#[derive(Default)]
pub(super) struct SetsBuilder {
    pairs: Vec<Pair>,
    runs: Vec<Vec<Pair>>,
    bitmaps: Vec<(Id, IdSet)>,
    built: SetTable,
}

impl SetsBuilder {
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
        if self.runs.len() >= MOST_PENDING_PAIRS / RUN_PAIRS {
            self.fold();
        }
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
        if self.bitmaps.len() >= MOST_PENDING_PAIRS / 4 {
            self.fold();
        }
    }

    pub fn add_rows(&mut self, rows: SetTable) {
        self.built.unite(rows);
    }

    pub fn append(&mut self, other: Self) {
        self.runs
            .extend(other.runs.into_iter().chain((!other.pairs.is_empty()).then_some(other.pairs)));
        append(&mut self.bitmaps, other.bitmaps);
        self.built.unite(other.built);
    }

    fn fold(&mut self) {
        let pairs = pair::sorted_from(&Vec::from_iter(
            self.runs.iter().chain([&self.pairs]).map(Vec::as_slice),
        ));
        self.runs.clear();
        self.pairs.clear();
        let rows = pairs.chunk_by(|a, b| a.first() == b.first());
        let set = |row: &[Pair]| {
            (row[0].first(), IdSet::from_sorted(row.iter().map(|pair| pair.second())))
        };
        self.built.unite(if pairs.len() < RUN_PAIRS {
            Groups::from_iter(rows.map(set)).into()
        } else {
            let (keys, sets) = Vec::from_iter(rows).into_par_iter().map(set).unzip();
            SetTable::new(keys, sets)
        });

        if !self.bitmaps.is_empty() {
            self.bitmaps.sort_unstable_by_key(|(key, _)| *key);
            let rows = self.bitmaps.par_chunk_by(|a, b| a.0 == b.0);
            let (keys, sets) =
                rows.map(|row| (row[0].0, IdSet::union_of(row.iter().map(|(_, set)| set)))).unzip();
            self.built.unite(SetTable::new(keys, sets));
            self.bitmaps.clear();
        }
    }

    pub fn build(mut self) -> SetTable {
        if !self.is_empty() {
            self.fold();
        }
        self.built
    }
}
