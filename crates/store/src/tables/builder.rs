//! Sorts triples into tables.

use std::borrow::Cow;

use rayon::prelude::*;

use super::groups::Groups;
use super::pair::{self, Pair};
use super::pair_table::PairTable;
use super::row_table::RowTable;
use super::rows_builder::RowsBuilder;
use super::table::Table;
use super::triple_set::Tables;
use crate::buckets::each;
use crate::vocab::{SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use crate::{Id, IdSet, Triple, sorted};

/// These are rows from the start, since nearly every run reads them that way. Each one's id is its
/// position here. Any other predicate becomes rows through [`Builder::add_rows`].
const ALWAYS_ROWS: [Id; 3] = [TYPE, SUB_CLASS_OF, SUB_PROPERTY_OF];
const _: () = assert!(matches!(ALWAYS_ROWS, [0, 1, 2]));

/// Fewer pairs than this are not worth a vector of their own.
const SHORT_RUN: usize = 16;
/// A table with fewer pairs is copied pair by pair. A longer one can be shared.
const SHORT_TABLE: u64 = 4;
/// With fewer triples than this, one thread builds everything.
const FEW_TRIPLES: usize = 1 << 12;

/// Collects triples in any order, with repeats, singly or in bulk, and sorts them into [`Tables`].
#[derive(Default)]
pub struct Builder {
    always_rows: [RowsBuilder; ALWAYS_ROWS.len()],
    other_rows: Vec<(Id, RowTable)>,
    /// Single triples, each as its predicate and its pair.
    loose: Vec<(Id, Pair)>,
    parts: Vec<(Id, Part)>,
}

/// Some of one predicate's pairs.
enum Part {
    Unsorted(Vec<Pair>),
    Table(PairTable),
}

impl Part {
    fn pairs(&self) -> Cow<'_, [Pair]> {
        match self {
            Self::Unsorted(pairs) => pairs.into(),
            Self::Table(table) => table.pairs().to_slice(),
        }
    }
}

impl Builder {
    #[inline]
    pub fn add(&mut self, [subject, predicate, object]: Triple) {
        let pair = Pair::new(subject, object);
        match self.always_rows.get_mut(predicate as usize) {
            Some(rows) if predicate == TYPE => rows.add_pair(pair.flipped()),
            Some(rows) => rows.add_pair(pair),
            None => self.loose.push((predicate, pair)),
        }
    }

    /// Adds `x predicate object` for each `x` in `subjects`.
    #[inline]
    pub fn add_subjects(&mut self, subjects: &IdSet, predicate: Id, object: Id) {
        if predicate == TYPE {
            self.always_rows[TYPE as usize].add_set(object, subjects);
        } else if subjects.len() < SHORT_RUN as u64 {
            subjects.for_each(|subject| self.add([subject, predicate, object]));
        } else {
            self.add_one_each(subjects, predicate, |_| object);
        }
    }

    /// Adds `x predicate object_of(x)` for each `x` in `subjects`.
    pub fn add_one_each(
        &mut self,
        subjects: &IdSet,
        predicate: Id,
        object_of: impl Fn(Id) -> Id + Sync,
    ) {
        let subjects = subjects.to_vec();
        if predicate != TYPE && ALWAYS_ROWS.contains(&predicate) && subjects.len() >= FEW_TRIPLES {
            // The rows are in order already, so they need not be sorted as pairs would be.
            let rows = subjects.par_iter().map(|&x| IdSet::of(object_of(x))).collect();
            return self.add_rows(predicate, RowTable::new(subjects, rows));
        }
        self.add_pairs(predicate, subjects.iter().map(|&x| Pair::new(x, object_of(x))).collect());
    }

    /// Adds whole rows, whose keys are subjects, or under `rdf:type` classes. The predicate then
    /// has the form of rows.
    pub fn add_rows(&mut self, predicate: Id, rows: RowTable) {
        match self.always_rows.get_mut(predicate as usize) {
            Some(builder) => builder.add_rows(rows),
            None => self.other_rows.push((predicate, rows)),
        }
    }

    /// Adds `x predicate y` for each pair in `table`.
    pub fn add_table(&mut self, predicate: Id, table: Table<'_>) {
        if table.triple_count() < SHORT_TABLE {
            return table.pairs().for_each(|(s, o)| self.add([s, predicate, o]));
        }
        match table {
            Table::Pairs(pairs) if !ALWAYS_ROWS.contains(&predicate) => {
                self.parts.push((predicate, Part::Table(pairs.clone())));
            }
            // Long rows are bitmaps, which the copy shares.
            Table::RowsBySubject(rows)
                if predicate != TYPE && rows.mean_row_length() >= SHORT_RUN as u64 =>
            {
                self.add_rows(predicate, rows.clone());
            }
            _ => {
                let mut pairs = Vec::with_capacity(table.triple_count() as usize);
                table.pairs().for_each(|(s, o)| pairs.push(Pair::new(s, o)));
                self.add_pairs(predicate, pairs);
            }
        }
    }

