use std::sync::{Arc, OnceLock};

use either::Either::{Left, Right};

use super::groups::Group;
use super::lazy_index::LazyIndex;
use super::pair::Pair;
use super::run::{Pairs, Run};
use crate::{Id, IdSet, sorted};

/// A change to less than one pair in this many leaves the table and its indexes in place.
const SMALL_SHARE: usize = 8;
/// Sorting a table takes about as long as scanning it this often.
const SCANS_IN_A_SORT: u64 = 32;

/// The (subject, object) pairs of one predicate, sorted.
#[derive(Clone)]
pub enum PairTable {
    /// A container of a million members has a million predicates with one pair each.
    One(Pair),
    /// Shared, because a super-property often has just the pairs of its sub-property.
    Many(Arc<Indexed>),
}

/// The indexes are built when first asked for.
#[derive(Clone)]
pub struct Indexed {
    run: Run,
    subjects: OnceLock<IdSet>,
    objects: OnceLock<IdSet>,
    /// Pairs were removed, so those two may hold more than the table does.
    has_shrunk: bool,
    by_object: LazyIndex,
}

impl PairTable {
    /// `pairs` must ascend, without repeats.
    pub(super) fn new(pairs: Vec<Pair>) -> Self {
        if let [only] = pairs[..] {
            return Self::One(only);
        }
        let (subjects, objects, has_shrunk, by_object) = Default::default();
        Self::Many(
            Indexed { run: Run::new(pairs), subjects, objects, has_shrunk, by_object }.into(),
        )
    }

    #[inline]
    pub(crate) fn pairs(&self) -> Pairs<'_> {
        match self {
            Self::One(pair) => std::slice::from_ref(pair).into(),
            Self::Many(table) => table.run.pairs(),
        }
    }

    pub(super) fn subjects(&self) -> IdSet {
        self.column(|table| &table.subjects, Pair::first)
    }

    pub(super) fn objects(&self) -> IdSet {
        self.column(|table| &table.objects, Pair::second)
    }

    #[inline]
    fn column(
        &self,
        cache: fn(&Indexed) -> &OnceLock<IdSet>,
        id: impl Fn(Pair) -> Id + Clone,
    ) -> IdSet {
        match self {
            Self::One(pair) => IdSet::of(id(*pair)),
            Self::Many(table) if table.has_shrunk => IdSet::from_unsorted(self.pairs().map(id)),
            Self::Many(table) => table.cached(cache(table), id).clone(),
        }
    }

    pub(super) fn subjects_of(&self, object: Id) -> impl Iterator<Item = Id> + '_ {
        let scan = move |pairs| {
            Right(Pairs::filter(pairs, move |pair| pair.second() == object).map(Pair::first))
        };
        let Self::Many(table) = self else { return scan(self.pairs()) };
        // The bitmap spares scanning and sorting the tables in which the object does not occur.
        if !table.cached(&table.objects, Pair::second).contains(object) {
            return scan(Pairs::default());
        }
        let (length, flipped) = (self.pairs().len(), || self.pairs().map(Pair::flipped));
        let index = table.by_object.get(length, SCANS_IN_A_SORT * length as u64, flipped);
        index.map_or_else(|| scan(self.pairs()), |index| Left(index.seconds(object)))
    }

    pub(super) fn retain_subjects(&mut self, is_kept: impl Fn(Id) -> bool) {
        let is_kept = |pair: &Pair| is_kept(pair.first());
        if !self.pairs().all(|pair| is_kept(&pair)) {
            *self = Self::new(self.pairs().filter(is_kept).collect());
        }
    }

    /// The table, to be changed in place, if `count` pairs are a small part of it.
    fn for_small_change(&mut self, count: usize) -> Option<&mut Indexed> {
        match self {
            Self::Many(table) if count * SMALL_SHARE <= table.run.pairs().len() => {
                Some(Arc::make_mut(table))
            }
            _ => None,
        }
    }

    /// The pairs that both have. The shorter table sets the cost.
    fn shared_with(&self, other: &Self) -> Vec<Pair> {
        let (mut short, mut long) = (self.pairs(), other.pairs());
        if long.len() < short.len() {
            std::mem::swap(&mut short, &mut long);
        }
        if long.as_slice().is_none() && short.len() < long.len() / 64 {
            return short.filter(|&pair| long.contains(pair)).collect();
        }
        let (short, long) = (short.to_slice(), long.to_slice());
        sorted::common(&short, &long).map(|(at, _)| short[at]).collect()
    }
}

impl Indexed {
    #[inline]
    fn cached<'a>(&self, cache: &'a OnceLock<IdSet>, id: impl Fn(Pair) -> Id + Clone) -> &'a IdSet {
        cache.get().unwrap_or_else(|| {
            // Built outside the lock, since this may wait for other threads.
            let ids = IdSet::from_unsorted(self.run.pairs().map(id));
            cache.get_or_init(|| ids)
        })
    }

    fn edit(&mut self, edit: fn(&mut Run, &[Pair]), pairs: &[Pair]) {
        edit(&mut self.run, pairs);
        self.by_object.follow(edit, pairs.len() as u64, pairs.iter().map(|pair| pair.flipped()));
    }
}

impl Group for PairTable {
    fn size(&self) -> u64 {
        self.pairs().len() as u64
    }

    fn add(&mut self, other: &Self) {
        let pairs = other.pairs().to_slice();
        let Some(table) = self.for_small_change(pairs.len()) else {
            return *self = Self::new(sorted::union(&self.pairs().to_slice(), &pairs));
        };
        table.edit(Run::add, &pairs);
        table.subjects.get_mut().into_iter().for_each(|ids| ids.unite(&other.subjects()));
        table.objects.get_mut().into_iter().for_each(|ids| ids.unite(&other.objects()));
    }

    fn remove(&mut self, other: &Self) {
        let shared = self.shared_with(other);
        if shared.is_empty() {
            return;
        }
        if let Some(table) = self.for_small_change(shared.len()) {
            table.edit(Run::remove, &shared);
            table.has_shrunk = true;
        } else {
            let mut rest = self.pairs().to_slice().into_owned();
            sorted::subtract(&mut rest, &shared);
            *self = Self::new(rest);
        }
    }

    fn common(&self, other: &Self) -> Self {
        Self::new(self.shared_with(other))
    }
}
