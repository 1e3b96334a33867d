//! A piece of the data, saturated on its own against the shared schema.

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

use rdfs_reasoner_io::Scope;
use rdfs_reasoner_rules::{Evaluator, Tally};
use rdfs_reasoner_store::{
    Assertions, Batch, DEFAULT_GRAPH, Dictionary, Id, IdSet, Statements, Tables, Triple,
};

use super::schema::{ByGraph, Schema};
use crate::advice::notes::Observations;
use crate::closure::layers::split_off_generalized;
use crate::closure::placement::{Dataset, graphs, triples_of};
use crate::closure::quota::within_limit;
use crate::runtime::cancel::cancelled;
use crate::{Error, GraphMode, Result};

/// A piece with this many new schema triples only proposes them, and derives nothing from them. The
/// shared schema is about to close them anyway, and the piece is read again after that.
const MANY_SCHEMA_TRIPLES: usize = 4096;

pub(super) struct Piece<'a> {
    schema: &'a Schema,
    /// It extends the schema's.
    dictionary: Dictionary,
    data: Dataset,
}

/// What a piece gives to be written.
pub(super) struct Saturated {
    pub dictionary: Dictionary,
    pub asserted: Statements<'static>,
    pub inferred: Statements<'static>,
    /// The triples of the shared schema that the piece asserts. They are not to be written again as
    /// inferred.
    pub stated: ByGraph,
    pub tally: Tally,
}

impl<'a> Piece<'a> {
    pub fn new(batches: &[Batch], schema: &'a Schema) -> Result<Self> {
        let mut dictionary = Dictionary::extending(schema.dictionary.clone());
        let mut statements = Assertions::default();
        statements.absorb(batches, &mut dictionary).map_err(Error::wrap)?;
        Ok(Self { schema, dictionary, data: Dataset::new(statements, schema.graph_mode) })
    }

    /// The name of some named graph that it has.
    pub fn named_graph(&self) -> Option<String> {
        self.data.named.first().map(|quad| self.dictionary.to_string(quad.graph))
    }

    /// Whether one of its own blank nodes has a label that no document gave it.
    pub fn has_made_up_labels(&self) -> bool {
        Scope::has_made_up_labels(&self.dictionary, self.schema.dictionary.term_count() as Id)
    }

    /// Has the notes take this piece into account.
    pub fn observe(&self, observations: &Mutex<Observations>) {
        let triples = self.data.triples();
        let mut observations = observations.lock().unwrap_or_else(PoisonError::into_inner);
        observations.add_data(&triples, &self.dictionary, &self.schema.logic);
    }

    fn evaluator(&self) -> Evaluator<'_> {
        self.schema.logic.evaluator(&self.dictionary)
    }

    /// The triples that are reasoned over together, each with their graph.
    fn parts(&self) -> Vec<(Id, Tables)> {
        let mut parts = Vec::new();
        if self.schema.graph_mode == GraphMode::Separate {
            parts.push((DEFAULT_GRAPH, self.data.default.clone()));
            parts.extend(graphs(&self.data.named).map(|quads| (quads[0].graph, triples_of(quads))));
        } else {
            parts.push((DEFAULT_GRAPH, self.data.triples()));
        }
        parts.retain(|(_, triples)| !triples.is_empty());
        parts
    }

    /// The schema triples that follow from this piece, and that the shared schema lacks.
    ///
    /// Each is a line of terms with tabs between, followed by its graph if graphs are separate.
    /// Unlike ids, that text means the same in any piece and any process.
    pub fn growth(&self) -> Result<String> {
        let mut text = Vec::new();
        for (graph, asserted) in self.parts() {
            let name = (graph != DEFAULT_GRAPH).then_some(graph);
            for triple in self.new_schema_triples(graph, asserted)? {
                for term in triple.into_iter().chain(name) {
                    self.dictionary.push_text(term, &mut text);
                    text.push(b'\t');
                }
                text.pop();
                text.push(b'\n');
            }
        }
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    fn new_schema_triples(&self, graph: Id, asserted: Tables) -> Result<Vec<Triple>> {
        let (schema, evaluator) = (self.schema, self.evaluator());
        let tally = &mut Tally::default();
        let mut closed = schema.closed(graph);
        let asserted = asserted.without(closed.iter().copied());
        // What follows from the axioms of the `rdf:_n` grows with the data, so it is private. Any
        // piece that needs it has that `rdf:_n`, and derives it for itself.
        let axioms = evaluator.axioms_of_each_term(&asserted).map_err(cancelled)?;
        let private = axioms.subjects();
        let unshared = evaluator.extend(&closed, axioms, tally).map_err(cancelled)?;
        closed.push(&unshared);
        let asserted = asserted.without([&unshared]);

        let select = |triples: &Tables, private: &IdSet| {
            schema.sharing.select(&evaluator, triples, &closed, private).map_err(cancelled)
        };
        let mut triples = select(&unshared, &private)?;
        triples.extend(select(&asserted, &IdSet::default())?);
        if triples.len() < MANY_SCHEMA_TRIPLES {
            let filter = || schema.filter.borrowed().with_inputs(&[&asserted], &evaluator);
            let derived = within_limit(&schema.options, evaluator, filter, 0, |evaluator| {
                evaluator.close(&closed, &asserted, tally)
            })?;
            triples.extend(select(&derived, &IdSet::default())?);
        }
        Ok(triples)
    }

    /// Its statements, and what follows from them but not from the schema alone.
    pub fn saturate(self) -> Result<Saturated> {
        let (schema, evaluator) = (self.schema, self.evaluator());
        let mut inferred = Statements::default();
        let mut stated = ByGraph::new();
        let mut tally = Tally::default();
        for (graph, asserted) in self.parts() {
            let closed = schema.closed(graph);
            let known = Vec::from_iter(closed.iter().map(|layer| asserted.intersection(layer)));
            let new = asserted.without(&known);
            let filter = schema.filter.borrowed().with_inputs(&[&new], &evaluator)?;
            let mut triples = within_limit(
                &schema.options,
                evaluator,
                || Ok(filter.borrowed()),
                0,
                |evaluator| evaluator.close(&closed, &new, &mut tally),
            )?;
            // Each separate graph gets the axioms, and only the pieces know which graphs there are.
            if schema.graph_mode == GraphMode::Separate && !schema.is_given {
                triples.unite(schema.background.clone().without(&known));
            }
            split_off_generalized(&mut triples, &self.dictionary);
            let kept = filter.apply(Cow::Owned(triples), &evaluator);
            inferred.tables.push((schema.target(graph), kept));
            if graph == DEFAULT_GRAPH || schema.found.contains_key(&graph) {
                stated.insert(graph, Tables::union_of(&known));
            }
        }
        let tables = vec![(DEFAULT_GRAPH, Cow::Owned(self.data.default))];
        let asserted = Statements { tables, quads: vec![self.data.named.into()] };
        Ok(Saturated { dictionary: self.dictionary, asserted, inferred, stated, tally })
    }
}
