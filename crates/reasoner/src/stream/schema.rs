//! The closed schema that all pieces share.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rdfs_reasoner_rules::{Evaluator, RuleSet, Tally};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Id, IdSet, Quad, Statements, Tables};

use crate::closure::layers::split_off_generalized;
use crate::closure::placement::{graphs, triples_of};
use crate::output::filter::Filter;
use crate::{Error, GraphMode, Result, WriteOptions};

/// Triples by the graph that they are reasoned over in. That is [`DEFAULT_GRAPH`] for all of
/// them, unless the graphs are separate.
pub(crate) type ByGraph = BTreeMap<Id, Tables>;

/// It keeps its generalized triples, since ordinary ones may follow from those.
pub(crate) struct Schema {
    pub dictionary: Arc<Dictionary>,
    pub rules: RuleSet,
    pub datatypes: IdSet,
    pub graph_mode: GraphMode,
    pub inferred_graph: Id,
    /// The closure of the caller's schema, or of nothing.
    pub background: Tables,
    /// Whether there is such a schema. If so, the background is not written.
    pub is_given: bool,
    /// What the schema triples of the data add to that.
    pub found: ByGraph,
    /// Schema triples that are yet to be closed.
    pub proposed: BTreeSet<Quad>,
    pub tally: Tally,
}

impl Schema {
    pub fn new(
        dictionary: Dictionary,
        rules: RuleSet,
        datatypes: IdSet,
        graph_mode: GraphMode,
        inferred_graph: Id,
        given: Option<Tables>,
    ) -> Self {
        let (is_given, mut tally) = (given.is_some(), Tally::default());
        let evaluator =
            Evaluator { dictionary: &dictionary, rules, datatypes: &datatypes, is_cancelled: None };
        let background = evaluator.close(&[], given.unwrap_or_default(), &mut tally);
        let (dictionary, (found, proposed)) = (dictionary.into(), Default::default());
        Self {
            dictionary,
            rules,
            datatypes,
            graph_mode,
            inferred_graph,
            background,
            is_given,
            found,
            proposed,
            tally,
        }
    }

    /// `dictionary` is this schema's, or extends it.
    pub fn evaluator<'a>(&'a self, dictionary: &'a Dictionary) -> Evaluator<'a> {
        Evaluator { dictionary, rules: self.rules, datatypes: &self.datatypes, is_cancelled: None }
    }

    /// The layers that hold in a graph.
    pub fn closed(&self, graph: Id) -> Vec<&Tables> {
        [&self.background].into_iter().chain(self.found.get(&graph)).collect()
    }

    /// Where the inferences from a graph are written.
    pub fn target(&self, graph: Id) -> Id {
        if self.graph_mode == GraphMode::Separate { graph } else { self.inferred_graph }
    }

    /// Notes what [`Piece::growth`](super::piece::Piece::growth) gave. Pieces do not see it yet.
    pub fn propose(&mut self, growth: &str) -> Result<()> {
        let dictionary = Arc::make_mut(&mut self.dictionary);
        for line in growth.lines() {
            let mut ids = [DEFAULT_GRAPH; 4];
            for (id, term) in ids.iter_mut().zip(line.split('\t')) {
                *id = dictionary.intern_text(term).map_err(Error::wrap)?;
            }
            let [triple @ .., graph] = ids;
            self.proposed.insert(Quad { graph, triple });
        }
        Ok(())
    }

    /// Closes what was proposed. Returns whether there was any.
    pub fn grow(&mut self) -> bool {
        let proposed = Vec::from_iter(std::mem::take(&mut self.proposed));
        for quads in graphs(&proposed) {
            let (graph, mut tally) = (quads[0].graph, Tally::default());
            let evaluator = self.evaluator(&self.dictionary);
            let more = evaluator.close(&self.closed(graph), triples_of(quads), &mut tally);
            self.found.entry(graph).or_default().unite(more);
            self.tally.add(&tally);
        }
        !proposed.is_empty()
    }

    /// For each piece to extend.
    pub fn filter(&self, options: &WriteOptions) -> Filter<'static> {
        let (layers, evaluator) = (self.found.values(), self.evaluator(&self.dictionary));
        let filter = Filter::new(options).with_input(&self.background, &evaluator);
        layers.fold(filter, |filter, layer| filter.with_input(layer, &evaluator))
    }

    /// What no piece writes: the schema's own inferences, less what the pieces have `stated`.
    pub fn statements(&self, stated: &ByGraph, filter: &Filter<'_>) -> Statements<'static> {
        let is_common = !self.is_given && self.graph_mode != GraphMode::Separate;
        let common = is_common.then_some((&DEFAULT_GRAPH, &self.background));
        let tables = common.into_iter().chain(&self.found).map(|(graph, layer)| {
            let mut triples = layer.clone().without(stated.get(graph));
            split_off_generalized([&mut triples], &self.dictionary);
            (self.target(*graph), filter.apply(Cow::Owned(triples), &self.dictionary))
        });
        Statements { tables: tables.collect(), quads: Vec::new() }
    }
}