    /// Adds a triple for each pair of a subject and an object.
    pub fn add_pairs(&mut self, predicate: Id, mut pairs: Vec<Pair>) {
        if pairs.len() < SHORT_RUN {
            return pairs.iter().for_each(|it| self.add([it.first(), predicate, it.second()]));
        }
        let Some(rows) = self.always_rows.get_mut(predicate as usize) else {
            return self.parts.push((predicate, Part::Unsorted(pairs)));
        };
        if predicate == TYPE {
            pairs.iter_mut().for_each(|pair| *pair = pair.flipped());
        }
        rows.add_run(pairs);
    }

    /// Adds the triples of a batch, in which term `n` stands for the id `ids[n]`.
    pub(crate) fn add_local(&mut self, triples: &[Triple], ids: &[Id]) {
        const NO_RUN: u32 = u32::MAX;
        // For each local term, this first counts its uses as a predicate. The count is then
        // replaced by the position of that predicate's run, if it has enough triples to get one.
        let mut run_of = vec![0u32; ids.len()];
        for triple in triples {
            run_of[triple[1] as usize] += 1;
        }
        let mut runs = Vec::new();
        for (slot, &predicate) in run_of.iter_mut().zip(ids) {
            let uses = std::mem::replace(slot, NO_RUN) as usize;
            if uses >= SHORT_RUN {
                *slot = runs.len() as u32;
                runs.push((predicate, Vec::with_capacity(uses)));
            }
        }
        for triple in triples {
            let [subject, predicate, object] = triple.map(|term| ids[term as usize]);
            match runs.get_mut(run_of[triple[1] as usize] as usize) {
                Some((_, run)) => run.push(Pair::new(subject, object)),
                None => self.add([subject, predicate, object]),
            }
        }
        for (predicate, run) in runs {
            self.add_pairs(predicate, run);
        }
    }

    pub fn append(&mut self, other: Self) {
        for (mine, theirs) in self.always_rows.iter_mut().zip(other.always_rows) {
            mine.append(theirs);
        }
        sorted::append(&mut self.other_rows, other.other_rows);
        sorted::append(&mut self.loose, other.loose);
        sorted::append(&mut self.parts, other.parts);
    }

    /// As [`Self::append`], for conclusions, among which there may be any number of repeats.
    pub fn append_derived(&mut self, other: Self) {
        self.append(other);
        self.always_rows.iter_mut().for_each(RowsBuilder::bound_memory);
    }

    pub fn build(self) -> Tables {
        let Self { always_rows, other_rows, loose, parts } = self;
        let has_few_pairs = loose.len() < FEW_TRIPLES && parts.is_empty();
        let (rows, pairs) = if has_few_pairs || always_rows.iter().all(RowsBuilder::is_empty) {
            (build_rows(always_rows), build_pairs(loose, parts))
        } else {
            rayon::join(|| build_rows(always_rows), || build_pairs(loose, parts))
        };
        let mut tables = Tables::new(rows, pairs);
        for (predicate, rows) in other_rows {
            tables.unite(Tables::new(Groups::new(vec![predicate], vec![rows]), Groups::default()));
        }
        tables
    }
}

impl FromIterator<Triple> for Tables {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        let mut builder = Builder::default();
        triples.into_iter().for_each(|triple| builder.add(triple));
        builder.build()
    }
}

fn build_rows(builders: [RowsBuilder; ALWAYS_ROWS.len()]) -> Groups<RowTable> {
    let tables = ALWAYS_ROWS.into_iter().zip(builders.map(RowsBuilder::build));
    tables.filter(|(_, table)| !table.is_empty()).collect()
}

fn build_pairs(mut loose: Vec<(Id, Pair)>, mut parts: Vec<(Id, Part)>) -> Groups<PairTable> {
    sorted::normalize(&mut loose);
    let table_of = |run: &[(Id, Pair)]| match run {
        [(_, only)] => PairTable::One(*only),
        _ => PairTable::new(run.iter().map(|(_, pair)| *pair).collect()),
    };
    let mut tables = Groups::from_runs(&loose, |(predicate, _)| *predicate, table_of);
    parts.sort_by_key(|(predicate, _)| *predicate);
    let mut large: Vec<(Id, Vec<Part>)> = Vec::new();
    for (predicate, part) in parts {
        match large.last_mut() {
            Some((last, parts)) if *last == predicate => parts.push(part),
            _ => large.push((predicate, vec![part])),
        }
    }
    if !large.is_empty() {
        // The loose pairs of a predicate join its parts if it has any.
        let beside = tables.take(&Vec::from_iter(large.iter().map(|(predicate, _)| *predicate)));
        for (predicate, parts) in &mut large {
            parts.extend(beside.get(*predicate).cloned().map(Part::Table));
        }
        let join = |(predicate, parts)| (predicate, join_parts(parts));
        tables.unite(Groups::from_iter(each(rayon::current_num_threads(), large, join)));
    }
    tables
}

fn join_parts(mut parts: Vec<Part>) -> PairTable {
    match &mut parts[..] {
        [Part::Table(only)] => return only.clone(),
        [Part::Unsorted(only)] if only.is_sorted_by(|a, b| a < b) => {
            return PairTable::new(std::mem::take(only));
        }
        _ => {}
    }
    let parts = Vec::from_iter(parts.iter().map(Part::pairs));
    PairTable::new(pair::sorted_from(&Vec::from_iter(parts.iter().map(AsRef::as_ref))))
}
