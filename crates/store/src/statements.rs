//! The statements that are to be written, and how threads share them.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::buckets::{Share, deal, order_each};
use crate::tables::Pairs;
use crate::vocab::TYPE;
use crate::{DEFAULT_GRAPH, Id, IdSet, Quad, Tables};

const STATEMENTS_PER_TASK: usize = 1 << 16;
const MOST_BUCKETS: usize = 1 << 15;

/// What is to be written: whole tables, each into one graph, and single quads. None occurs twice.
#[derive(Default)]
pub struct Statements<'a> {
    pub tables: Vec<(Id, Cow<'a, Tables>)>,
    pub quads: Vec<Cow<'a, [Quad]>>,
}

impl Statements<'_> {
    pub fn len(&self) -> u64 {
        let in_tables: u64 = self.tables.iter().map(|(_, tables)| tables.len()).sum();
        in_tables + self.quads.iter().map(|quads| quads.len() as u64).sum::<u64>()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name of some named graph that has a statement.
    pub fn named_graph(&self) -> Option<Id> {
        let of_tables = self.tables.iter().filter(|(_, tables)| !tables.is_empty());
        let of_quads = self.quads.iter().flat_map(|quads| quads.iter().map(|quad| quad.graph));
        of_tables.map(|(graph, _)| *graph).chain(of_quads).find(|&graph| graph != DEFAULT_GRAPH)
    }

    /// Cuts the statements, in order, into chunks of at most `size` for threads to share.
    pub fn chunks(&self, size: usize) -> impl Iterator<Item = Chunk<'_>> + Send {
        let of_tables = self.tables.iter().flat_map(move |(graph, tables)| {
            let mut next = Position::default();
            std::iter::from_fn(move || {
                let start = next;
                next = start.advanced(tables, size);
                (next != start).then_some(Chunk(Source::Tables(*graph, tables, start, size)))
            })
        });
        let of_quads = self.quads.iter().flat_map(move |quads| quads.chunks(size));
        of_tables.chain(of_quads.map(|quads| Chunk(Source::Quads(quads))))
    }

    /// All statements, in the order of the [chunks](Self::chunks).
    pub fn to_vec(&self) -> Vec<Quad> {
        let of_tables = self.tables.iter().map(|(_, tables)| tables.len() as usize);
        let lengths = of_tables.chain(self.quads.iter().map(|quads| quads.len()));
        // Zeroed memory costs nothing until it is written, which each thread does for itself.
        let mut all = vec![[0; 4]; self.len() as usize];
        let mut rest = all.as_mut_slice();
        let places = lengths
            .filter_map(|length| rest.split_off_mut(..length))
            .flat_map(|it| it.chunks_mut(STATEMENTS_PER_TASK));
        Vec::from_iter(self.chunks(STATEMENTS_PER_TASK).zip(places)).into_par_iter().for_each(
            |(chunk, place)| {
                let mut place = place.iter_mut();
                chunk.for_each(|Quad { graph, triple: [s, p, o] }| {
                    place.next().into_iter().for_each(|it| *it = [graph, s, p, o])
                });
            },
        );
        to_quads(all)
    }

    /// All statements in the order of `key`, which must compare graphs first and then subjects.
    /// Every id is less than `term_count`.
    pub fn sorted_by_subject<K: Ord>(
        &self,
        term_count: usize,
        key: impl Fn(&Quad) -> K + Sync,
    ) -> Vec<Quad> {
        if self.named_graph().is_some() {
            let mut quads = self.to_vec();
            quads.par_sort_unstable_by_key(&key);
            return quads;
        }
        let chunks = Vec::from_iter(self.chunks(STATEMENTS_PER_TASK));
        let threads = rayon::current_num_threads();
        let shares = Vec::from_iter(chunks.chunks(chunks.len().div_ceil(threads).max(1)));
        let shift = term_count.div_ceil(MOST_BUCKETS).next_power_of_two().ilog2();
        let (words, sizes) =
            deal(&shares, (term_count >> shift) + 1, |[_, subject, ..]| subject as usize >> shift);
        let mut quads = to_quads(words);
        order_each(&mut quads, &sizes, threads, |bucket| {
            if bucket.len() < STATEMENTS_PER_TASK {
                bucket.sort_unstable_by_key(&key);
            } else {
                bucket.par_sort_unstable_by_key(&key);
            }
        });
        quads
    }
}

