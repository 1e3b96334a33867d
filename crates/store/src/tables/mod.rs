//! Sets of triples, as one table for each predicate.

mod builder;
mod groups;
mod lazy_index;
mod object_filter;
mod pair;
mod pair_table;
mod run;
mod set_table;
mod sets_builder;
mod table;

use either::Either::{Left, Right};
use rayon::prelude::*;

pub use self::builder::Builder;
use self::groups::Groups;
use self::lazy_index::LazyIndex;
use self::pair::Pair;
use self::pair_table::PairTable;
pub(crate) use self::run::Pairs;
use self::run::Run;
pub use self::set_table::SetTable;
pub use self::table::Table;
use crate::vocab::{SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use crate::{Id, IdSet, Triple};

/// A triple in which `None` matches any term.
pub type Pattern = [Option<Id>; 3];

/// The predicates that are kept as bitmaps. Each one's id is its position here.
const SET_PREDICATES: [Id; 3] = [TYPE, SUB_CLASS_OF, SUB_PROPERTY_OF];
const _: () = assert!(matches!(SET_PREDICATES, [0, 1, 2]));

/// Up to this many predicates, trying each table is as good as an index of predicates.
const FEW_PREDICATES: usize = 32;

/// A set of triples.
#[derive(Clone, Default)]
pub struct Tables {
    pub(crate) sets: [SetTable; 3],
    pub(crate) pairs: Groups<PairTable>,
    /// The predicates in `pairs` of each subject, and of each object.
    predicates_of: [LazyIndex; 2],
}

impl Tables {
    pub fn len(&self) -> u64 {
        self.sets.iter().map(SetTable::len).sum::<u64>() + self.pairs.size()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The instances of each class.
    pub fn instances(&self) -> &SetTable {
        &self.sets[TYPE as usize]
    }

    /// What is above each class or property, for `rdfs:subClassOf` or `rdfs:subPropertyOf`.
    pub fn hierarchy(&self, predicate: Id) -> &SetTable {
        &self.sets[predicate as usize]
    }

    /// The table of `rdf:type` or of a hierarchy, to change.
    pub fn sets_mut(&mut self, predicate: Id) -> &mut SetTable {
        &mut self.sets[predicate as usize]
    }

    pub fn table(&self, predicate: Id) -> Option<Table<'_>> {
        match self.sets.get(predicate as usize) {
            None => self.pairs.get(predicate).map(Table::Pairs),
            Some(sets) if sets.is_empty() => None,
            Some(sets) if predicate == TYPE => Some(Table::SetsByObject(sets)),
            Some(sets) => Some(Table::SetsBySubject(sets)),
        }
    }

    /// Each predicate in use with its table, ascending.
    pub fn tables(&self) -> impl Iterator<Item = (Id, Table<'_>)> {
        let sets = SET_PREDICATES.into_iter().filter_map(|p| Some((p, self.table(p)?)));
        sets.chain(self.pairs.iter().map(|(p, table)| (p, Table::Pairs(table))))
    }

    /// Joins `p _ o` in `schema` with the table of `p` here. Visits `p`, its table, and `o`.
    #[inline]
    pub fn join_predicates<'a>(
        &'a self,
        schema: Table<'_>,
        mut visit: impl FnMut(Id, Table<'a>, Id),
    ) {
        schema.join_subjects(&SET_PREDICATES, |at, object| {
            self.table(at as Id).into_iter().for_each(|table| visit(at as Id, table, object));
        });
        let (predicates, tables) = (self.pairs.keys(), self.pairs.groups());
        schema.join_subjects(predicates, |at, object| {
            visit(predicates[at], Table::Pairs(&tables[at]), object)
        });
    }

    pub fn predicates(&self) -> IdSet {
        let mut predicates = IdSet::from_unsorted(self.pairs.keys().iter().copied());
        predicates.unite(&IdSet::from_sorted(
            SET_PREDICATES.into_iter().filter(|&p| self.table(p).is_some()),
        ));
        predicates
    }

    pub fn subjects(&self) -> IdSet {
        self.column(|table| table.subjects(), Pair::first)
    }

    pub fn objects(&self) -> IdSet {
        self.column(|table| table.objects(), Pair::second)
    }

    fn column(
        &self,
        of_table: impl Fn(Table<'_>) -> IdSet + Sync,
        of_pair: impl Fn(Pair) -> Id,
    ) -> IdSet {
        let (mut ids, mut large) = (Vec::new(), Vec::new());
        self.tables().for_each(|(_, table)| match table {
            Table::Pairs(few) if few.pairs().len() < 64 => ids.extend(few.pairs().map(&of_pair)),
            _ => large.push(table),
        });
        let least_share = if self.len() < 1 << 14 { usize::MAX } else { 1 };
        let mut sets: Vec<IdSet> =
            large.into_par_iter().with_min_len(least_share).map(&of_table).collect();
        sets.push(IdSet::from_unsorted(ids.iter().copied()));
        IdSet::union_of(&sets)
    }

    pub fn contains(&self, [subject, predicate, object]: Triple) -> bool {
        self.table(predicate).is_some_and(|table| table.contains(subject, object))
    }

    pub fn iter(&self) -> impl Iterator<Item = Triple> + '_ {
        self.tables().flat_map(|(p, table)| table.pairs().map(move |(s, o)| [s, p, o]))
    }

    pub fn matching(&self, [s, p, o]: Pattern) -> impl Iterator<Item = Triple> + '_ {
        let near = p.is_none().then(|| self.predicates_near(s, o)).flatten();
        let predicates = match (p, near) {
            (Some(predicate), _) => Left(Left(std::iter::once(predicate))),
            (None, Some(near)) => Left(Right(SET_PREDICATES.into_iter().chain(near))),
            (None, None) => Right(self.tables()),
        };
        let tables = predicates.map_left(|ids| ids.filter_map(|p| Some((p, self.table(p)?))));
        tables.flat_map(move |(p, table)| table.matching(s, o).map(move |(s, o)| [s, p, o]))
    }

    /// The predicates in `pairs` that the object, or else the subject, is used with.
    fn predicates_near(&self, s: Option<Id>, o: Option<Id>) -> Option<impl Iterator<Item = Id>> {
        let tables = self.pairs.keys().len();
        let (term, end) = (o.or(s).filter(|_| tables > FEW_PREDICATES)?, usize::from(o.is_some()));
        let index =
            self.predicates_of[end].get(tables, self.pairs.size(), || uses(&self.pairs, end));
        Some(index?.seconds(term))
    }

    /// Readies the long tables for look-ups by object, which the first one would else have to do.
    pub fn filter_objects(&self) {
        let long = Vec::from_iter(self.pairs.groups().iter().filter(|table| table.is_long()));
        long.into_par_iter().with_max_len(1).for_each(PairTable::filter_objects);
    }

    pub fn unite(&mut self, other: Self) {
        self.sets.iter_mut().zip(other.sets).for_each(|(mine, theirs)| mine.unite(theirs));
        for (end, index) in self.predicates_of.iter_mut().enumerate() {
            index.follow(Run::add, other.pairs.size(), uses(&other.pairs, end));
        }
        self.pairs.unite(other.pairs);
    }

    pub fn subtract(&mut self, other: &Self) {
        self.sets.iter_mut().zip(&other.sets).for_each(|(mine, theirs)| mine.subtract(theirs));
        self.pairs.subtract(&other.pairs);
        for (end, index) in self.predicates_of.iter_mut().enumerate() {
            let is_gone = |used: &Pair| {
                let [s, o] = [0, 1].map(|at| (at == end).then_some(used.first()));
                let table = self.pairs.get(used.second());
                table.is_none_or(|table| Table::Pairs(table).matching(s, o).next().is_none())
            };
            index.follow(Run::remove, other.pairs.size(), uses(&other.pairs, end).filter(is_gone));
        }
    }

    /// The triples that both have. The smaller sets the cost.
    pub fn intersection(&self, other: &Self) -> Self {
        let sets = [0, 1, 2].map(|at| self.sets[at].rows.intersection(&other.sets[at].rows).into());
        Self { sets, pairs: self.pairs.intersection(&other.pairs), ..Self::default() }
    }

    /// The triples that none of `layers` has.
    #[must_use]
    pub fn without<'a>(mut self, layers: impl IntoIterator<Item = &'a Self>) -> Self {
        layers.into_iter().for_each(|layer| self.subtract(layer));
        self
    }

    /// As [`Self::without`], on all threads, and without a copy of what is left out.
    pub fn difference(&self, layers: &[&Self]) -> Self {
        let sets = |at: usize| {
            let others = Vec::from_iter(layers.iter().map(|layer| &layer.sets[at].rows));
            self.sets[at].rows.difference(&others).into()
        };
        let pairs = self.pairs.difference(&Vec::from_iter(layers.iter().map(|it| &it.pairs)));
        Self { sets: [0, 1, 2].map(sets), pairs, ..Self::default() }
    }

    pub fn union_of<'a>(layers: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut union = Self::default();
        layers.into_iter().for_each(|layer| union.unite(layer.clone()));
        union
    }

    /// Takes out the triples that have one of `subjects`, or a predicate that passes the test.
    pub fn split_off(&mut self, subjects: &IdSet, takes_predicate: impl Fn(Id) -> bool) -> Self {
        let mut taken = Self::default();
        if subjects.is_empty()
            && !self.pairs.keys().iter().any(|&predicate| takes_predicate(predicate))
        {
            return taken;
        }
        let instances =
            self.instances().iter().map(|(class, set)| (class, set.intersection(subjects)));
        taken.sets[TYPE as usize] = Groups::from_iter(instances).into();
        for predicate in [SUB_CLASS_OF, SUB_PROPERTY_OF] {
            let rows = self.hierarchy(predicate).iter().filter(|(key, _)| subjects.contains(*key));
            let rows = rows.map(|(key, set)| (key, set.clone()));
            taken.sets[predicate as usize] = Groups::from_iter(rows).into();
        }
        let pairs = self.pairs.iter().filter_map(|(predicate, table)| {
            if takes_predicate(predicate) {
                return Some((predicate, table.clone()));
            }
            table.subjects().intersects(subjects).then(|| {
                let mut table = table.clone();
                table.retain_subjects(|subject| subjects.contains(subject));
                (predicate, table)
            })
        });
        taken.pairs = pairs.collect();
        self.subtract(&taken);
        taken
    }
}

