//! A table in the form of sorted pairs.

use std::sync::{Arc, OnceLock};

use either::Either::{Left, Right};

use super::groups::Group;
use super::lazy_index::LazyIndex;
use super::object_filter::{BLOCK_PAIRS, ObjectFilter};
use super::pair::Pair;
use super::run::{Pairs, Run};
use crate::{Id, IdSet, sorted};

/// A look-up takes about as long as testing this many pairs against a set.
const PAIRS_PER_LOOK_UP: u64 = 16;
/// A change to less than one pair in this many leaves the table and its indexes in place.
const SMALL_SHARE: usize = 8;
/// Sorting a table takes about as long as scanning it this often.
const SCANS_PER_SORT: u64 = 32;
/// Asking a filter takes about as long as scanning one pair in this many.
const PAIRS_PER_PROBE: usize = 256;
/// Each changed pair takes this much scanning off the count that triggers the index by object.
/// Retraction scans a few blocks for each pair that it removes, and would otherwise soon have to
/// wait for the whole table to be sorted.
const SCANNED_PER_CHANGE: usize = 8 * BLOCK_PAIRS;

/// The (subject, object) pairs of one predicate, sorted.
#[derive(Clone)]
pub enum PairTable {
    /// A container of a million members has a million predicates with one pair each.
    One(Pair),
    /// Shared, because a super-property often has just the pairs of its sub-property.
    Many(Arc<Indexed>),
}

/// The pairs of a table that has several, and its indexes, which are built when first asked for.
#[derive(Clone)]
pub struct Indexed {
    run: Run,
    subjects: OnceLock<IdSet>,
    objects: OnceLock<IdSet>,
    /// Pairs were removed, so those two may hold more than the table does.
    has_shrunk: bool,
    /// Serves look-ups by object in a long table, until `by_object` is built.
    filter: OnceLock<Box<ObjectFilter>>,
    /// The same pairs, flipped.
    by_object: LazyIndex,
}

impl PairTable {
    /// `pairs` must ascend, without repeats.
    pub(super) fn new(pairs: Vec<Pair>) -> Self {
        if let [only] = pairs[..] {
            return Self::One(only);
        }
        Self::Many(Arc::new(Indexed {
            run: Run::new(pairs),
            subjects: OnceLock::new(),
            objects: OnceLock::new(),
            has_shrunk: false,
            filter: OnceLock::new(),
            by_object: LazyIndex::default(),
        }))
    }

    #[inline]
    pub(crate) fn pairs(&self) -> Pairs<'_> {
        match self {
            Self::One(pair) => std::slice::from_ref(pair).into(),
            Self::Many(table) => table.run.pairs(),
        }
    }

    /// The flipped pairs, once look-ups by object have paid for sorting them.
    #[inline]
    pub(super) fn by_object(&self) -> Option<Pairs<'_>> {
        match self {
            Self::One(_) => None,
            Self::Many(table) => table.by_object.built(),
        }
    }

    pub(super) fn subjects(&self) -> IdSet {
        self.column(|table| &table.subjects, Pair::first)
    }

    pub(super) fn objects(&self) -> IdSet {
        self.column(|table| &table.objects, Pair::second)
    }

    /// How many subjects there are, or were before a removal.
    pub(super) fn subject_count(&self) -> u64 {
        match self {
            Self::One(_) => 1,
            Self::Many(table) => table.cached(&table.subjects, Pair::first).len(),
        }
    }

    /// How many objects there are, or were before a removal.
    pub(super) fn object_count(&self) -> u64 {
        match self {
            Self::One(_) => 1,
            Self::Many(table) => table.cached(&table.objects, Pair::second).len(),
        }
    }

    /// Visits the subject and object of each pair that has one of these subjects.
    #[inline]
    pub(super) fn for_each_with_subject(&self, subjects: &IdSet, mut visit: impl FnMut(Id, Id)) {
        let pairs = self.pairs();
        if subjects.len() * PAIRS_PER_LOOK_UP < pairs.len() as u64 {
            subjects.for_each(|s| pairs.seconds(s).for_each(|o| visit(s, o)));
        } else {
            let is_selected = subjects.membership_test(pairs.len());
            let selected = pairs.filter(|pair| is_selected.contains(pair.first()));
            selected.for_each(|pair| visit(pair.first(), pair.second()));
        }
    }

    /// Visits the subject and object of each pair that has one of these objects.
    #[inline]
    pub(super) fn for_each_with_object(&self, objects: &IdSet, mut visit: impl FnMut(Id, Id)) {
        let pairs = self.pairs();
        let (objects, pairs_per_look_up) = match self {
            Self::One(_) => (objects.clone(), PAIRS_PER_LOOK_UP),
            Self::Many(table) => {
                // Without an index by object, each look-up reads a good part of a block.
                let has_index = table.by_object.built().is_some();
                let cost = if has_index { PAIRS_PER_LOOK_UP } else { BLOCK_PAIRS as u64 / 4 };
                (objects.intersection(table.cached(&table.objects, Pair::second)), cost)
            }
        };
        if objects.len() * pairs_per_look_up < pairs.len() as u64 {
            objects.for_each(|o| self.subjects_of(o).for_each(|s| visit(s, o)));
        } else {
            let is_selected = objects.membership_test(pairs.len());
            let selected = pairs.filter(|pair| is_selected.contains(pair.second()));
            selected.for_each(|pair| visit(pair.first(), pair.second()));
        }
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
        let whole = |pairs| Right(Left(seek(pairs, object)));
        let Self::Many(table) = self else { return whole(self.pairs()) };
        // The bitmap spares scanning and sorting the tables in which the object does not occur.
        if !table.cached(&table.objects, Pair::second).contains(object) {
            return whole(Pairs::default());
        }
        let (pairs, by_object) = (self.pairs(), &table.by_object);
        let least_cost = if self.is_long() { pairs.len() / PAIRS_PER_PROBE } else { pairs.len() };
        let sort_cost = SCANS_PER_SORT * pairs.len() as u64;
        match by_object.get(least_cost, sort_cost, || pairs.map(Pair::flipped)) {
            Some(index) => Left(index.seconds(object)),
            None if self.is_long() => {
                let blocks = table.filter().candidates(pairs, object);
                let blocks = blocks.inspect(|block| _ = by_object.charge(block.len()));
                Right(Right(Box::new(blocks.flat_map(move |block| seek(block, object)))))
            }
            None => whole(pairs),
        }
    }

    /// Whether look-ups by object go through a filter.
    pub(super) fn is_long(&self) -> bool {
        self.pairs().len() > 2 * BLOCK_PAIRS
    }

    pub(super) fn build_object_filters(&self) {
        if let Self::Many(table) = self {
            table.filter();
        }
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

    fn remove_by_merging(&mut self, others: &[Pair]) {
        let pairs = self.pairs().to_slice();
        let Some((at, from)) = sorted::common(&pairs, others).next() else { return };
        let mut rest = pairs[..at].to_vec();
        sorted::difference(&pairs[at..], &others[from..], |kept| rest.extend_from_slice(kept));
        *self = Self::new(rest);
    }

    /// The pairs that both have. The shorter table sets the cost.
    fn shared_with(&self, other: &Self) -> Vec<Pair> {
        let (mut short, mut long) = (self.pairs(), other.pairs());
        if long.len() < short.len() {
            std::mem::swap(&mut short, &mut long);
        }
        long.present(&short.to_slice())
    }
}

