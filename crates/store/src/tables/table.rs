use either::Either::{Left, Right};

use super::pair::Pair;
use super::pair_table::PairTable;
use super::set_table::SetTable;
use crate::{Id, IdSet, sorted};

/// The triples of one predicate, however they are kept.
#[derive(Clone, Copy)]
pub enum Table<'a> {
    SetsByObject(&'a SetTable),
    SetsBySubject(&'a SetTable),
    Pairs(&'a PairTable),
}

impl<'a> Table<'a> {
    pub fn triple_count(self) -> u64 {
        match self {
            Self::SetsByObject(sets) | Self::SetsBySubject(sets) => sets.len(),
            Self::Pairs(table) => table.pairs().len() as u64,
        }
    }

    pub fn contains(self, subject: Id, object: Id) -> bool {
        match self {
            Self::SetsByObject(sets) => sets.get(object).is_some_and(|set| set.contains(subject)),
            Self::SetsBySubject(sets) => sets.get(subject).is_some_and(|set| set.contains(object)),
            Self::Pairs(table) => table.pairs().contains(Pair::new(subject, object)),
        }
    }

    /// Each subject and object.
    pub fn pairs(self) -> impl Iterator<Item = (Id, Id)> + 'a {
        match self {
            Self::SetsByObject(sets) | Self::SetsBySubject(sets) => {
                let by_object = matches!(self, Self::SetsByObject(_));
                Left(sets.iter().flat_map(move |(key, set)| {
                    set.iter().map(move |id| if by_object { (id, key) } else { (key, id) })
                }))
            }
            Self::Pairs(table) => Right(table.pairs().map(|p| (p.first(), p.second()))),
        }
    }

    pub fn subjects(self) -> IdSet {
        match self {
            Self::SetsByObject(sets) => sets.members(),
            Self::SetsBySubject(sets) => IdSet::from_unsorted(sets.keys().iter().copied()),
            Self::Pairs(table) => table.subjects(),
        }
    }

    pub fn objects(self) -> IdSet {
        match self {
            Self::SetsByObject(sets) => Self::SetsBySubject(sets).subjects(),
            Self::SetsBySubject(sets) => sets.members(),
            Self::Pairs(table) => table.objects(),
        }
    }

    pub fn objects_of(self, subject: Id) -> impl Iterator<Item = Id> + 'a {
        match self {
            Self::SetsByObject(sets) => Left(Left(sets.keys_of(subject))),
            Self::SetsBySubject(sets) => Left(Right(members_of(sets, subject))),
            Self::Pairs(table) => Right(table.pairs().seconds(subject)),
        }
    }

    pub fn subjects_of(self, object: Id) -> impl Iterator<Item = Id> + 'a {
        match self {
            Self::SetsByObject(sets) => Left(Left(members_of(sets, object))),
            Self::SetsBySubject(sets) => Left(Right(sets.keys_of(object))),
            Self::Pairs(table) => Right(table.subjects_of(object)),
        }
    }

    /// Visits the objects of each of the ascending `subjects`, with that subject's position.
    /// Whichever is smaller, they or the table, sets the cost.
    #[inline]
    pub fn join_subjects(self, subjects: &[Id], mut visit: impl FnMut(usize, Id)) {
        let plain = if let Self::Pairs(table) = self { table.pairs().as_slice() } else { None };
        if let Self::SetsBySubject(sets) = self {
            sets.select(subjects).for_each(|(at, set)| set.for_each(|o| visit(at, o)));
        } else if let Some(mut pairs) = plain {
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
            (0..).zip(subjects).for_each(|(at, &s)| self.objects_of(s).for_each(|o| visit(at, o)));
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

fn members_of(sets: &SetTable, key: Id) -> impl Iterator<Item = Id> + '_ {
    sets.get(key).map_or(Left(std::iter::empty()), |set| Right(set.iter()))
}