/// Each subject (`end` 0) or object (`end` 1), with its predicate.
fn uses(tables: &Groups<PairTable>, end: usize) -> impl Iterator<Item = Pair> {
    tables.iter().flat_map(move |(predicate, table)| {
        table.pairs().map(move |pair| Pair::new([pair.first(), pair.second()][end], predicate))
    })
}

impl FromIterator<Triple> for Tables {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        let mut builder = Builder::default();
        triples.into_iter().for_each(|triple| builder.add(triple));
        builder.build()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;

    /// Few predicates with long rows, or many predicates.
    fn triples() -> impl Strategy<Value = Vec<Triple>> {
        prop_oneof![
            prop::collection::vec([0..6u32, 0..5u32, 0..6u32], 0..30),
            prop::collection::vec([0..400u32, 0..4u32, 0..2u32], 0..1500),
            prop::collection::vec([0..2u32, 0..4u32, 0..400u32], 0..1500),
            prop::collection::vec([0..6u32, 0..90u32, 0..6u32], 0..200),
        ]
    }

    fn listed(triples: impl Iterator<Item = Triple>) -> Vec<Triple> {
        let mut triples: Vec<_> = triples.collect();
        triples.sort();
        triples
    }

    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn every_pattern_finds_what_a_filter_finds(triples in triples()) {
            let (tables, model) = (Tables::from_iter(triples.clone()), BTreeSet::from_iter(triples));
            // Enough look-ups that the lazy indexes get built on the way.
            for probe in model.iter().step_by(model.len() / 12 + 1).chain([&[1, 3, 1]]) {
                for bound in 0..8 {
                    let pattern = [0, 1, 2].map(|at| (bound >> at & 1 == 1).then_some(probe[at]));
                    let fits = |t: &&Triple| (0..3).all(|at| pattern[at].is_none_or(|id| id == t[at]));
                    prop_assert_eq!(listed(tables.matching(pattern)), listed(model.iter().filter(fits).copied()));
                }
            }
        }

