//! The owner of a closure's dictionary and triples, and the read-only view of it.

use std::sync::Arc;
use std::time::Instant;

use rdfs_reasoner_io::Prefixes;
use rdfs_reasoner_rules::{Evaluator, Tally};
use rdfs_reasoner_store::{Assertions, Dictionary, Id};

use super::layers::Layers;
use super::logic::Logic;
use super::placement::{Dataset, Placement};
use super::provenance::Provenance;
use super::saturation::saturate;
use crate::runtime::workers::Workers;
use crate::{Cancellation, GraphMode, Result, Stats, WriteOptions};

/// All that a reasoner has collected, before any rule has run.
pub(crate) struct Loaded {
    pub dictionary: Dictionary,
    pub logic: Logic,
    pub data: Assertions,
    pub schema: Option<Assertions>,
    pub graph_mode: GraphMode,
    /// Where inferred triples are written, unless the graphs are separate.
    pub inferred_graph: Id,
    pub prefixes: Prefixes,
    /// The base that the caller gave for the data. It serves the terms that they name later too.
    pub base: Option<String>,
    /// Whether some terms came from the caller as values, and so no parser has checked them.
    pub has_unchecked_terms: bool,
    /// Whether the caller has inserted a triple that RDF does not allow.
    pub has_generalized: bool,
    pub workers: Workers,
    pub provenance: Provenance,
}

/// The state of a closure. The fields that it shares with [`Loaded`] mean the same here.
pub(crate) struct Store {
    /// It is shared so that a question which needs more terms can extend it without a copy. No such
    /// clone outlives its question, so an update need not copy it either.
    pub(super) dictionary: Arc<Dictionary>,
    pub(super) logic: Logic,
    pub(super) layers: Layers,
    pub(super) placement: Placement,
    pub(super) graph_mode: GraphMode,
    pub(super) inferred_graph: Id,
    pub(super) has_unchecked_terms: bool,
    pub(super) workers: Workers,
    /// The size of the dictionary at which an update looks for terms to forget.
    pub(super) next_sweep: usize,
    prefixes: Prefixes,
    base: Option<String>,
    provenance: Provenance,
}

impl Store {
    /// Sorts the statements into tables, and runs the rules. See [`saturate`] for `output`.
    pub fn new(loaded: Loaded, output: &WriteOptions, stats: &mut Stats) -> Result<Self> {
        let Loaded { dictionary, logic, data, schema, graph_mode, workers, .. } = loaded;
        let cancellation = Cancellation::current();
        let mut tally = Tally::default();
        let may_be_generalized = loaded.has_generalized;
        let (layers, placement) = workers.run(|| {
            let start = Instant::now();
            let data = Dataset { may_be_generalized, ..Dataset::new(data, graph_mode) };
            let schema = schema.map(Assertions::into_merged);
            stats.index_time = start.elapsed();

            let is_cancelled = Some(&*cancellation.0);
            let evaluator = Evaluator { is_cancelled, ..logic.evaluator(&dictionary) };
            let saturated = saturate(data, schema, graph_mode, output, evaluator, &mut tally);
            stats.reason_time = start.elapsed() - stats.index_time;
            saturated
        })?;
        cancellation.check()?;
        logic.record(&tally, stats);
        stats.terms = dictionary.term_count() as u64;
        stats.asserted = layers.asserted.len();
        stats.inferred = layers.inferred.len();

        let mut store = Self {
            dictionary: Arc::new(dictionary),
            logic,
            layers,
            placement,
            graph_mode,
            inferred_graph: loaded.inferred_graph,
            has_unchecked_terms: loaded.has_unchecked_terms,
            workers,
            next_sweep: 0,
            prefixes: loaded.prefixes,
            base: loaded.base,
            provenance: loaded.provenance,
        };
        store.plan_next_sweep();
        Ok(store)
    }

    /// Sets how far the dictionary may grow before unused terms are looked for again. A sweep reads
    /// all terms and all asserted triples, so the allowance is in proportion to both.
    pub(super) fn plan_next_sweep(&mut self) {
        let bytes = self.dictionary.bytes_used();
        let triples = self.layers.asserted.len() + self.layers.schema.len();
        self.next_sweep = bytes + bytes / 4 + triples as usize + (1 << 16);
    }

    pub fn view(&self) -> View<'_> {
        View(self)
    }
}

/// What a question or a writer sees of a closure.
#[derive(Clone, Copy)]
pub(crate) struct View<'a>(&'a Store);

impl<'a> View<'a> {
    pub fn dictionary(self) -> &'a Dictionary {
        &self.0.dictionary
    }

    /// The dictionary, for [`Dictionary::extending`].
    pub fn shared_dictionary(self) -> Arc<Dictionary> {
        self.0.dictionary.clone()
    }

    pub fn logic(self) -> &'a Logic {
        &self.0.logic
    }

    pub fn evaluator(self) -> Evaluator<'a> {
        self.0.logic.evaluator(&self.0.dictionary)
    }

    pub fn layers(self) -> &'a Layers {
        &self.0.layers
    }

    pub fn placement(self) -> &'a Placement {
        &self.0.placement
    }

    pub fn inferred_graph(self) -> Id {
        self.0.inferred_graph
    }

    pub fn prefixes(self) -> &'a Prefixes {
        &self.0.prefixes
    }

    pub fn base(self) -> Option<&'a str> {
        self.0.base.as_deref()
    }

    pub fn provenance(self) -> &'a Provenance {
        &self.0.provenance
    }

    pub fn graph_mode(self) -> GraphMode {
        self.0.graph_mode
    }

    pub fn has_unchecked_terms(self) -> bool {
        self.0.has_unchecked_terms
    }

    pub fn workers(self) -> &'a Workers {
        &self.0.workers
    }
}
