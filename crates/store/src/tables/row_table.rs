//! A table in the form of rows.

use std::sync::OnceLock;

use either::Either::{Left, Right};
use rayon::prelude::*;

use super::groups::{Group, Groups};
use super::lazy_index::LazyIndex;
use super::pair::Pair;
use super::run::{Pairs, Run};
use crate::{Id, IdSet, sorted};

/// Up to this many sets, trying each is as good as an index.
const FEW_KEYS: usize = 32;
const ROWS_PER_TASK: usize = 1 << 12;

/// A relation kept as a set of *members* for each *key*: the instances of each class, or all that
/// a transitive predicate leads to from each subject. A dense one takes about a bit a triple.
#[derive(Clone, Default)]
pub struct RowTable {
    pub(crate) rows: Groups<IdSet>,
    members: OnceLock<IdSet>,
    by_member: LazyIndex,
}

impl RowTable {
    /// The keys must ascend, without repeats.
    pub fn new(keys: Vec<Id>, sets: Vec<IdSet>) -> Self {
        Groups::new(keys, sets).into()
    }

    pub fn len(&self) -> u64 {
        self.rows.size()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn mean_row_length(&self) -> u64 {
        self.len().div_ceil(self.keys().len().max(1) as u64)
    }

    pub fn keys(&self) -> &[Id] {
        self.rows.keys()
    }

    #[inline]
    pub fn get(&self, key: Id) -> Option<&IdSet> {
        self.rows.get(key)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id, &IdSet)> {
        self.rows.iter()
    }

    /// The sets of those of the ascending `keys` that the table has, each with its key's position.
    pub fn select<'a>(&'a self, keys: &'a [Id]) -> impl Iterator<Item = (usize, &'a IdSet)> {
        sorted::common(keys, self.keys()).map(|(at, mine)| (at, &self.rows.groups()[mine]))
    }

    /// The members of any of these keys.
    pub fn members_of_any(&self, keys: &IdSet) -> IdSet {
        if keys.len() < self.keys().len() as u64 {
            return IdSet::union_of(keys.iter().filter_map(|key| self.get(key)));
        }
        IdSet::union_of(self.iter().filter(|(key, _)| keys.contains(*key)).map(|(_, set)| set))
    }

    /// Visits each of these keys with each of its members.
    pub(super) fn for_each_with_key(&self, keys: &IdSet, mut visit: impl FnMut(Id, Id)) {
        let keys = keys.to_vec();
        self.select(&keys).for_each(|(at, row)| row.for_each(|member| visit(keys[at], member)));
    }

    /// Visits each key with each of these members that it has.
    pub(super) fn for_each_with_member(&self, members: &IdSet, mut visit: impl FnMut(Id, Id)) {
        let keys = self.keys_of_any(members).to_vec();
        for (at, row) in self.select(&keys) {
            row.intersection(members).for_each(|member| visit(keys[at], member));
        }
    }

    /// The rows of these keys. Whichever is smaller, they or the table, sets the cost.
    pub(super) fn rows_with_keys(&self, keys: &IdSet) -> Groups<IdSet> {
        if keys.len() < self.keys().len() as u64 {
            let keys = keys.to_vec();
            return self.select(&keys).map(|(at, row)| (keys[at], row.clone())).collect();
        }
        let rows = self.iter().filter(|(key, _)| keys.contains(*key));
        rows.map(|(key, row)| (key, row.clone())).collect()
    }

    /// What each row has of these members, worked out on all threads.
    pub(super) fn rows_with_members(&self, members: &IdSet) -> Groups<IdSet> {
        let rows = self.keys().par_iter().zip(self.rows.groups()).with_min_len(ROWS_PER_TASK);
        let rows = rows.filter(|(_, row)| row.intersects(members));
        let (keys, rows) = rows.map(|(&key, row)| (key, row.intersection(members))).unzip();
        Groups::new(keys, rows)
    }

    /// The key at this position, and its set.
    pub fn row(&self, at: usize) -> (Id, &IdSet) {
        (self.keys()[at], &self.rows.groups()[at])
    }

    /// The members of all keys.
    pub fn members(&self) -> IdSet {
        self.members.get().cloned().unwrap_or_else(|| {
            let members = IdSet::union_of(self.rows.groups());
            self.members.get_or_init(|| members).clone()
        })
    }

    /// The keys that have this member, ascending.
    pub fn keys_of(&self, member: Id) -> impl Iterator<Item = Id> + '_ {
        match self.by_member() {
            Some(index) => Left(index.seconds(member)),
            None => {
                Right(self.iter().filter_map(move |(key, set)| set.contains(member).then_some(key)))
            }
        }
    }

    /// The keys that have any of these members.
    pub fn keys_of_any(&self, members: &IdSet) -> IdSet {
        let is_worth_an_index = members.len() < self.keys().len() as u64;
        let index = if is_worth_an_index { self.by_member() } else { None };
        match index {
            Some(index) => members.iter().flat_map(|member| index.seconds(member)).collect(),
            None => IdSet::from_sorted(
                self.iter().filter_map(|(key, set)| set.intersects(members).then_some(key)),
            ),
        }
    }

    fn by_member(&self) -> Option<Pairs<'_>> {
        let keys = self.keys().len();
        if keys <= FEW_KEYS {
            return None;
        }
        self.by_member.get(keys, self.len(), || self.flipped())
    }

    fn flipped(&self) -> impl Iterator<Item = Pair> {
        self.iter().flat_map(|(key, set)| set.iter().map(move |id| Pair::new(id, key)))
    }

    pub fn edit(&mut self, edit: impl FnMut(Id, &mut IdSet)) {
        (self.members, self.by_member) = Default::default();
        self.rows.edit(edit);
    }

    pub fn unite(&mut self, other: Self) {
        if self.is_empty() {
            *self = other;
        } else if !other.is_empty() {
            self.members.take();
            self.by_member.follow(Run::add, other.len(), other.flipped());
            self.rows.unite(other.rows);
        }
    }

    pub fn subtract(&mut self, other: &Self) {
        if !self.is_empty() && !other.is_empty() {
            self.members.take();
            self.by_member.follow(Run::remove, other.len(), other.flipped());
            self.rows.subtract(&other.rows);
        }
    }
}

impl From<Groups<IdSet>> for RowTable {
    fn from(rows: Groups<IdSet>) -> Self {
        Self { rows, ..Self::default() }
    }
}

impl Group for RowTable {
    fn filler() -> Self {
        Self::default()
    }

    fn size(&self) -> u64 {
        self.len()
    }

    fn add(&mut self, other: Self) {
        self.unite(other);
    }

    fn remove(&mut self, other: &Self) {
        self.subtract(other);
    }

    fn common(&self, other: &Self) -> Self {
        self.rows.intersection(&other.rows).into()
    }
}

impl Group for IdSet {
    fn filler() -> Self {
        Self::default()
    }

    fn size(&self) -> u64 {
        self.len()
    }

    fn add(&mut self, other: Self) {
        self.unite(&other);
    }

    fn remove(&mut self, other: &Self) {
        self.subtract(other);
    }

    fn common(&self, other: &Self) -> Self {
        self.intersection(other)
    }
}