fn to_quads(words: Vec<[Id; 4]>) -> Vec<Quad> {
    words.into_iter().map(|[graph, s, p, o]| Quad { graph, triple: [s, p, o] }).collect()
}

impl Share for &[Chunk<'_>] {
    type Item = [Id; 4];

    #[inline]
    fn for_each(&self, mut visit: impl FnMut([Id; 4])) {
        for chunk in *self {
            chunk.for_each(|Quad { graph, triple: [s, p, o] }| visit([graph, s, p, o]));
        }
    }
}

/// Consecutive statements.
pub struct Chunk<'a>(Source<'a>);

enum Source<'a> {
    /// The graph, its triples, the place where the chunk starts, and the most triples that it has.
    Tables(Id, &'a Tables, Position, usize),
    Quads(&'a [Quad]),
}

/// `count` consecutive statements of one graph that share a predicate, and perhaps one more term.
///
/// Their other terms are in a list beside it. Each variant says what it takes from that list.
#[derive(Clone, Copy)]
pub enum Stretch {
    /// The object, and then each subject.
    OneObject { predicate: Id, count: usize },
    /// The subject, and then each object.
    OneSubject { predicate: Id, count: usize },
    /// The subject and the object of each.
    OnePredicate { predicate: Id, count: usize },
}

impl Chunk<'_> {
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Quad)) {
        if let Source::Quads(quads) = self.0 {
            return quads.iter().copied().for_each(visit);
        }
        self.for_each_row(|graph, row, skip, take| {
            let mut visit = |triple| visit(Quad { graph, triple });
            match row {
                Row::Set(TYPE, class, set) => {
                    set.for_each_in(skip, take, |x| visit([x, TYPE, class]))
                }
                Row::Set(p, s, set) => set.for_each_in(skip, take, |o| visit([s, p, o])),
                Row::Pairs(p, pairs) => {
                    pairs
                        .after(skip)
                        .up_to(take)
                        .for_each(|pair| visit([pair.first(), p, pair.second()]));
                }
            }
        });
    }

    /// The same statements as stretches, each with its graph, and the terms that those list.
    pub fn stretches(&self) -> (Vec<(Id, Stretch)>, Vec<Id>) {
        let (mut stretches, mut terms) = (Vec::new(), Vec::with_capacity(1 << 12));
        if let Source::Quads(quads) = self.0 {
            for alike in quads.chunk_by(|a, b| (a.graph, a.triple[1]) == (b.graph, b.triple[1])) {
                let (predicate, count) = (alike[0].triple[1], alike.len());
                stretches.push((alike[0].graph, Stretch::OnePredicate { predicate, count }));
                terms.extend(alike.iter().flat_map(|quad| [quad.triple[0], quad.triple[2]]));
            }
        }
        self.for_each_row(|graph, row, skip, count| {
            let stretch = match row {
                Row::Set(predicate, key, set) => {
                    terms.push(key);
                    set.for_each_in(skip, count, |member| terms.push(member));
                    match predicate {
                        TYPE => Stretch::OneObject { predicate, count },
                        _ => Stretch::OneSubject { predicate, count },
                    }
                }
                Row::Pairs(predicate, pairs) => {
                    pairs
                        .after(skip)
                        .up_to(count)
                        .for_each(|pair| terms.extend([pair.first(), pair.second()]));
                    Stretch::OnePredicate { predicate, count }
                }
            };
            stretches.push((graph, stretch));
        });
        (stretches, terms)
    }

    /// Visits the graph and each row of a chunk of tables, with how many triples to skip and take.
    #[inline]
    fn for_each_row(&self, mut visit: impl FnMut(Id, Row<'_>, usize, usize)) {
        let Source::Tables(graph, tables, mut at, mut left) = self.0 else { return };
        while left > 0
            && let Some((row, next)) = at.row(tables)
        {
            let take = left.min(row.len() - at.skip);
            visit(graph, row, at.skip, take);
            at = next;
            left -= take;
        }
    }
}

