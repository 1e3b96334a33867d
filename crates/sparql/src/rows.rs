//! Solutions that a query has to hold: as a list, as a set, and indexed for a hash join.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::term::{Cell, Term};

/// Rows of one width, which may be 0.
#[derive(Default)]
pub struct Rows {
    width: usize,
    len: usize,
    cells: Vec<Cell>,
}

impl Rows {
    pub fn new(width: usize) -> Self {
        Self { width, len: 0, cells: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        self.cells.extend(row);
        self.len += 1;
        debug_assert_eq!(self.cells.len(), self.len * self.width);
    }

    #[inline]
    pub fn push_slice(&mut self, row: &[Cell]) {
        self.cells.extend_from_slice(row);
        self.len += 1;
    }

    #[inline]
    pub fn get(&self, at: usize) -> &[Cell] {
        &self.cells[at * self.width..][..self.width]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Cell]> {
        (0..self.len).map(|at| self.get(at))
    }

    pub fn clear(&mut self) {
        self.cells.clear();
        self.len = 0;
    }
}

/// Rows without repeats, in the order in which they first came.
///
/// The tables are sorted, so rows often come in ascending order. As long as they do, each is known
/// to be new and nothing is hashed.
pub struct RowSet {
    pub rows: Rows,
    /// The position of each row, with its hash so that growing reads no row.
    positions: Option<HashTable<(usize, u64)>>,
    hasher: DefaultHashBuilder,
}

impl RowSet {
    pub fn new(width: usize) -> Self {
        Self { rows: Rows::new(width), positions: None, hasher: Default::default() }
    }

    /// Returns the row's position, and whether it is new.
    #[inline]
    pub fn insert(&mut self, row: &[Cell]) -> (usize, bool) {
        let next = self.rows.len();
        if row.is_empty() && next > 0 {
            return (0, false);
        }
        match next.checked_sub(1).map(|last| row.cmp(self.rows.get(last))) {
            Some(Ordering::Equal) => return (next - 1, false),
            None | Some(Ordering::Greater) if self.positions.is_none() => {}
            _ => {
                if let Some(known) = self.find_or_place(row) {
                    return (known, false);
                }
            }
        }
        self.rows.push_slice(row);
        (next, true)
    }

    /// The position of a known row. A new one is noted as the next.
    fn find_or_place(&mut self, row: &[Cell]) -> Option<usize> {
        let Self { rows, positions, hasher } = self;
        let hash_of = |row: &[Cell]| hash(hasher, row.iter().flatten());
        let positions = positions.get_or_insert_with(|| {
            let mut positions = HashTable::with_capacity(2 * rows.len());
            for entry in rows.iter().map(hash_of).enumerate() {
                positions.insert_unique(entry.1, entry, |entry| entry.1);
            }
            positions
        });
        let hash = hash_of(row);
        match positions.entry(hash, |it| it.1 == hash && rows.get(it.0) == row, |entry| entry.1) {
            Entry::Occupied(known) => Some(known.get().0),
            Entry::Vacant(place) => {
                place.insert((rows.len(), hash));
                None
            }
        }
    }
}

#[inline]
fn hash<'t>(hasher: &DefaultHashBuilder, terms: impl Iterator<Item = &'t Term>) -> u64 {
    let mut hasher = hasher.build_hasher();
    for term in terms {
        match term {
            Term::Stored(id) => hasher.write_u32(*id),
            Term::Other(text) => text.hash(&mut hasher),
        }
    }
    hasher.finish()
}

/// A bit for each of the first 64 columns.
pub type Columns = u64;

/// Rows that can be looked up by the columns which the other side of a join has bound.
pub struct Table {
    pub rows: Rows,
    indexes: Mutex<HashMap<Columns, Arc<[Index]>>>,
}

/// The rows that have terms in just these of the columns that are looked up by.
///
/// An unbound cell is compatible with any term. So each set of bound columns has its own index,
/// and a look-up goes through all of them.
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
        hash(&self.hasher, keys.filter_map(|(cell, _)| cell.as_ref())) as usize
            & (self.starts.len() - 2)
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
