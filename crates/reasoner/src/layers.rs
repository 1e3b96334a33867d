//! From assertions to a closure's triples.

use std::time::Instant;

use rdfs_reasoner_rules::{Evaluator, Tally};
use rdfs_reasoner_store::{Assertions, Dictionary, Id, Kind, Pattern, Tables, Triple};

use crate::graphs::{Placement, Separate, is_ordinary, triples_of};
use crate::{GraphMode, Rules, Stats};

/// A closure's triples, by where they come from. No two layers share a triple.
pub(crate) struct Layers {
    /// What the data asserts, in any graph.
    pub asserted: Tables,
    /// What the schema asserts. Unlike the others, this overlaps the two layers around it.
    pub schema: Tables,
    /// What follows from the schema alone.
    pub background: Tables,
    pub inferred: Tables,
    /// Steps that ordinary RDF cannot state, such as a literal's type. They are never shown.
    pub generalized: Tables,
}

impl Layers {
    pub fn ordinary(&self) -> [&Tables; 3] {
        [&self.asserted, &self.background, &self.inferred]
    }

    /// All that holds.
    pub fn all(&self) -> [&Tables; 4] {
        [&self.asserted, &self.background, &self.inferred, &self.generalized]
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.ordinary().iter().any(|layer| layer.contains(triple))
    }

    pub fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> + '_ {
        self.ordinary()
            .into_iter()
            .filter_map(move |layer| layer.table(predicate))
            .flat_map(move |table| table.objects_of(subject))
    }

    pub fn matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> + '_ {
        self.ordinary().into_iter().flat_map(move |layer| layer.matching(pattern))
    }
}

pub(crate) fn close(
    data: Assertions,
    schema: Option<Assertions>,
    mode: GraphMode,
    evaluator: &Evaluator<'_>,
    stats: &mut Stats,
) -> (Layers, Placement) {
    let start = Instant::now();
    let (default, named) = match mode {
        GraphMode::Merge => (data.into_merged(), Vec::new()),
        _ => data.into_graphs(),
    };
    // A lone default graph is closed as ever. With no graph at all, none gets the axioms.
    let is_separate = mode == GraphMode::Separate && (default.is_empty() || !named.is_empty());
    let has_schema = schema.is_some();
    let schema = schema.map(Assertions::into_merged).or(is_separate.then(Tables::default));
    let mut asserted = triples_of(&named);
    let mut placement = if named.is_empty() {
        asserted = default;
        Placement::Default
    } else {
        asserted.unite(default.clone());
        Placement::Union { default, named }
    };
    stats.index_time = start.elapsed();

    let tally = &mut Tally::default();
    let mut background = schema.as_ref().map_or_else(Tables::default, |schema| {
        let mut closed = evaluator.infer(&[], schema, tally);
        closed.unite(schema.clone());
        closed
    });
    let mut inferred = if is_separate {
        let mut separate = Separate::new(placement, &background, evaluator, tally);
        let mut inferred = triples_of(&separate.inferred);
        inferred.subtract(&asserted);
        separate.inferred.retain(|quad| is_ordinary(quad.triple, evaluator.dictionary));
        placement = Placement::Separate(separate);
        inferred
    } else {
        evaluator.infer(&[&background], &asserted, tally)
    };

    let generalized = split_off_generalized([&mut background, &mut inferred], evaluator.dictionary);
    if let (Placement::Separate(separate), false) = (&mut placement, has_schema) {
        separate.common = background.clone();
    }
    background.subtract(&asserted);

    stats.reason_time = start.elapsed() - stats.index_time;
    stats.terms = evaluator.dictionary.term_count() as u64;
    (stats.asserted, stats.inferred, stats.rounds) = (asserted.len(), inferred.len(), tally.rounds);
    let rules = Rules(evaluator.rules).listed().into_iter();
    stats.by_rule = rules.map(|rule| (rule.name(), tally.derived[rule as usize])).collect();
    (
        Layers { asserted, schema: schema.unwrap_or_default(), background, inferred, generalized },
        placement,
    )
}

fn split_off_generalized(layers: [&mut Tables; 2], dictionary: &Dictionary) -> Tables {
    let not_nodes = dictionary.terms_of_kind(|kind| !Kind::is_node(kind));
    let mut generalized = Tables::default();
    for layer in layers {
        generalized
            .unite(layer.split_off(&not_nodes, |predicate| !dictionary.kind(predicate).is_iri()));
    }
    generalized
}
