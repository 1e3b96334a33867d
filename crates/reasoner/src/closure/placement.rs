//! Which graph each statement of a closure is in.

use std::sync::OnceLock;

use rdfs_reasoner_store::{Assertions, DEFAULT_GRAPH, IdSet, Quad, Tables};

use crate::GraphMode;

/// Asserted statements, by graph.
pub(crate) struct Dataset {
    pub default: Tables,
    /// The statements of the named graphs, sorted.
    pub named: Vec<Quad>,
    /// Whether the default graph may have triples that RDF does not allow.
    pub may_be_generalized: bool,
}

impl Dataset {
    /// Sorts the statements. Under [`GraphMode::Merge`] they all go to the default graph.
    pub fn new(statements: Assertions, mode: GraphMode) -> Self {
        let (default, named) = match mode {
            GraphMode::Merge => (statements.into_merged(), Vec::new()),
            _ => statements.into_graphs(),
        };
        Self { default, named, may_be_generalized: false }
    }

    /// The triples of all graphs together.
    pub fn triples(&self) -> Tables {
        let mut triples = triples_of(&self.named);
        triples.unite(self.default.clone());
        triples
    }
}

/// Where a closure's triples are written.
pub(crate) enum Placement {
    /// All asserted triples are in the default graph.
    Default,
    /// The rules ran over all graphs together, and each asserted statement stays in its own.
    Union { default: Box<Tables>, named: Box<Named> },
    /// The rules ran over each graph alone, and each keeps what follows from it.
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

    /// A copy of the asserted statements, by graph. `asserted` has the triples of all graphs.
    pub fn to_dataset(&self, asserted: &Tables) -> Dataset {
        let default = match self {
            Self::Default => asserted.clone(),
            Self::Union { default, .. } => Tables::clone(default),
            Self::Separate(separate) => triples_of(&separate.asserted[self.named().len()..]),
        };
        Dataset { default, named: self.named().to_vec(), may_be_generalized: false }
    }

    /// Takes `removed` out of every graph, and puts `added` in the default one. Only `Union` has
    /// anything to do: `Default` keeps no triples, and separate graphs are always closed afresh.
    pub fn update(&mut self, added: Tables, removed: Tables) {
        if let Self::Union { default, named } = self {
            default.subtract(&removed);
            default.unite(added);
            named.remove(removed);
        }
    }

    /// Takes these triples out of the default graph. It serves generalized triples, which are
    /// reasoned with but never written.
    pub fn leave_out(&mut self, triples: &Tables) {
        match self {
            Self::Default => {}
            Self::Union { default, .. } => default.subtract(triples),
            Self::Separate(separate) => separate.asserted.retain(|it| !triples.contains(it.triple)),
        }
    }

    /// Carries out the removals that are waiting, so that the dictionary may reuse their ids.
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
    /// The triples that are still in `quads`, but no longer count.
    removed: Tables,
    /// `quads` without `removed`, once a reader has asked for it.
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
        // Reading the statements is what works out the rest.
        self.quads();
        if let Some(rest) = self.rest.take() {
            *self = Self::new(rest);
        }
    }
}

/// The statements of graphs that the rules ran over one by one.
pub(crate) struct Separate {
    /// What each graph asserts, sorted. The default graph comes last.
    pub asserted: Vec<Quad>,
    /// What each graph adds to the closure of the schema.
    pub inferred: Vec<Quad>,
    /// What every graph gets besides. Without a schema that is the axioms and what follows from
    /// them. With one it is empty, as what follows from a schema alone is not written.
    pub common: Tables,
}

/// Cuts sorted statements into those of each graph.
pub(crate) fn graphs(quads: &[Quad]) -> impl Iterator<Item = &[Quad]> {
    quads.chunk_by(|a, b| a.graph == b.graph)
}

pub(crate) fn triples_of(quads: &[Quad]) -> Tables {
    quads.iter().map(|quad| quad.triple).collect()
}
