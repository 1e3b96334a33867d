//! A piece of the data, saturated on its own against the shared schema.

use std::borrow::Cow;

use rdfs_reasoner_io::Scope;
use rdfs_reasoner_rules::{Evaluator, Rule, RuleSet, Tally};
use rdfs_reasoner_store::vocab::{DOMAIN, RANGE, RESOURCE, SUB_CLASS_OF, SUB_PROPERTY_OF};
use rdfs_reasoner_store::{
    Assertions, Batch, DEFAULT_GRAPH, Dictionary, Id, Quad, Statements, Tables, Triple,
};

use super::schema::{ByGraph, Schema};
use crate::closure::layers::{self, split_off_generalized};
use crate::closure::placement::{graphs, triples_of};
use crate::output::filter::Filter;
use crate::{Error, GraphMode, Result};

/// Every rule has at most one premise with another predicate than these.
const SCHEMA_PREDICATES: [Id; 4] = [SUB_CLASS_OF, SUB_PROPERTY_OF, DOMAIN, RANGE];
/// A piece that asserts this many new schema triples is not reasoned over until they are shared.
const MANY_SCHEMA_TRIPLES: usize = 4096;

pub(crate) struct Piece<'a> {
    schema: &'a Schema,
    /// Extends the schema's.
    dictionary: Dictionary,
    default: Tables,
    named: Vec<Quad>,
}

/// What a piece gives to be written.
pub(crate) struct Output {
    pub dictionary: Dictionary,
    pub asserted: Statements<'static>,
    pub inferred: Statements<'static>,
    /// The triples of the schema that it asserts.
    pub stated: ByGraph,
    pub tally: Tally,
}

impl<'a> Piece<'a> {
    pub fn new(batches: &[Batch], schema: &'a Schema) -> Result<Self> {
        let mut dictionary = Dictionary::extending(schema.dictionary.clone());
        let mut statements = Assertions::default();
        statements.absorb(batches, &mut dictionary).map_err(Error::wrap)?;
        let (default, named) = layers::index(statements, schema.graph_mode);
        Ok(Self { schema, dictionary, default, named })
    }

    /// The name of some named graph that it has.
    pub fn named_graph(&self) -> Option<String> {
        self.named.first().map(|quad| self.dictionary.to_string(quad.graph))
    }

    /// Whether one of its own blank nodes has a label that no document gave it.
    pub fn has_made_up_labels(&self) -> bool {
        Scope::has_made_up_labels(&self.dictionary, self.schema.dictionary.term_count() as Id)
    }

    /// The triples that are reasoned over together, each with their graph.
    fn parts(&self) -> Vec<(Id, Tables)> {
        let mut parts = vec![(DEFAULT_GRAPH, self.default.clone())];
        if self.schema.graph_mode == GraphMode::Separate {
            parts.extend(graphs(&self.named).map(|quads| (quads[0].graph, triples_of(quads))));
        } else {
            parts[0].1.unite(triples_of(&self.named));
        }
        parts.retain(|(_, triples)| !triples.is_empty());
        parts
    }

    /// The schema triples that it yields and other pieces may need, as far as they are not shared.
    ///
    /// Each is a line of terms with tabs between, and with its graph if that is separate. Unlike
    /// ids, that means the same in any piece and any process.
    pub fn growth(&self) -> String {
        let (evaluator, mut text) = (self.schema.evaluator(&self.dictionary), Vec::new());
        for (graph, asserted) in self.parts() {
            for triple in growth(&evaluator, &self.schema.closed(graph), asserted) {
                for term in triple.into_iter().chain((graph != DEFAULT_GRAPH).then_some(graph)) {
                    self.dictionary.push_text(term, &mut text);
                    text.push(b'\t');
                }
                text.pop();
                text.push(b'\n');
            }
        }
        String::from_utf8_lossy(&text).into_owned()
    }

    /// Its statements, and what follows from them but not from the schema alone.
    pub fn saturate(self, filter: &Filter<'_>) -> Output {
        let (schema, evaluator) = (self.schema, self.schema.evaluator(&self.dictionary));
        let (mut inferred, mut stated, mut tally) = <(Statements<'_>, ByGraph, Tally)>::default();
        for (graph, asserted) in self.parts() {
            let closed = schema.closed(graph);
            let known = Vec::from_iter(closed.iter().map(|layer| asserted.intersection(layer)));
            let new = asserted.without(&known);
            let mut triples = evaluator.infer(&closed, &new, &mut tally);
            // Each separate graph gets the axioms, and only the pieces know which graphs there are.
            if schema.graph_mode == GraphMode::Separate && !schema.is_given {
                triples.unite(schema.background.clone().without(&known));
            }
            split_off_generalized([&mut triples], &self.dictionary);
            let filter = filter.borrowed().with_input(&new, &evaluator);
            let kept = filter.apply(Cow::Owned(triples), &self.dictionary);
            inferred.tables.push((schema.target(graph), kept));
            if graph == DEFAULT_GRAPH || schema.found.contains_key(&graph) {
                stated.insert(graph, Tables::union_of(&known));
            }
        }
        let tables = vec![(DEFAULT_GRAPH, Cow::Owned(self.default))];
        let asserted = Statements { tables, quads: vec![self.named.into()] };
        Output { dictionary: self.dictionary, asserted, inferred, stated, tally }
    }
}

fn growth(evaluator: &Evaluator<'_>, closed: &[&Tables], asserted: Tables) -> Vec<Triple> {
    let (tally, asserted) = (&mut Tally::default(), asserted.without(closed.iter().copied()));
    // What follows from the axioms of the `rdf:_n` grows with the data. Any piece that needs it
    // has that `rdf:_n`, and derives it for itself.
    let axioms = evaluator.given(RuleSet::of(&[Rule::Containers]), &asserted);
    let own = evaluator.close(closed, axioms, tally);
    let (closed, asserted) = ([closed, &[&own]].concat(), asserted.without([&own]));

    let mut growth = Vec::from_iter(worth_sharing(&asserted, evaluator.rules));
    if growth.len() < MANY_SCHEMA_TRIPLES {
        growth.extend(worth_sharing(&evaluator.infer(&closed, &asserted, tally), evaluator.rules));
    }
    growth
}

/// Leaves out the schema triples from which nothing follows in another piece. The full rules give
/// those for each class and property in use, and sharing them would cost further passes.
fn worth_sharing(triples: &Tables, rules: RuleSet) -> impl Iterator<Item = Triple> {
    let all_are_resources =
        [Rule::Axioms, Rule::Rdfs2, Rule::Rdfs4a, Rule::Rdfs8].iter().all(|&it| rules.contains(it));
    let is_idle = move |triple: Triple| match triple {
        [c, SUB_CLASS_OF | SUB_PROPERTY_OF, d] if c == d => true,
        [_, SUB_CLASS_OF, RESOURCE] => all_are_resources,
        _ => false,
    };
    let schema =
        SCHEMA_PREDICATES.into_iter().flat_map(|p| triples.matching([None, Some(p), None]));
    schema.filter(move |&triple| !is_idle(triple))
}