/// Tables are written as a sequence of rows. A whole table of pairs counts as one row.
enum Row<'a> {
    /// The predicate, the key, and its members.
    Set(Id, Id, &'a IdSet),
    /// The predicate, and all of its pairs.
    Pairs(Id, Pairs<'a>),
}

impl Row<'_> {
    #[inline]
    fn len(&self) -> usize {
        match self {
            Self::Set(_, _, set) => set.len() as usize,
            Self::Pairs(_, pairs) => pairs.len(),
        }
    }
}

/// A place in [`Tables`]. The tables of rows come first, and then those of pairs.
#[derive(Clone, Copy, Default, PartialEq)]
struct Position {
    table: usize,
    row: usize,
    /// How many triples of the row are before this place.
    skip: usize,
}

impl Position {
    /// The row that this place is in, and where the next row starts.
    #[inline]
    fn row(self, tables: &Tables) -> Option<(Row<'_>, Self)> {
        let next_table = Self { table: self.table + 1, row: 0, skip: 0 };
        let Some(rows) = tables.rows.groups().get(self.table) else {
            let at = self.table - tables.rows.keys().len();
            let pairs = tables.pairs.groups().get(at)?.pairs();
            return Some((Row::Pairs(tables.pairs.keys()[at], pairs), next_table));
        };
        let (key, members) = rows.row(self.row);
        let next_row = Self { row: self.row + 1, skip: 0, ..self };
        let next = if next_row.row < rows.keys().len() { next_row } else { next_table };
        Some((Row::Set(tables.rows.keys()[self.table], key, members), next))
    }

    fn advanced(mut self, tables: &Tables, triples: usize) -> Self {
        let mut skip = self.skip + triples;
        while let Some((row, next)) = self.row(tables) {
            if skip < row.len() {
                return Self { skip, ..self };
            }
            skip -= row.len();
            self = next;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn statements_come_sorted_by_subject_whatever_the_graph_and_the_spread() {
        for (graph, subjects) in [(DEFAULT_GRAPH, 1), (DEFAULT_GRAPH, 100_003), (7, 500)] {
            let triple = |n: u32| [n.wrapping_mul(7919) % subjects, n % 5, n];
            let tables = Tables::from_iter((0..70_000).map(triple));
            let quads = vec![Quad { graph: DEFAULT_GRAPH, triple: [subjects - 1, 9, 9] }];
            let statements =
                Statements { tables: vec![(graph, Cow::Owned(tables))], quads: vec![quads.into()] };
            let mut expected = statements.to_vec();
            expected.sort();
            assert!(statements.sorted_by_subject(100_003, |quad| *quad) == expected);
        }
        assert!(Statements::default().sorted_by_subject(10, |quad| *quad).is_empty());
    }

    #[test]
    fn chunks_of_any_size_hold_each_triple_once() {
        let tables = Tables::from_iter((0..3000).map(|n| [n % 701, n % 5, n % 3]));
        let statements = Statements { tables: vec![(7, Cow::Borrowed(&tables))], quads: vec![] };
        for size in [1, 7, 200, 3000, 5000] {
            let mut triples = Vec::new();
            statements
                .chunks(size)
                .for_each(|chunk| chunk.for_each(|quad| triples.push(quad.triple)));
            assert_eq!(triples, Vec::from_iter(tables.iter()), "chunks of {size}");
        }
    }
}
