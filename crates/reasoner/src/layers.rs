//! From assertions to a closure's triples.

use std::time::Instant;

use rdfs_reasoner_rules::{Evaluator, Tally};
use rdfs_reasoner_store::{Assertions, Dictionary, Kind, Pattern, Tables, Triple};

use crate::graphs::{Placement, Separate, triples_of};
use crate::{GraphMode, Rules, Stats};

/// A closure's triples, by where they come from. No two layers share a triple.
pub(crate) struct Layers {
    /// What the data asserts, in any graph.
    pub asserted: Tables,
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
    let is_separate = mode == GraphMode::Separate && (default.is_empty() || !named.is_empty());
    let has_schema = schema.is_some();
    let schema = schema.map(Assertions::into_merged).or(is_separate.then(Tables::default));
    let mut asserted = triples_of(&named);
    let mut placement = if named.is_empty() && !is_separate {
        asserted = default;
        Placement::Default
    } else {
        asserted.unite(default.clone());
        Placement::Union { default, named }
    };
    stats.index_time = start.elapsed();

    let tally = &mut Tally::default();
    let mut background = schema.map_or_else(Tables::default, |mut schema| {
        schema.unite(evaluator.infer(&[], &schema, tally));
        schema
    });
    let mut inferred;
    (inferred, placement) = match placement {
        Placement::Union { default, named } if is_separate => {
            let separate = Separate::new(&default, named, &background, evaluator, tally);
            let mut inferred = triples_of(&separate.inferred);
            inferred.subtract(&asserted);
            (inferred, Placement::Separate(separate))
        }
        placement => (evaluator.infer(&[&background], &asserted, tally), placement),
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
    (Layers { asserted, background, inferred, generalized }, placement)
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
