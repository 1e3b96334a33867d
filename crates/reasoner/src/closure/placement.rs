//! Named graphs: which graph each statement is in, and reasoning over each graph alone.

use std::str::FromStr;
use std::sync::OnceLock;

use rayon::prelude::*;
use rdfs_reasoner_rules::{Evaluator, Tally};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, IdSet, Quad, Tables, Triple};

use crate::Error;

/// How to reason over named graphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GraphMode {
    /// Over all graphs together. Asserted statements stay in their graphs. Triples that no graph
    /// asserts go to the default graph, or to the
    /// [inferred graph](crate::Reasoner::with_inferred_graph).
    #[default]
    Union,
    /// Over each graph alone, with the schema. Each graph that has a statement gets what follows
    /// from it. Look-ups find what holds in any graph, but [`entails`](crate::Closure::entails) and
    /// [`check`](crate::Closure::check) reason over all graphs together.
    Separate,
    /// As `Union`, with the graph names dropped.
    Merge,
}

/// Takes `union`, `separate` or `merge`.
impl FromStr for GraphMode {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match &*name.to_ascii_lowercase() {
            "union" => Ok(Self::Union),
            "separate" => Ok(Self::Separate),
            "merge" => Ok(Self::Merge),
            _ => Err(Error::invalid_option(
                format!("unknown graph mode `{name}`"),
                "choose from union, separate, merge",
            )),
        }
    }
}

/// Where a closure's triples are written.
pub(crate) enum Placement {
    /// All asserted triples are in the default graph.
    Default,
    Union {
        default: Box<Tables>,
        named: Box<Named>,
    },
    Separate(Box<Separate>),
}

impl Placement {
    /// The asserted statements of the named graphs, sorted.
    pub fn named(&self) -> &[Quad] {
        match self {
            Self::Default => &[],
            Self::Union { named, .. } => named.quads(),
            Self::Separate(separate) => {
                let asserted = &separate.asserted;
                &asserted[..asserted.partition_point(|quad| quad.graph != DEFAULT_GRAPH)]
            }
        }
    }

    pub fn graph_names(&self) -> IdSet {
        IdSet::from_sorted(graphs(self.named()).map(|quads| quads[0].graph))
    }

    /// The default graph and the named ones, which together assert `asserted`.
    pub fn to_graphs(&self, asserted: &Tables) -> (Tables, Vec<Quad>) {
        let default = match self {
            Self::Default => asserted.clone(),
            Self::Union { default, .. } => Tables::clone(default),
            Self::Separate(separate) => triples_of(&separate.asserted[self.named().len()..]),
        };
        (default, self.named().to_vec())
    }

    /// Takes `removed` out of every graph, and puts `added` in the default one.
    pub fn update(&mut self, added: Tables, removed: Tables) {
        if let Self::Union { default, named } = self {
            default.subtract(&removed);
            default.unite(added);
            named.remove(removed);
        }
    }

    /// Lets go of the ids of removed statements.
    pub fn settle(&mut self) {
        if let Self::Union { named, .. } = self {
            named.settle();
        }
    }
}

/// The statements of the named graphs, sorted. Finding a triple in them takes a pass over all, so
/// removals wait until the statements are next read.
pub(crate) struct Named {
    quads: Vec<Quad>,
    removed: Tables,
    rest: OnceLock<Vec<Quad>>,
}

impl Named {
    pub fn new(quads: Vec<Quad>) -> Self {
        Self { quads, removed: Tables::default(), rest: OnceLock::new() }
    }

    pub fn quads(&self) -> &[Quad] {
        if self.removed.is_empty() {
            return &self.quads;
        }
        let rest = self.quads.iter().copied().filter(|quad| !self.removed.contains(quad.triple));
        self.rest.get_or_init(|| rest.collect())
    }

    fn remove(&mut self, triples: Tables) {
        if self.rest.get().is_some() || self.removed.len() > self.quads.len() as u64 / 8 {
            self.settle();
        }
        self.removed.unite(triples);
    }

    fn settle(&mut self) {
        self.quads();
        if let Some(rest) = self.rest.take() {
            *self = Self::new(rest);
        }
    }
}

pub(crate) struct Separate {
    /// Sorted.
    pub asserted: Vec<Quad>,
    /// What each graph adds to the closure of the schema.
    pub inferred: Vec<Quad>,
    /// What each graph gets besides: without a schema, the closure of nothing.
    pub common: Tables,
}

pub(crate) fn graphs(quads: &[Quad]) -> impl Iterator<Item = &[Quad]> {
    quads.chunk_by(|a, b| a.graph == b.graph)
}

pub(crate) fn triples_of(quads: &[Quad]) -> Tables {
    quads.iter().map(|quad| quad.triple).collect()
}

pub(crate) fn is_ordinary([subject, predicate, _]: Triple, dictionary: &Dictionary) -> bool {
    dictionary.kind(subject).is_node() && dictionary.kind(predicate).is_iri()
}

impl Separate {
    /// Extends the `closed` schema, which is shared and not copied, by each graph in turn.
    pub fn new(
        (default, mut asserted): (Tables, Vec<Quad>),
        closed: &Tables,
        evaluator: &Evaluator<'_>,
        tally: &mut Tally,
    ) -> Self {
        asserted.extend(default.iter().map(|triple| Quad { graph: DEFAULT_GRAPH, triple }));
        asserted.par_sort_unstable();
        let infer = |(mut inferred, mut tally): (Vec<Quad>, Tally), quads: &[Quad]| {
            let triples = evaluator.infer(&[closed], &triples_of(quads), &mut tally);
            inferred.extend(triples.iter().map(|triple| Quad { graph: quads[0].graph, triple }));
            (inferred, tally)
        };
        let parts: Vec<_> = asserted
            .par_chunk_by(|a, b| a.graph == b.graph)
            .fold(Default::default, infer)
            .collect();
        let mut inferred = Vec::with_capacity(parts.iter().map(|(quads, _)| quads.len()).sum());
        for (quads, part) in parts {
            inferred.extend(quads);
            tally.add(&part);
        }
        Self { asserted, inferred, common: Tables::default() }
    }
}