        #[test]
        fn look_ups_follow_small_changes(triples in triples(), picks in prop::collection::vec(any::<prop::sample::Index>(), 12)) {
            prop_assume!(!triples.is_empty());
            let (mut tables, mut model) = (Tables::from_iter(triples.clone()), BTreeSet::from_iter(triples.clone()));
            for pick in picks {
                let [s, p, o] = *pick.get(&triples);
                // Often enough to have the indexes built.
                for pattern in [[None, None, Some(o)], [Some(s), None, None]] {
                    (0..40).for_each(|_| _ = tables.matching(pattern).count());
                    prop_assert_eq!(listed(tables.matching(pattern)), listed(model.iter().copied().filter(|t| pattern[0] == Some(t[0]) || pattern[2] == Some(t[2]))));
                }
                tables.subtract(&Tables::from_iter([[s, p, o]]));
                tables.unite(Tables::from_iter([[o + 1, p, o]]));
                model.remove(&[s, p, o]);
                model.insert([o + 1, p, o]);
                prop_assert!(tables.objects().iter().eq(BTreeSet::from_iter(model.iter().map(|t| t[2]))));
                prop_assert!(tables.subjects().iter().eq(BTreeSet::from_iter(model.iter().map(|t| t[0]))));
            }
        }

        #[test]
        fn tables_behave_as_sets(a in triples(), b in triples()) {
            let (x, y) = (Tables::from_iter(a.clone()), Tables::from_iter(b.clone()));
            let (a, b) = (BTreeSet::from_iter(a), BTreeSet::from_iter(b));
            let (mut union, mut difference, mut kept) = (x.clone(), x.clone(), x.clone());
            union.unite(y.clone());
            difference.subtract(&y);
            let taken = kept.split_off(&IdSet::from_sorted([1, 4]), |p| p == 3);
            let (out, left) = a.iter().partition(|[s, p, _]| [1, 4].contains(s) || *p == 3);
            for (tables, model) in [(union, &a | &b), (difference, &a - &b), (x.difference(&[&Tables::default(), &y]), &a - &b), (x.intersection(&y), &a & &b), (taken, out), (kept, left)] {
                prop_assert_eq!(tables.len(), model.len() as u64);
                prop_assert!(tables.subjects().iter().eq(BTreeSet::from_iter(model.iter().map(|t| t[0]))));
                prop_assert!(tables.objects().iter().eq(BTreeSet::from_iter(model.iter().map(|t| t[2]))));
                prop_assert_eq!(listed(tables.iter()), Vec::from_iter(model));
            }
        }
    }
}
