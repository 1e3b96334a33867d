//! Reads one predicate's triples, whatever their form.

use either::Either::{Left, Right};
use rayon::prelude::*;

use super::mixed;
use super::pair::{self, Pair};
use super::pair_table::PairTable;
use super::row_table::RowTable;
use crate::vocab::TYPE;
use crate::{Id, IdSet, sorted};

/// A guess at how many classes an instance has, since the table does not know.
const CLASSES_PER_INSTANCE: u64 = 4;

/// The triples of one predicate.
///
/// Any table can be read as *rows*, each a *key* with a set of *members*. The keys are the
/// subjects, except under `rdf:type`, where they are the classes.
#[derive(Clone, Copy)]
pub enum Table<'a> {
    RowsByObject(&'a RowTable),
    RowsBySubject(&'a RowTable),
    Pairs(&'a PairTable),
}

impl<'a> Table<'a> {
    #[inline]
    pub(super) fn of_rows(predicate: Id, rows: &'a RowTable) -> Self {
        if predicate == TYPE { Self::RowsByObject(rows) } else { Self::RowsBySubject(rows) }
    }

    pub fn triple_count(self) -> u64 {
        match self {
            Self::RowsByObject(rows) | Self::RowsBySubject(rows) => rows.len(),
            Self::Pairs(table) => table.pairs().len() as u64,
        }
    }

    /// About how many objects a subject has, on average.
    pub fn objects_per_subject(self) -> u64 {
        match self {
            Self::RowsByObject(rows) => CLASSES_PER_INSTANCE.min(rows.keys().len() as u64),
            Self::RowsBySubject(rows) => rows.mean_row_length(),
            Self::Pairs(table) => self.triple_count().div_ceil(table.subject_count()),
        }
    }

    /// About how many subjects an object has, on average.
    pub fn subjects_per_object(self) -> u64 {
        match self {
            Self::RowsByObject(rows) | Self::RowsBySubject(rows) => rows.mean_row_length(),
            Self::Pairs(table) => self.triple_count().div_ceil(table.object_count()),
        }
    }

    #[inline]
    pub fn contains(self, subject: Id, object: Id) -> bool {
        match self {
            Self::RowsByObject(rows) => rows.get(object).is_some_and(|set| set.contains(subject)),
            Self::RowsBySubject(rows) => rows.get(subject).is_some_and(|set| set.contains(object)),
            Self::Pairs(table) => table.pairs().contains(Pair::new(subject, object)),
        }
    }

    /// Each subject and object, or each object and subject, if the table has those as one sorted
    /// slice.
    #[inline]
    pub(crate) fn sorted_pairs(self, by_object: bool) -> Option<&'a [Pair]> {
        match self {
            Self::Pairs(table) if by_object => table.by_object()?.as_slice(),
            Self::Pairs(table) => table.pairs().as_slice(),
            Self::RowsByObject(_) | Self::RowsBySubject(_) => None,
        }
    }

    /// Each subject and object.
    pub fn pairs(self) -> impl Iterator<Item = (Id, Id)> + 'a {
        match self {
            Self::RowsByObject(rows) | Self::RowsBySubject(rows) => {
                let by_object = matches!(self, Self::RowsByObject(_));
                Left(rows.iter().flat_map(move |(key, set)| {
                    set.iter().map(move |id| if by_object { (id, key) } else { (key, id) })
                }))
            }
            Self::Pairs(table) => Right(table.pairs().map(|p| (p.first(), p.second()))),
        }
    }

    pub fn subjects(self) -> IdSet {
        match self {
            Self::RowsByObject(rows) => rows.members(),
            Self::RowsBySubject(rows) => IdSet::from_unsorted(rows.keys().iter().copied()),
            Self::Pairs(table) => table.subjects(),
        }
    }

    pub fn objects(self) -> IdSet {
        match self {
            Self::RowsByObject(rows) => Self::RowsBySubject(rows).subjects(),
            Self::RowsBySubject(rows) => rows.members(),
            Self::Pairs(table) => table.objects(),
        }
    }

    #[inline]
    pub fn objects_of(self, subject: Id) -> impl Iterator<Item = Id> + 'a {
        match self {
            Self::RowsByObject(rows) => Left(Left(rows.keys_of(subject))),
            Self::RowsBySubject(rows) => Left(Right(members_of(rows, subject))),
            Self::Pairs(table) => Right(table.pairs().seconds(subject)),
        }
    }

    #[inline]
    pub fn subjects_of(self, object: Id) -> impl Iterator<Item = Id> + 'a {
        match self {
            Self::RowsByObject(rows) => Left(Left(members_of(rows, object))),
            Self::RowsBySubject(rows) => Left(Right(rows.keys_of(object))),
            Self::Pairs(table) => Right(table.subjects_of(object)),
        }
    }

    /// The subjects that have any of these objects.
    pub fn subjects_of_any(self, objects: &IdSet) -> IdSet {
        match self {
            Self::RowsByObject(rows) => rows.members_of_any(objects),
            Self::RowsBySubject(rows) => rows.keys_of_any(objects),
            Self::Pairs(table) => {
                let mut subjects = Vec::new();
                table.for_each_with_object(objects, |subject, _| subjects.push(subject));
                IdSet::from_unsorted(subjects.iter().copied())
            }
        }
    }

    /// The objects of any of these subjects.
    pub fn objects_of_any(self, subjects: &IdSet) -> IdSet {
        match self {
            Self::RowsByObject(rows) => rows.keys_of_any(subjects),
            Self::RowsBySubject(rows) => rows.members_of_any(subjects),
            Self::Pairs(table) => {
                let mut objects = Vec::new();
                table.for_each_with_subject(subjects, |_, object| objects.push(object));
                IdSet::from_unsorted(objects.iter().copied())
            }
        }
    }

    /// Visits the subject and object of each triple that has one of these subjects.
    pub fn for_each_with_subject(self, subjects: &IdSet, mut visit: impl FnMut(Id, Id)) {
        match self {
            Self::RowsByObject(rows) => rows.for_each_with_member(subjects, |o, s| visit(s, o)),
            Self::RowsBySubject(rows) => rows.for_each_with_key(subjects, visit),
            Self::Pairs(table) => table.for_each_with_subject(subjects, visit),
        }
    }

    /// Visits the subject and object of each triple that has one of these objects.
    pub fn for_each_with_object(self, objects: &IdSet, mut visit: impl FnMut(Id, Id)) {
        match self {
            Self::RowsByObject(rows) => rows.for_each_with_key(objects, |o, s| visit(s, o)),
            Self::RowsBySubject(rows) => rows.for_each_with_member(objects, visit),
            Self::Pairs(table) => table.for_each_with_object(objects, visit),
        }
    }

    /// Each object and subject, ascending.
    pub fn inverse(self) -> Vec<Pair> {
        let mut pairs = Vec::with_capacity(self.triple_count() as usize);
        match self {
            Self::RowsByObject(rows) | Self::RowsBySubject(rows) => {
                for (key, row) in rows.iter() {
                    row.for_each(|member| pairs.push(Pair::new(key, member)));
                }
            }
            Self::Pairs(table) => return pair::sorted_flipped(&table.pairs().to_slice()),
        }
        if matches!(self, Self::RowsByObject(_)) { pairs } else { pair::sorted_flipped(&pairs) }
    }

    /// The keys of the rows that have any of these members.
    pub fn keys_of_any(self, members: &IdSet) -> IdSet {
        match self {
            Self::RowsByObject(_) => self.objects_of_any(members),
            _ => self.subjects_of_any(members),
        }
    }

    /// Visits each row's key and members, in order.
    pub fn for_each_row(self, mut visit: impl FnMut(Id, &IdSet)) {
        match self {
            Self::RowsByObject(rows) | Self::RowsBySubject(rows) => {
                rows.iter().for_each(|(key, members)| visit(key, members));
            }
            Self::Pairs(table) => {
                for row in table.pairs().to_slice().chunk_by(|a, b| a.first() == b.first()) {
                    let (key, members) = mixed::row_from(row);
                    visit(key, &members);
                }
            }
        }
    }

    /// Visits the row of each of the ascending `keys` that has one, with that key's position.
    #[inline]
    pub fn select_rows(self, keys: &[Id], mut visit: impl FnMut(usize, &IdSet)) {
        if let Self::RowsByObject(rows) | Self::RowsBySubject(rows) = self {
            return rows.select(keys).for_each(|(at, members)| visit(at, members));
        }
        let mut row = Vec::new();
        let mut current = 0;
        self.join_subjects(keys, |at, object| {
            if at != current && !row.is_empty() {
                visit(current, &IdSet::from_slice(&row));
                row.clear();
            }
            current = at;
            row.push(object);
        });
        if !row.is_empty() {
            visit(current, &IdSet::from_slice(&row));
        }
    }

    /// For each of the ascending `keys`, its members in any of the tables.
    pub fn rows_of(tables: &[Self], keys: &[Id]) -> Vec<IdSet> {
        const KEYS_PER_TASK: usize = 1 << 13;
        let fill = |(keys, rows): (&[Id], &mut [IdSet])| {
            for table in tables {
                table.select_rows(keys, |at, members| rows[at].unite(members));
            }
        };
        if keys.len() <= KEYS_PER_TASK {
            let mut rows = vec![IdSet::default(); keys.len()];
            fill((keys, &mut rows));
            return rows;
        }
        let mut rows: Vec<IdSet> = keys.par_iter().map(|_| IdSet::default()).collect();
        let parts = keys.par_chunks(KEYS_PER_TASK).zip(rows.par_chunks_mut(KEYS_PER_TASK));
        parts.with_max_len(1).for_each(fill);
        rows
    }

    /// Visits the objects of each of the ascending `subjects`, with that subject's position.
    /// Whichever is smaller, they or the table, sets the cost.
    #[inline]
    pub fn join_subjects(self, subjects: &[Id], mut visit: impl FnMut(usize, Id)) {
        if let Self::RowsBySubject(rows) = self {
            rows.select(subjects).for_each(|(at, set)| set.for_each(|object| visit(at, object)));
        } else if let Self::Pairs(table) = self
            && let Some(mut pairs) = table.pairs().as_slice()
        {
            let mut at = 0;
            while let Some(&subject) = subjects.get(at) {
                pairs = &pairs[sorted::gallop(pairs, &Pair::new(subject, 0))..];
                let Some((pair, rest)) = pairs.split_first() else { return };
                if pair.first() == subject {
                    visit(at, pair.second());
                    pairs = rest;
                } else {
                    at += sorted::gallop(&subjects[at..], &pair.first());
                }
            }
        } else {
            for (at, &subject) in subjects.iter().enumerate() {
                self.objects_of(subject).for_each(|object| visit(at, object));
            }
        }
    }

    /// The number of [matching](Self::matching) pairs, without walking over them where it can.
    pub fn count(self, subject: Option<Id>, object: Option<Id>) -> u64 {
        match (self, subject, object) {
            (_, None, None) => self.triple_count(),
            (Self::RowsBySubject(rows), Some(key), None)
            | (Self::RowsByObject(rows), None, Some(key)) => rows.get(key).map_or(0, IdSet::len),
            (_, Some(key), None) | (_, None, Some(key)) => {
                match self.sorted_pairs(subject.is_none()) {
                    Some(pairs) => {
                        let rest = &pairs[pairs.partition_point(|pair| pair.first() < key)..];
                        sorted::gallop(rest, &Pair::new(key, Id::MAX)) as u64
                    }
                    None => self.matching(subject, object).count() as u64,
                }
            }
            (_, Some(subject), Some(object)) => self.contains(subject, object).into(),
        }
    }

    /// The pairs with this subject and object, where those are given.
    pub fn matching(
        self,
        subject: Option<Id>,
        object: Option<Id>,
    ) -> impl Iterator<Item = (Id, Id)> + 'a {
        match (subject, object) {
            (Some(s), Some(o)) => Left(Left(self.contains(s, o).then_some((s, o)).into_iter())),
            (Some(s), None) => Left(Right(self.objects_of(s).map(move |o| (s, o)))),
            (None, Some(o)) => Right(Left(self.subjects_of(o).map(move |s| (s, o)))),
            (None, None) => Right(Right(self.pairs())),
        }
    }
}

#[inline]
fn members_of(rows: &RowTable, key: Id) -> impl Iterator<Item = Id> + '_ {
    match rows.get(key) {
        Some(members) => Right(members.iter()),
        None => Left(std::iter::empty()),
    }
}
