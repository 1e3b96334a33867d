//! The side of a hash join that is held: rows, with an index for each way of looking them up.

use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::{DefaultHashBuilder, HashMap};

use crate::rows::{Rows, hash};
use crate::term::Cell;

/// A set of columns, with a bit for each of the first 64. Further ones are never indexed.
pub type Columns = u64;

/// Rows that can be looked up by the columns which the other side of a join has bound.
pub struct Table {
    pub rows: Rows,
    indexes: Mutex<HashMap<Columns, Arc<[Index]>>>,
}

/// A hash index of those rows that bind exactly `columns`, among the columns that are looked up. An
/// unbound cell is compatible with any term, so rows that bind other columns need an index of their
/// own, and a look-up goes through all of them.
pub struct Index {
    pub columns: Columns,
    hasher: DefaultHashBuilder,
    /// The positions of the rows, by bucket, and in each bucket in their own order.
    members: Vec<usize>,
    /// Where each bucket starts among those. The number of buckets is a power of two.
    starts: Vec<usize>,
}

impl Table {
    pub fn new(rows: Rows) -> Self {
        Self { rows, indexes: Mutex::default() }
    }

    /// The indexes for a solution that binds the `wanted` columns. They are built when first
    /// needed.
    pub fn indexes(&self, wanted: Columns) -> Arc<[Index]> {
        let mut indexes = self.indexes.lock().unwrap_or_else(PoisonError::into_inner);
        indexes.entry(wanted).or_insert_with(|| self.build(wanted)).clone()
    }

    fn build(&self, wanted: Columns) -> Arc<[Index]> {
        let columns = |at: &usize| bound_columns(self.rows.get(*at).iter()) & wanted;
        let mut positions = Vec::from_iter(0..self.rows.len());
        positions.sort_by_key(columns);
        let parts = positions.chunk_by(|a, b| columns(a) == columns(b));
        parts.map(|part| Index::new(columns(&part[0]), part, &self.rows)).collect()
    }
}

#[inline]
pub fn bound_columns<'c>(row: impl Iterator<Item = &'c Cell>) -> Columns {
    row.zip(0..Columns::BITS).fold(0, |bits, (cell, at)| bits | Columns::from(cell.is_some()) << at)
}

impl Index {
    fn new(columns: Columns, positions: &[usize], rows: &Rows) -> Self {
        let buckets = if columns == 0 { 1 } else { positions.len().next_power_of_two() };
        let (members, starts) = (vec![0; positions.len()], vec![0; buckets + 1]);
        let mut index = Self { columns, hasher: Default::default(), members, starts };
        let buckets = Vec::from_iter(positions.iter().map(|&at| index.bucket(rows.get(at).iter())));
        // A counting sort. Each bucket is filled from its end, which leaves its start behind.
        buckets.iter().for_each(|&bucket| index.starts[bucket] += 1);
        (1..index.starts.len()).for_each(|at| index.starts[at] += index.starts[at - 1]);
        for (&position, bucket) in positions.iter().zip(buckets).rev() {
            index.starts[bucket] -= 1;
            index.members[index.starts[bucket]] = position;
        }
        index
    }

    #[inline]
    fn bucket<'c>(&self, row: impl Iterator<Item = &'c Cell>) -> usize {
        let keys = row.zip(0..Columns::BITS).filter(|(_, at)| self.columns >> at & 1 == 1);
        let buckets = self.starts.len() - 1;
        hash(&self.hasher, keys.filter_map(|(cell, _)| cell.as_ref())) as usize & (buckets - 1)
    }

    /// Where among the members the rows are that may agree with this one.
    #[inline]
    pub fn find<'c>(&self, row: impl Iterator<Item = &'c Cell>) -> std::ops::Range<usize> {
        let bucket = self.bucket(row);
        self.starts[bucket]..self.starts[bucket + 1]
    }

    /// The position of a member in its table.
    #[inline]
    pub fn member(&self, at: usize) -> usize {
        self.members[at]
    }
}
