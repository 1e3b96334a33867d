//! From assertions to a closure's triples.

use std::time::Instant;

use rdfs_reasoner_rules::{Evaluator, Tally, quoted};
use rdfs_reasoner_store::{Assertions, Dictionary, Id, Kind, Pattern, Quad, Tables, Triple};

use crate::closure::placement::{Named, Placement, Separate, is_ordinary, triples_of};
use crate::{GraphMode, Stats};

/// A closure's triples, by where they come from. No two of [`Self::all`] share a triple.
pub(crate) struct Layers {
    /// What the data asserts, in any graph.
    pub asserted: Tables,
    /// What the schema asserts. Unlike the others, this overlaps the two layers around it.
    pub schema: Tables,
    /// Whether a schema was given, if only an empty one.
    pub has_schema: bool,
    /// What follows from the schema alone.
    pub background: Tables,
    /// The part of `asserted` that follows from the schema alone too.
    pub restated: Tables,
    pub inferred: Tables,
    /// Steps that ordinary RDF cannot state, such as a literal's type. They are never shown.
    pub generalized: Tables,
    /// At least the triples inside the triple terms of the input. They occur, but do not hold.
    pub quoted: Tables,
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

/// Sorts the data into its default graph and its named graphs.
pub(crate) fn index(data: Assertions, mode: GraphMode) -> (Tables, Vec<Quad>) {
    match mode {
        GraphMode::Merge => (data.into_merged(), Vec::new()),
        _ => data.into_graphs(),
    }
}

pub(crate) fn close(
    default: Tables,
    named: Vec<Quad>,
    schema: Option<Tables>,
    mode: GraphMode,
    evaluator: &Evaluator<'_>,
    stats: &mut Stats,
) -> (Layers, Placement) {
    let start = Instant::now();
    // A lone default graph is closed as ever. With no graph at all, none gets the axioms.
    let is_separate = mode == GraphMode::Separate && (default.is_empty() || !named.is_empty());
    let has_schema = schema.is_some();
    let schema = schema.or(is_separate.then(Tables::default));
    let mut asserted = triples_of(&named);
    let mut graphs = None;
    if named.is_empty() && !is_separate {
        asserted = default;
    } else {
        asserted.unite(default.clone());
        graphs = Some((default, named));
    }

    let tally = &mut Tally::default();
    let mut background =
        schema.clone().map_or_else(Tables::default, |it| evaluator.close(&[], it, tally));
    let (mut inferred, mut placement) = match graphs {
        Some(graphs) if is_separate => {
            let mut separate = Separate::new(graphs, &background, evaluator, tally);
            let inferred = triples_of(&separate.inferred).without([&asserted]);
            separate.inferred.retain(|quad| is_ordinary(quad.triple, evaluator.dictionary));
            (inferred, Placement::Separate(separate.into()))
        }
        _ => {
            let union = |(default, named)| Placement::Union {
                default: Box::new(default),
                named: Named::new(named).into(),
            };
            let placement = graphs.map_or(Placement::Default, union);
            (evaluator.infer(&[&background], &asserted, tally), placement)
        }
    };

    // Retraction asks what else has an object. Without filters, the first would read all triples.
    let (generalized, ()) = rayon::join(
        || split_off_generalized([&mut background, &mut inferred], evaluator.dictionary),
        || asserted.filter_objects(),
    );
    if let (Placement::Separate(separate), false) = (&mut placement, has_schema) {
        separate.common = background.clone();
    }
    let restated = background.intersection(&asserted);
    background.subtract(&restated);
    let schema = schema.unwrap_or_default();
    let quoted = Tables::union_of(&[&asserted, &schema].map(|it| quoted(it, evaluator.dictionary)));

    stats.reason_time = start.elapsed();
    stats.terms = evaluator.dictionary.term_count() as u64;
    (stats.asserted, stats.inferred) = (asserted.len(), inferred.len());
    stats.record(tally, evaluator.rules);
    let layers = Layers {
        asserted,
        schema,
        has_schema,
        background,
        restated,
        inferred,
        generalized,
        quoted,
    };
    (layers, placement)
}

/// Takes out the triples that ordinary RDF cannot state.
pub(crate) fn split_off_generalized<const N: usize>(
    layers: [&mut Tables; N],
    dictionary: &Dictionary,
) -> Tables {
    let is_no_node = |kind| !Kind::is_node(kind);
    let mut generalized = Tables::default();
    for layer in layers {
        let not_nodes = if layer.len() < dictionary.term_count() as u64 / 8 {
            dictionary.select(&layer.subjects(), is_no_node)
        } else {
            dictionary.terms_of_kind(is_no_node)
        };
        generalized
            .unite(layer.split_off(&not_nodes, |predicate| !dictionary.kind(predicate).is_iri()));
    }
    generalized
}
