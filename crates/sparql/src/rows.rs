//! Solutions that a query has to hold, as a list or as a set.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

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
pub fn hash<'t>(hasher: &DefaultHashBuilder, terms: impl Iterator<Item = &'t Term>) -> u64 {
    let mut hasher = hasher.build_hasher();
    for term in terms {
        match term {
            Term::Stored(id) => hasher.write_u32(*id),
            Term::Other(text) => text.hash(&mut hasher),
        }
    }
    hasher.finish()
}
