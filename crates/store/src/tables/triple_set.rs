//! A set of triples: look-ups in it, and the operations of set algebra.

use std::ops::Range;

use either::Either::{Left, Right};
use rayon::prelude::*;

use super::groups::Groups;
use super::lazy_index::LazyIndex;
use super::mixed;
use super::pair::Pair;
use super::pair_table::PairTable;
use super::row_table::RowTable;
use super::run::Run;
use super::table::Table;
use crate::vocab::TYPE;
use crate::{Id, IdSet, Pattern, Triple, sorted};

/// Up to this many predicates, trying each table is as good as an index of predicates.
const FEW_PREDICATES: usize = 32;
/// A table with fewer pairs is not worth a task, or a bitmap, of its own.
const SHORT_TABLE: usize = 64;
/// With fewer triples than this, one thread does all the work.
const FEW_TRIPLES: u64 = 1 << 14;

/// A set of triples. No predicate is in both `rows` and `pairs`.
#[derive(Clone, Default)]
pub struct Tables {
    pub(crate) rows: Groups<RowTable>,
    pub(crate) pairs: Groups<PairTable>,
    /// For each subject, and then for each object, its predicates among `pairs`.
    predicates_of: [LazyIndex; 2],
}

/// Some of one predicate's triples.
#[derive(Clone, Copy)]
pub enum Selection<'a> {
    /// Those with one of these subjects.
    Subjects(&'a IdSet),
    /// Those with one of these objects.
    Objects(&'a IdSet),
    /// Those whose subject is their object.
    Reflexive,
}

impl Tables {
    pub(super) fn new(rows: Groups<RowTable>, pairs: Groups<PairTable>) -> Self {
        Self { rows, pairs, predicates_of: Default::default() }
    }

    pub fn len(&self) -> u64 {
        self.rows.size() + self.pairs.size()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The table of `rdf:type`, which has a row of instances for each class.
    pub fn types(&self) -> Option<&RowTable> {
        self.rows.get(TYPE)
    }

    pub fn instances(&self, class: Id) -> Option<&IdSet> {
        self.types()?.get(class)
    }

    #[inline]
    pub fn table(&self, predicate: Id) -> Option<Table<'_>> {
        match self.rows.get(predicate) {
            Some(rows) => Some(Table::of_rows(predicate, rows)),
            None => self.pairs.get(predicate).map(Table::Pairs),
        }
    }

    /// Each predicate in use with its table: first the rows, then the pairs.
    pub fn tables(&self) -> impl Iterator<Item = (Id, Table<'_>)> {
        let rows = self.rows.iter().map(|(p, rows)| (p, Table::of_rows(p, rows)));
        rows.chain(self.pairs.iter().map(|(p, pairs)| (p, Table::Pairs(pairs))))
    }

    /// The predicates in use, as two ascending lists.
    pub fn predicate_lists(&self) -> [&[Id]; 2] {
        [self.rows.keys(), self.pairs.keys()]
    }

    /// How many predicates are in use.
    pub fn predicate_count(&self) -> usize {
        self.rows.keys().len() + self.pairs.keys().len()
    }

    /// For each subject `p` and object `o` in `links` such that `p` is a predicate here, visits
    /// `p`, its table, and `o`.
    ///
    /// `part` picks predicates by their positions in [`Self::tables`], so threads can share the
    /// work.
    #[inline]
    pub fn join_predicates<'a>(
        &'a self,
        links: Table<'_>,
        part: Range<usize>,
        mut visit: impl FnMut(Id, Table<'a>, Id),
    ) {
        let count = self.rows.keys().len();
        let rows = part.start.min(count)..part.end.min(count);
        let (predicates, tables) = (&self.rows.keys()[rows.clone()], &self.rows.groups()[rows]);
        links.join_subjects(predicates, |at, object| {
            visit(predicates[at], Table::of_rows(predicates[at], &tables[at]), object);
        });
        let pairs = part.start.saturating_sub(count)..part.end.saturating_sub(count);
        let (predicates, tables) = (&self.pairs.keys()[pairs.clone()], &self.pairs.groups()[pairs]);
        links.join_subjects(predicates, |at, object| {
            visit(predicates[at], Table::Pairs(&tables[at]), object);
        });
    }

    pub fn predicates(&self) -> IdSet {
        let mut predicates = IdSet::from_unsorted(self.pairs.keys().iter().copied());
        predicates.unite(&IdSet::from_sorted(self.rows.keys().iter().copied()));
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
        let mut ids = Vec::with_capacity(self.pairs.keys().len());
        let mut large = Vec::new();
        self.tables().for_each(|(_, table)| match table {
            Table::Pairs(PairTable::One(pair)) => ids.push(of_pair(*pair)),
            Table::Pairs(short) if short.pairs().len() < SHORT_TABLE => {
                ids.extend(short.pairs().map(&of_pair));
            }
            _ => large.push(table),
        });
        let least_share = if self.len() < FEW_TRIPLES { usize::MAX } else { 1 };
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

    pub fn matching(&self, pattern @ [s, _, o]: Pattern) -> impl Iterator<Item = Triple> + '_ {
        self.tables_for(pattern)
            .flat_map(move |(p, table)| table.matching(s, o).map(move |(s, o)| [s, p, o]))
    }

    /// The number of [matching](Self::matching) triples.
    pub fn count(&self, pattern @ [s, _, o]: Pattern) -> u64 {
        self.tables_for(pattern).map(|(_, table)| table.count(s, o)).sum()
    }

    /// The tables that may have a match.
    fn tables_for(&self, [s, p, o]: Pattern) -> impl Iterator<Item = (Id, Table<'_>)> {
        let predicates = match p {
            Some(predicate) => Some(Left(std::iter::once(predicate))),
            None => self.predicates_near(s, o).map(Right),
        };
        match predicates {
            Some(predicates) => Left(predicates.filter_map(|p| Some((p, self.table(p)?)))),
            None => Right(self.tables()),
        }
    }

    /// The predicates that the object, or else the subject, may be used with. `None` means that
    /// the caller should try all of them.
    fn predicates_near(&self, s: Option<Id>, o: Option<Id>) -> Option<impl Iterator<Item = Id>> {
        let tables = self.pairs.keys().len();
        if tables <= FEW_PREDICATES {
            return None;
        }
        let term = o.or(s)?;
        let end = usize::from(o.is_some());
        let index =
            self.predicates_of[end].get(tables, self.pairs.size(), || uses(&self.pairs, end))?;
        Some(self.rows.keys().iter().copied().chain(index.seconds(term)))
    }

    /// Builds the Bloom filters of the long tables now, on all threads, so that the first look-up
    /// by object need not wait for them. It removes no triple.
    pub fn build_object_filters(&self) {
        let long = Vec::from_iter(self.pairs.groups().iter().filter(|table| table.is_long()));
        long.into_par_iter().with_max_len(1).for_each(PairTable::build_object_filters);
    }

    /// A predicate that is rows on either side is rows afterwards.
    pub fn unite(&mut self, mut other: Self) {
        self.turn_into_rows(other.rows.keys());
        other.turn_into_rows(self.rows.keys());
        self.rows.unite(other.rows);
        for (end, index) in self.predicates_of.iter_mut().enumerate() {
            index.follow(Run::add, other.pairs.size(), uses(&other.pairs, end));
        }
        self.pairs.unite(other.pairs);
    }

    /// Gives those of the ascending `predicates` that are pairs here the form of rows.
    fn turn_into_rows(&mut self, predicates: &[Id]) {
        let turned = self.pairs.take(predicates);
        if turned.size() > 0 {
            let rows = turned.iter().map(|(p, it)| (p, mixed::rows_from(&it.pairs().to_slice())));
            self.rows.unite(rows.collect());
            self.predicates_of = Default::default();
        }
    }

    pub fn subtract(&mut self, other: &Self) {
        self.rows.subtract(&other.rows);
        self.subtract_pairs(&other.pairs);
        self.subtract_other_forms(other);
    }

    fn subtract_pairs(&mut self, other: &Groups<PairTable>) {
        if other.size() == 0 {
            return;
        }
        self.pairs.subtract(other);
        for (end, index) in self.predicates_of.iter_mut().enumerate() {
            let is_gone = |used: &Pair| {
                let [s, o] = [0, 1].map(|at| (at == end).then_some(used.first()));
                let table = self.pairs.get(used.second());
                table.is_none_or(|table| Table::Pairs(table).matching(s, o).next().is_none())
            };
            index.follow(Run::remove, other.size(), uses(other, end).filter(is_gone));
        }
    }

    /// The part of [`Self::subtract`] for predicates that `other` has in the other form.
    fn subtract_other_forms(&mut self, other: &Self) {
        let rows = shared(&self.rows, &other.pairs).map(|(p, pairs)| (p, mixed::rows_from(&pairs)));
        self.rows.subtract(&rows.collect());
        // A table that goes as a whole is handed over itself, which spares comparing its pairs.
        let to_table = |(predicate, shared): (Id, Vec<Pair>)| match self.pairs.get(predicate) {
            Some(whole) if whole.pairs().len() == shared.len() => (predicate, whole.clone()),
            _ => (predicate, PairTable::new(shared)),
        };
        let pairs = shared(&other.rows, &self.pairs).map(to_table).collect();
        self.subtract_pairs(&pairs);
    }

    /// The triples that both have. The smaller sets the cost.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut pairs = self.pairs.intersection(&other.pairs);
        for (a, b) in [(self, other), (other, self)] {
            let more = shared(&a.rows, &b.pairs).map(|(p, pairs)| (p, PairTable::new(pairs)));
            pairs.unite(more.collect());
        }
        Self::new(self.rows.intersection(&other.rows), pairs)
    }

    /// The triples that none of `layers` has.
    #[must_use]
    pub fn without<'a>(mut self, layers: impl IntoIterator<Item = &'a Self>) -> Self {
        for layer in layers {
            if self.is_empty() {
                break;
            }
            self.subtract(layer);
        }
        self
    }

    /// As [`Self::without`], on all threads, and without a copy of what is left out.
    pub fn difference(&self, layers: &[&Self]) -> Self {
        let rows = self.rows.iter().map(|(predicate, table)| {
            let others = layers.iter().filter_map(|layer| layer.rows.get(predicate));
            let others = Vec::from_iter(others.map(|other| &other.rows));
            (predicate, table.rows.difference(&others).into())
        });
        let pairs = self.pairs.difference(&Vec::from_iter(layers.iter().map(|it| &it.pairs)));
        let mut difference = Self::new(rows.collect(), pairs);
        for layer in layers {
            difference.subtract_other_forms(layer);
        }
        difference
    }

    /// The triples whose subject or object is one of `terms`. It takes a pass over all the triples.
    #[must_use]
    pub fn around(&self, terms: &IdSet) -> Self {
        let is_term = terms.membership_test(self.len() as usize);
        let rows = self.rows.iter().map(|(predicate, table)| {
            let near = |(key, row): (Id, &IdSet)| {
                if is_term.contains(key) {
                    return (key, row.clone());
                }
                if row.as_few().is_none() {
                    return (key, row.intersection(terms));
                }
                (key, row.filter(|it| is_term.contains(it)))
            };
            (predicate, Groups::from_iter(table.iter().map(near)).into())
        });
        let pairs = self.pairs.iter().map(|(predicate, table)| {
            let is_near = |it: &Pair| is_term.contains(it.first()) || is_term.contains(it.second());
            (predicate, PairTable::new(table.pairs().filter(is_near).collect()))
        });
        Self::new(rows.collect(), pairs.collect())
    }

    pub fn union_of<'a>(layers: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut union = Self::default();
        for layer in layers {
            union.unite(layer.clone());
        }
        union
    }

    /// Removes the selected triples of one predicate.
    pub fn remove(&mut self, predicate: Id, selection: Selection<'_>) {
        if let Some(table) = self.pairs.get(predicate) {
            let selected = table.pairs().filter(|pair| match selection {
                Selection::Subjects(terms) => terms.contains(pair.first()),
                Selection::Objects(terms) => terms.contains(pair.second()),
                Selection::Reflexive => pair.first() == pair.second(),
            });
            let selected = PairTable::new(selected.collect());
            return self.subtract_pairs(&Groups::new(vec![predicate], vec![selected]));
        }
        let mut taken = self.rows.take(&[predicate]);
        taken.edit(|_, table| {
            table.edit(|key, members| match (selection, predicate == TYPE) {
                (Selection::Reflexive, _) => members.subtract(&IdSet::of(key)),
                (Selection::Subjects(terms), true) | (Selection::Objects(terms), false) => {
                    members.subtract(terms);
                }
                (Selection::Subjects(terms) | Selection::Objects(terms), _) => {
                    if terms.contains(key) {
                        *members = IdSet::default();
                    }
                }
            });
        });
        self.rows.unite(taken);
    }

    /// Takes out the triples that have one of `subjects`, or a predicate that passes the test.
    pub fn split_off(&mut self, subjects: &IdSet, takes_predicate: impl Fn(Id) -> bool) -> Self {
        let rows = self.rows.iter().filter_map(|(predicate, table)| {
            let rows: Groups<IdSet> = if takes_predicate(predicate) {
                table.rows.clone()
            } else if subjects.is_empty() {
                return None;
            } else if predicate == TYPE {
                table.rows_with_members(subjects)
            } else {
                table.rows_with_keys(subjects)
            };
            Some((predicate, rows.into()))
        });
        let has_subjects = !subjects.is_empty();
        let pairs = self.pairs.iter().filter_map(|(predicate, table)| {
            if takes_predicate(predicate) {
                return Some((predicate, table.clone()));
            }
            if !has_subjects || !table.subjects().intersects(subjects) {
                return None;
            }
            let mut table = table.clone();
            table.retain_subjects(|subject| subjects.contains(subject));
            Some((predicate, table))
        });
        let taken = Self::new(rows.collect(), pairs.collect());
        self.subtract(&taken);
        taken
    }
}

/// For each predicate that is in both, the pairs that both have.
fn shared<'a>(
    rows: &'a Groups<RowTable>,
    pairs: &'a Groups<PairTable>,
) -> impl Iterator<Item = (Id, Vec<Pair>)> {
    sorted::common(rows.keys(), pairs.keys())
        .map(|(a, b)| (rows.keys()[a], mixed::shared(&rows.groups()[a], &pairs.groups()[b])))
}

/// Each subject (`end` 0) or object (`end` 1), paired with its predicate.
fn uses(tables: &Groups<PairTable>, end: usize) -> impl Iterator<Item = Pair> {
    tables.iter().flat_map(move |(predicate, table)| {
        table.pairs().map(move |pair| Pair::new([pair.first(), pair.second()][end], predicate))
    })
}
