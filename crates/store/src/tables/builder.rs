use std::borrow::Cow;

use rayon::prelude::*;

use super::groups::Groups;
use super::pair::{self, Pair};
use super::pair_table::PairTable;
use super::sets_builder::SetsBuilder;
use super::{SetTable, Table, Tables};
use crate::vocab::TYPE;
use crate::{Id, IdSet, Triple, sorted};

/// A table with fewer pairs is copied pair by pair.
const SHORT_RUN: usize = 16;
/// With fewer triples than this, one thread builds everything.
const FEW_TRIPLES: usize = 1 << 12;

/// Collects triples in any order, with repeats, singly or in bulk, and sorts them into [`Tables`].
#[derive(Default)]
pub struct Builder {
    sets: [SetsBuilder; 3],
    /// Predicate and pair.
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
        match self.sets.get_mut(predicate as usize) {
            Some(sets) if predicate == TYPE => sets.add_pair(pair.flipped()),
            Some(sets) => sets.add_pair(pair),
            None => self.loose.push((predicate, pair)),
        }
    }

    /// Adds `x predicate object` for each `x` in `subjects`.
    #[inline]
    pub fn add_subjects(&mut self, subjects: &IdSet, predicate: Id, object: Id) {
        if predicate == TYPE {
            self.sets[TYPE as usize].add_set(object, subjects);
        } else if subjects.len() < SHORT_RUN as u64 {
            subjects.iter().for_each(|subject| self.add([subject, predicate, object]));
        } else {
            self.add_run(predicate, subjects.iter().map(|x| Pair::new(x, object)).collect());
        }
    }

    /// Adds whole rows to the table of `rdf:type` or of a hierarchy.
    pub fn add_rows(&mut self, predicate: Id, rows: SetTable) {
        self.sets[predicate as usize].add_rows(rows);
    }

    /// Adds `x predicate y` for each pair in `table`.
    pub fn add_table(&mut self, predicate: Id, table: Table<'_>) {
        let is_long = table.triple_count() >= SHORT_RUN as u64;
        match table {
            Table::Pairs(pairs) if is_long && predicate as usize >= self.sets.len() => {
                self.parts.push((predicate, Part::Table(pairs.clone())));
            }
            _ if is_long => {
                self.add_run(predicate, table.pairs().map(|(s, o)| Pair::new(s, o)).collect());
            }
            _ => table.pairs().for_each(|(s, o)| self.add([s, predicate, o])),
        }
    }

    fn add_run(&mut self, predicate: Id, mut run: Vec<Pair>) {
        let Some(sets) = self.sets.get_mut(predicate as usize) else {
            return self.parts.push((predicate, Part::Unsorted(run)));
        };
        if predicate == TYPE {
            run.iter_mut().for_each(|pair| *pair = pair.flipped());
        }
        sets.add_run(run);
    }

    /// Adds triples of local ids. Term `n` has the id `ids[n]`.
    pub(crate) fn add_local(&mut self, triples: &[Triple], ids: &[Id]) {
        const LOOSE: u32 = u32::MAX;
        // First each term's uses as a predicate, then the number of its run.
        let mut run_of = vec![0u32; ids.len()];
        triples.iter().for_each(|triple| run_of[triple[1] as usize] += 1);
        let mut runs = Vec::new();
        for (slot, &predicate) in run_of.iter_mut().zip(ids) {
            let uses = std::mem::replace(slot, LOOSE) as usize;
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
        runs.into_iter().for_each(|(predicate, run)| self.add_run(predicate, run));
    }

    pub fn append(&mut self, other: Self) {
        self.sets.iter_mut().zip(other.sets).for_each(|(mine, theirs)| mine.append(theirs));
        append(&mut self.loose, other.loose);
        append(&mut self.parts, other.parts);
    }

    pub fn build(self) -> Tables {
        let Self { sets, loose, parts } = self;
        let is_small = loose.len() < FEW_TRIPLES && parts.is_empty();
        let (sets, pairs) = if is_small || sets.iter().all(SetsBuilder::is_empty) {
            (sets.map(SetsBuilder::build), build_pairs(loose, parts))
        } else {
            rayon::join(|| sets.map(SetsBuilder::build), || build_pairs(loose, parts))
        };
        Tables { sets, pairs, ..Tables::default() }
    }
}

pub(super) fn append<T>(to: &mut Vec<T>, mut more: Vec<T>) {
    if to.is_empty() {
        *to = more;
    } else {
        to.append(&mut more);
    }
}

fn build_pairs(mut loose: Vec<(Id, Pair)>, mut parts: Vec<(Id, Part)>) -> Groups<PairTable> {
    sorted::normalize(&mut loose);
    parts.sort_by_key(|(predicate, _)| *predicate);
    let mut large: Vec<(Id, Vec<Part>)> = Vec::new();
    for (predicate, part) in parts {
        match large.last_mut() {
            Some((last, parts)) if *last == predicate => parts.push(part),
            _ => large.push((predicate, vec![part])),
        }
    }
    let small = loose.chunk_by(|a, b| a.0 == b.0).filter_map(|group| {
        let (predicate, pairs) = (group[0].0, || group.iter().map(|(_, pair)| *pair).collect());
        match (large.binary_search_by_key(&predicate, |(predicate, _)| *predicate), group) {
            (Ok(at), _) => large[at].1.push(Part::Unsorted(pairs())),
            (Err(_), [(_, only)]) => return Some((predicate, PairTable::One(*only))),
            (Err(_), _) => return Some((predicate, PairTable::new(pairs()))),
        }
        None
    });
    let mut tables = Groups::from_iter(small);
    if !large.is_empty() {
        let large = large.into_par_iter().map(|(predicate, parts)| (predicate, join_parts(parts)));
        let (predicates, large) = large.unzip();
        tables.unite(Groups::new(predicates, large));
    }
    tables
}

fn join_parts(parts: Vec<Part>) -> PairTable {
    if let [Part::Table(only)] = &parts[..] {
        return only.clone();
    }
    let parts = Vec::from_iter(parts.iter().map(Part::pairs));
    PairTable::new(pair::sorted_from(&Vec::from_iter(parts.iter().map(AsRef::as_ref))))
}
