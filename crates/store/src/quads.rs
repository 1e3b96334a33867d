//! Look-ups in the statements of named graphs.

use std::borrow::Cow;
use std::sync::OnceLock;

use either::Either::{Left, Right};

use crate::triple::fits;
use crate::{Id, IdSet, Pattern, Quad, Tables, Triple};

/// Up to this many statements are simply scanned, whatever the pattern.
const FEW_QUADS: usize = 256;
/// Up to this many graphs, trying each is as good as an index by triple.
const FEW_GRAPHS: u64 = 16;

/// The statements of some named graphs, with an index for every pattern.
pub struct Quads<'a> {
    sorted: Cow<'a, [Quad]>,
    /// Has each of their triples, and may have more.
    triples: &'a Tables,
    names: OnceLock<IdSet>,
    /// Sorted by triple, and then by graph.
    by_triple: OnceLock<Vec<Quad>>,
}

impl<'a> Quads<'a> {
    /// `triples` must have the triple of each of the statements.
    pub fn new(sorted: impl Into<Cow<'a, [Quad]>>, triples: &'a Tables) -> Self {
        Self { sorted: sorted.into(), triples, names: OnceLock::new(), by_triple: OnceLock::new() }
    }

    pub fn all(&self) -> &[Quad] {
        &self.sorted
    }

    /// A set of triples that has those of all the graphs.
    pub fn triples(&self) -> &'a Tables {
        self.triples
    }

    pub fn of_graph(&self, graph: Id) -> &[Quad] {
        equal_range(&self.sorted, |quad| quad.graph, graph)
    }

    /// The graphs that have a statement.
    pub fn names(&self) -> &IdSet {
        self.names.get_or_init(|| {
            let mut rest = self.all();
            IdSet::from_sorted(std::iter::from_fn(|| {
                let graph = rest.first()?.graph;
                rest = &rest[rest.partition_point(|quad| quad.graph == graph)..];
                Some(graph)
            }))
        })
    }

    /// The statements that fit the pattern, in one graph or in any.
    pub fn matching(&self, pattern: Pattern, graph: Option<Id>) -> impl Iterator<Item = Quad> + '_ {
        let mut quads = graph.map_or(self.all(), |graph| self.of_graph(graph));
        if let (Some(_), Some(subject)) = (graph, pattern[0]) {
            quads = equal_range(quads, |quad| quad.triple[0], subject);
        }
        // Where the order has left just the matches, an index could do no better.
        let is_narrowed = pattern[1..] == [None; 2] && (graph.is_some() || pattern[0].is_none());
        if is_narrowed || quads.len() <= FEW_QUADS {
            return Left(quads.iter().copied().filter(move |quad| fits(pattern, quad.triple)));
        }
        // The tables know the triples, and the graphs of each are looked up.
        let triples = self.triples.matching(pattern);
        Right(triples.flat_map(move |triple| match graph {
            Some(graph) => Left(find(quads, Quad { graph, triple }).into_iter()),
            None => Right(self.with_triple(triple)),
        }))
    }

    fn with_triple(&self, triple: Triple) -> impl Iterator<Item = Quad> + '_ {
        if self.names().len() <= FEW_GRAPHS {
            let names = self.names().iter();
            return Left(names.filter_map(move |graph| find(self.all(), Quad { graph, triple })));
        }
        let index = self.by_triple.get_or_init(|| {
            let mut quads = self.all().to_vec();
            quads.sort_unstable_by_key(|quad| (quad.triple, quad.graph));
            quads
        });
        Right(equal_range(index, |quad| quad.triple, triple).iter().copied())
    }
}

fn find(sorted: &[Quad], quad: Quad) -> Option<Quad> {
    sorted.binary_search(&quad).is_ok().then_some(quad)
}

fn equal_range<K: Ord>(quads: &[Quad], key: impl Fn(&Quad) -> K, wanted: K) -> &[Quad] {
    let rest = &quads[quads.partition_point(|quad| key(quad) < wanted)..];
    &rest[..rest.partition_point(|quad| key(quad) == wanted)]
}
