use std::sync::{Arc, OnceLock};

use super::groups::Group;
use super::lazy_index::sorted_run;
use super::pair::{Pair, seconds};
use crate::{Id, IdSet, sorted};

/// The (subject, object) pairs of one predicate, sorted.
#[derive(Clone)]
pub enum PairTable {
    /// A container of a million members has a million predicates with one pair each.
    One(Pair),
    /// Shared, because a super-property often has just the pairs of its sub-property.
    Run(Arc<Run>),
}

/// The indexes are built when first asked for.
pub struct Run {
    pairs: Vec<Pair>,
    subjects: OnceLock<IdSet>,
    objects: OnceLock<IdSet>,
    by_object: OnceLock<Vec<Pair>>,
}

impl PairTable {
    /// `pairs` must ascend, without repeats.
    pub(super) fn new(mut pairs: Vec<Pair>) -> Self {
        if let [only] = pairs[..] {
            return Self::One(only);
        }
        pairs.shrink_to_fit();
        let (subjects, objects, by_object) = Default::default();
        Self::Run(Arc::new(Run { pairs, subjects, objects, by_object }))
    }

    #[inline]
    pub(crate) fn pairs(&self) -> &[Pair] {
        match self {
            Self::One(pair) => std::slice::from_ref(pair),
            Self::Run(run) => &run.pairs,
        }
    }

    pub(super) fn subjects(&self) -> IdSet {
        self.column(|run| &run.subjects, Pair::first)
    }

    pub(super) fn objects(&self) -> IdSet {
        self.column(|run| &run.objects, Pair::second)
    }

    #[inline]
    fn column(&self, cache: fn(&Run) -> &OnceLock<IdSet>, id: impl Fn(Pair) -> Id) -> IdSet {
        match self {
            Self::One(pair) => IdSet::of(id(*pair)),
            Self::Run(run) => cache(run).get().cloned().unwrap_or_else(|| {
                // Built outside the lock: see `sorted_run`.
                let ids = IdSet::from_unsorted(run.pairs.iter().map(|&pair| id(pair)));
                cache(run).get_or_init(|| ids).clone()
            }),
        }
    }

    pub(super) fn objects_of(&self, subject: Id) -> impl Iterator<Item = Id> + '_ {
        seconds(self.pairs(), subject)
    }

    pub(super) fn subjects_of(&self, object: Id) -> impl Iterator<Item = Id> + '_ {
        let (only, by_object): (_, &[Pair]) = match self {
            Self::One(pair) => ((pair.second() == object).then(|| pair.first()), &[]),
            // The bitmap spares sorting the tables in which the object does not occur.
            Self::Run(run) if run.by_object.get().is_none() && !self.objects().contains(object) => {
                (None, &[])
            }
            Self::Run(run) => {
                let flipped = || sorted_run(run.pairs.iter().map(|pair| pair.flipped()));
                (None, run.by_object.get_or_init(flipped))
            }
        };
        only.into_iter().chain(seconds(by_object, object))
    }

    pub(super) fn is_sorted_by_object(&self) -> bool {
        matches!(self, Self::Run(run) if run.by_object.get().is_some())
    }

    pub(super) fn retain_subjects(&mut self, is_kept: impl Fn(Id) -> bool) {
        let is_kept = |pair: &Pair| is_kept(pair.first());
        if !self.pairs().iter().all(is_kept) {
            *self = Self::new(self.pairs().iter().copied().filter(is_kept).collect());
        }
    }
}

impl Group for PairTable {
    fn size(&self) -> u64 {
        self.pairs().len() as u64
    }

    fn add(&mut self, other: &Self) {
        let mut both = Vec::with_capacity(self.pairs().len() + other.pairs().len());
        sorted::merge(self.pairs(), other.pairs(), |pair| both.push(pair));
        *self = Self::new(both);
    }

    fn remove(&mut self, other: &Self) {
        if let Some(rest) = sorted::difference(self.pairs(), other.pairs()) {
            *self = Self::new(rest);
        }
    }
}
