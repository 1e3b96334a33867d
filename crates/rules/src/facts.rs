use rdfs_reasoner_store::vocab::SUB_CLASS_OF;
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Kind, Table, Tables};

use crate::input::Input;
use crate::{Evaluator, Rule, topmost};

/// What a rule sees on its turn: all triples known, in layers that share none.
pub(crate) struct Facts<'a> {
    pub evaluator: &'a Evaluator<'a>,
    /// Present on the rule's first turn only.
    pub input: Option<&'a Input<'a>>,
    /// The layers that the rule has seen on an earlier turn.
    pub old: &'a [&'a Tables],
    /// So many of the first of those are a closure on their own.
    pub closed: usize,
    /// What was added since its last turn, other than by itself.
    pub new: &'a [&'a Tables],
    /// What it derived on its last turn.
    pub own: &'a Tables,
}

impl<'a> Facts<'a> {
    pub fn dictionary(&self) -> &'a Dictionary {
        self.evaluator.dictionary
    }

    pub fn runs(&self, rule: Rule) -> bool {
        self.evaluator.rules.contains(rule)
    }

    /// The layers that the rule has not seen.
    pub fn unseen(&self) -> impl Iterator<Item = &'a Tables> + Clone {
        self.new.iter().copied().chain([self.own])
    }

    /// As [`Self::unseen`], and the triples inside triple terms.
    pub fn unseen_or_quoted(&self) -> impl Iterator<Item = &'a Tables> {
        let layers = self.unseen().chain(self.input.map(|input| &input.quoted));
        layers.filter(|layer| !layer.is_empty())
    }

    pub fn for_unseen_instances(&self, class: Id, mut visit: impl FnMut(Id)) {
        self.unseen()
            .filter_map(|layer| layer.instances().get(class))
            .for_each(|set| set.for_each(&mut visit));
    }

    /// The input's terms of one kind, on the first turn.
    pub fn occurring(&self, kind: Kind) -> IdSet {
        let terms =
            self.input.map(|input| self.dictionary().select(input.terms(), |it| it == kind));
        terms.unwrap_or_default()
    }

    /// Whether this is the first turn, and the term occurs in the input.
    pub fn occurs(&self, term: Id) -> bool {
        self.input.is_some_and(|input| input.terms().contains(term))
    }

    /// The semi-naive step: visits each pair of a layer with `schema` triples and a layer of data
    /// in which at least one is unseen.
    ///
    /// `is_transitive` says that another rule closes the schema. The rule has then already gone
    /// all the way up from the premises of its own triples, and need not start again from those.
    fn for_layers(
        &self,
        schema: Id,
        is_transitive: bool,
        mut visit: impl FnMut(&Tables, &'a Tables),
    ) {
        let has_schema = |layer: &&Tables| layer.table(schema).is_some();
        let (closed, open) = self.old.split_at(if is_transitive { self.closed } else { 0 });
        for schema in self.unseen().filter(has_schema) {
            open.iter().copied().chain(self.unseen()).for_each(|data| visit(schema, data));
        }
        if closed.iter().any(|data| !data.is_empty()) && self.unseen().any(|it| has_schema(&it)) {
            let schema = self.topmost_edges(schema, closed);
            closed.iter().for_each(|data| visit(&schema, data));
        }
        let own = (!is_transitive && !self.own.is_empty()).then_some(self.own);
        for schema in self.old.iter().copied().filter(has_schema) {
            self.new.iter().copied().chain(own).for_each(|data| visit(schema, data));
        }
    }

    /// The unseen edges of a hierarchy that the `closed` layers must be joined with.
    fn topmost_edges(&self, hierarchy: Id, closed: &[&Tables]) -> Tables {
        let has_data = |node| {
            closed.iter().any(|layer| match hierarchy {
                SUB_CLASS_OF => layer.instances().get(node).is_some(),
                _ => layer.table(node).is_some(),
            })
        };
        let new = Vec::from_iter(self.unseen().map(|layer| layer.hierarchy(hierarchy)));
        let closed = Vec::from_iter(closed.iter().map(|layer| layer.hierarchy(hierarchy)));
        let mut edges = Tables::default();
        *edges.sets_mut(hierarchy) = topmost::edges(&new, &closed, has_data);
        edges
    }

    /// Joins `p schema o` with `x p y`. Visits `p`, the table of `p`, and `o`.
    pub fn join_properties(
        &self,
        schema: Id,
        is_transitive: bool,
        mut visit: impl FnMut(Id, Table<'a>, Id),
    ) {
        self.for_layers(schema, is_transitive, |layer, data| {
            layer
                .table(schema)
                .into_iter()
                .for_each(|schema| data.join_predicates(schema, &mut visit));
        });
    }

    /// Joins `c hierarchy d` with `x rdf:type c`. Visits `c`, all its `x` and all its `d`.
    pub fn join_classes(
        &self,
        hierarchy: Id,
        is_transitive: bool,
        mut visit: impl FnMut(Id, &'a IdSet, &IdSet),
    ) {
        self.for_layers(hierarchy, is_transitive, |layer, data| {
            let instances = data.instances();
            for (at, above) in layer.hierarchy(hierarchy).select(instances.keys()) {
                let (class, instances) = instances.row(at);
                visit(class, instances, above);
            }
        });
    }
}
