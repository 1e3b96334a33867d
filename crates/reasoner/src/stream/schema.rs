//! The closed schema that all pieces share.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rdfs_reasoner_io::{Setting, phrase, write};
use rdfs_reasoner_rules::{Sharing, Tally};
use rdfs_reasoner_store::{Assertions, DEFAULT_GRAPH, Dictionary, Id, Quad, Statements, Tables};

use crate::advice::notes::Observations;
use crate::closure::filter::Filter;
use crate::closure::layers::split_off_generalized;
use crate::closure::logic::Logic;
use crate::closure::placement::{graphs, triples_of};
use crate::closure::provenance::Provenance;
use crate::closure::quota::within_limit;
use crate::runtime::cancel::cancelled;
use crate::{Error, GraphMode, Reasoner, Result, WriteOptions};

/// Triples by the graph that they are reasoned over in. That is [`DEFAULT_GRAPH`] for all of
/// them, unless the graphs are separate.
pub(super) type ByGraph = BTreeMap<Id, Tables>;

/// The caller's schema and the schema triples found in the data, closed under the rules. It keeps
/// its generalized triples, since ordinary ones may follow from those.
pub(super) struct Schema {
    pub dictionary: Arc<Dictionary>,
    pub logic: Logic,
    /// Which triples count as schema under these rules.
    pub sharing: Sharing,
    pub graph_mode: GraphMode,
    pub inferred_graph: Id,
    pub options: WriteOptions,
    /// It knows the axioms of the schema's terms. Each piece adds those of its own.
    pub filter: Filter<'static>,
    /// The closure of the caller's schema, or of nothing.
    pub background: Tables,
    /// Whether there is such a schema. If so, the background is not written.
    pub is_given: bool,
    /// What the schema triples of the data add to that.
    pub found: ByGraph,
    /// Schema triples that are yet to be closed.
    proposed: BTreeSet<Quad>,
    pub tally: Tally,
    pub provenance: Provenance,
    /// What has been seen of the caller's schema, for the notes.
    pub observations: Observations,
}

impl Schema {
    /// Closes the reasoner's schema. The reasoner must have no data.
    pub fn new(reasoner: Reasoner, options: &WriteOptions) -> Result<Self> {
        if reasoner.has_data() {
            let hint = "give all the data to stream(), and load only a schema";
            return Err(Error::invalid_option("a reasoner that has data cannot stream", hint));
        }
        let loaded = reasoner.into_loaded()?;
        if loaded.has_unchecked_terms {
            write::check_terms(&loaded.dictionary).map_err(Error)?;
        }
        let (dictionary, logic) = (Arc::new(loaded.dictionary), loaded.logic);
        let sharing = Sharing::new(&logic.program, &dictionary).map_err(|rule| {
            let message = format!(
                "the rule {rule} needs more than the schema and one piece of the data, so it \
                 cannot run on a stream or a cluster"
            );
            let hint = phrase![
                "reason in memory, or keep to ",
                (Setting::Rules, "rdfs-plus"),
                " and rules with one premise about the data"
            ];
            Error::invalid_option(message, hint)
        })?;

        let is_given = loaded.schema.is_some();
        let given = loaded.schema.map(Assertions::into_merged).unwrap_or_default();
        let observations = Observations::new(&given, &dictionary, &logic);
        let evaluator = logic.evaluator(&dictionary);
        let mut tally = Tally::default();
        let background = evaluator.extend(&[], given, &mut tally).map_err(cancelled)?;
        let filter = Filter::new(options).with_inputs(&[&background], &evaluator)?;
        Ok(Self {
            dictionary,
            logic,
            sharing,
            graph_mode: loaded.graph_mode,
            inferred_graph: loaded.inferred_graph,
            options: options.clone(),
            filter,
            background,
            is_given,
            found: ByGraph::new(),
            proposed: BTreeSet::new(),
            tally,
            provenance: loaded.provenance,
            observations,
        })
    }

    /// The layers that hold in a graph.
    pub fn closed(&self, graph: Id) -> Vec<&Tables> {
        [&self.background].into_iter().chain(self.found.get(&graph)).collect()
    }

    /// Where the inferences from a graph are written.
    pub fn target(&self, graph: Id) -> Id {
        if self.graph_mode == GraphMode::Separate { graph } else { self.inferred_graph }
    }

    /// Notes the schema triples that a piece has found, in the form of `Piece::growth`. The pieces
    /// do not see them until [`Self::grow`].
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
    pub fn grow(&mut self) -> Result<bool> {
        let proposed = Vec::from_iter(std::mem::take(&mut self.proposed));
        let evaluator = self.logic.evaluator(&self.dictionary);
        for quads in graphs(&proposed) {
            let (graph, triples) = (quads[0].graph, triples_of(quads));
            let filter = std::mem::replace(&mut self.filter, Filter::new(&self.options));
            self.filter = filter.with_inputs(&[&triples], &evaluator)?;
            let filter = || Ok(self.filter.borrowed());
            let mut tally = Tally::default();
            let more = within_limit(&self.options, evaluator, filter, 0, |evaluator| {
                evaluator.extend(&self.closed(graph), triples, &mut tally)
            })?;
            self.found.entry(graph).or_default().unite(more);
            self.tally.add(&tally);
        }
        Ok(!proposed.is_empty())
    }

    /// What no piece writes: the schema's own inferences, less what the pieces have `stated`.
    pub fn statements(&self, stated: &ByGraph) -> Statements<'static> {
        let evaluator = self.logic.evaluator(&self.dictionary);
        let is_common = !self.is_given && self.graph_mode != GraphMode::Separate;
        let common = is_common.then_some((&DEFAULT_GRAPH, &self.background));
        let tables = common.into_iter().chain(&self.found).map(|(graph, layer)| {
            let mut triples = layer.clone().without(stated.get(graph));
            split_off_generalized(&mut triples, &self.dictionary);
            (self.target(*graph), self.filter.apply(Cow::Owned(triples), &evaluator))
        });
        Statements { tables: tables.collect(), quads: Vec::new() }
    }
}