/// The subjects of an object, by a scan.
fn seek(pairs: Pairs<'_>, object: Id) -> impl Iterator<Item = Id> + '_ {
    const TESTED_TOGETHER: usize = 32;
    let is_match = move |pair: &Pair| pair.second() == object;
    // A test without an early exit compares several pairs in one instruction.
    let has_match = move |few: &&[Pair]| few.iter().fold(false, |found, it| found | is_match(it));
    let near =
        pairs.stretches().flat_map(|stretch| stretch.chunks(TESTED_TOGETHER)).filter(has_match);
    near.flatten().copied().filter(is_match).map(Pair::first)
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

    fn filter(&self) -> &ObjectFilter {
        self.filter.get_or_init(|| ObjectFilter::new(&self.run.pairs().to_slice()).into())
    }

    fn edit(&mut self, edit: fn(&mut Run, &[Pair]), pairs: &[Pair]) {
        edit(&mut self.run, pairs);
        self.by_object.forgive(pairs.len().saturating_mul(SCANNED_PER_CHANGE));
        self.by_object.follow(edit, pairs.len() as u64, pairs.iter().map(|pair| pair.flipped()));
    }
}

impl Group for PairTable {
    fn filler() -> Self {
        Self::One(Pair::new(0, 0))
    }

    fn size(&self) -> u64 {
        self.pairs().len() as u64
    }

    fn add(&mut self, other: Self) {
        let pairs = other.pairs().to_slice();
        let Some(table) = self.for_small_change(pairs.len()) else {
            return *self = Self::new(sorted::union(&self.pairs().to_slice(), &pairs));
        };
        table.edit(Run::add, &pairs);
        if let Some(filter) = table.filter.get_mut() {
            filter.add(&pairs);
        }
        if let Some(subjects) = table.subjects.get_mut() {
            subjects.unite(&other.subjects());
        }
        if let Some(objects) = table.objects.get_mut() {
            objects.unite(&other.objects());
        }
    }

    fn remove(&mut self, other: &Self) {
        let (mine, theirs) = (self.pairs(), other.pairs());
        if matches!((&*self, other), (Self::Many(a), Self::Many(b)) if Arc::ptr_eq(a, b)) {
            return *self = Self::new(Vec::new());
        }
        if theirs.len() * SMALL_SHARE > mine.len() && mine.len() * SMALL_SHARE > theirs.len() {
            return self.remove_by_merging(&theirs.to_slice());
        }
        let shared = self.shared_with(other);
        if shared.is_empty() {
            return;
        }
        let Some(table) = self.for_small_change(shared.len()) else {
            return self.remove_by_merging(&shared);
        };
        table.edit(Run::remove, &shared);
        table.has_shrunk = true;
    }

    fn common(&self, other: &Self) -> Self {
        Self::new(self.shared_with(other))
    }
}
