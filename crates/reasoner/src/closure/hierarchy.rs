//! The strict order that `rdfs:subClassOf` or `rdfs:subPropertyOf` gives, and what is direct in it.
//!
//! `c` is *strictly below* `d` if it is a subclass of `d`, and `d` is not one of it. Only IRIs count
//! as lying between two classes, or as a type below another. So an OWL restriction hides nothing.

use std::cmp::Reverse;

use rayon::prelude::*;
use rdfs_reasoner_store::vocab::{SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use rdfs_reasoner_store::{Builder, Dictionary, Id, IdSet, RowTable, Table, Tables};

use super::logic::Logic;
use super::store::View;
use crate::GraphMode;

const NO_PLACE: u32 = u32::MAX;

/// The triples of a closure, or of one graph's. No two layers share a triple.
#[derive(Clone, Copy)]
pub(crate) struct Closed<'a> {
    pub layers: &'a [&'a Tables],
    pub dictionary: &'a Dictionary,
    /// The rules that the triples are closed under, if they are. Without them nothing is assumed.
    pub logic: Option<&'a Logic>,
}

impl<'a> Closed<'a> {
    /// The triples of all graphs together. `layers` are the view's ordinary ones.
    pub fn of_all_graphs(view: View<'a>, layers: &'a [&'a Tables]) -> Self {
        // The union of the closures of separate graphs need not be closed under the rules.
        let logic = (view.graph_mode() != GraphMode::Separate).then_some(view.logic());
        Self { layers, dictionary: view.dictionary(), logic }
    }

    pub fn tables(self, predicate: Id) -> Vec<Table<'a>> {
        self.layers.iter().filter_map(|layer| layer.table(predicate)).collect()
    }

    fn has_rule(self, name: &str) -> bool {
        self.logic.is_some_and(|logic| logic.has_rule(name))
    }

    /// The `rdf:type`, `rdfs:subClassOf` and `rdfs:subPropertyOf` triples of `parts` that are not
    /// direct, and perhaps some more of the closure's. `parts` must be parts of the closure.
    pub fn indirect(self, parts: &[&Tables]) -> Tables {
        let column = |predicate, of: fn(Table<'_>) -> IdSet| {
            let tables = parts.iter().filter_map(|part| part.table(predicate));
            IdSet::union_of(&Vec::from_iter(tables.map(of)))
        };
        let mut classes = column(SUB_CLASS_OF, |table| table.subjects());
        // The more specific type of an instance may be in another part.
        let typed = column(TYPE, |table| table.subjects());
        for table in self.tables(TYPE) {
            classes.unite(&table.objects_of_any(&typed));
        }
        let classes = Hierarchy::new(self, SUB_CLASS_OF, classes);
        let properties = column(SUB_PROPERTY_OF, |table| table.subjects());
        let properties = Hierarchy::new(self, SUB_PROPERTY_OF, properties);

        let mut triples = Builder::default();
        let instances = classes.instances(self);
        let through_subclasses = classes.instances_below(self, &instances);
        triples.add_rows(TYPE, RowTable::new(classes.nodes.clone(), through_subclasses));
        triples.add_rows(SUB_CLASS_OF, classes.into_distant(self.dictionary));
        triples.add_rows(SUB_PROPERTY_OF, properties.into_distant(self.dictionary));
        triples.build()
    }
}

/// Some classes or properties, and all that are above them.
///
/// A node's *place* is its index in `nodes`. The vectors of sets are indexed by place.
pub(crate) struct Hierarchy {
    /// In ascending order.
    pub nodes: Vec<Id>,
    /// The place of each id. It is empty if the nodes are too few for such a table to pay.
    places: Vec<u32>,
    /// Whether the rules have closed the hierarchy, so that a row has all that is above its node.
    is_transitive: bool,
    /// What each is strictly below.
    above: Vec<IdSet>,
    /// What each is both below and above, other than itself.
    pub equivalents: Vec<IdSet>,
    /// What each is strictly below, with no IRI between.
    pub parents: Vec<IdSet>,
}

impl Hierarchy {
    pub fn new(closed: Closed<'_>, predicate: Id, mut nodes: IdSet) -> Self {
        let tables = closed.tables(predicate);
        let is_transitive =
            closed.has_rule(if predicate == SUB_CLASS_OF { "rdfs11" } else { "rdfs5" });
        // Add the nodes above. A transitive hierarchy has them all one step up. In any other,
        // judging a link takes the links of its upper end, which is one step more.
        for _ in 0..if is_transitive { 1 } else { 2 } {
            let higher: Vec<_> =
                tables.par_iter().map(|it| objects_of_at_least(*it, &nodes)).collect();
            nodes.unite(&IdSet::union_of(&higher));
        }
        let nodes = nodes.to_vec();
        let above = rows_of(&tables, &nodes);
        let places = places_of(&nodes);
        let (equivalents, parents) = (Vec::new(), Vec::new());
        let mut hierarchy = Self { nodes, places, is_transitive, above, equivalents, parents };
        hierarchy.make_strict();
        hierarchy.find_parents(closed.dictionary);
        hierarchy
    }

    #[inline]
    pub fn place(&self, node: Id) -> Option<usize> {
        if self.places.is_empty() {
            return self.nodes.binary_search(&node).ok();
        }
        self.places.get(node as usize).filter(|&&at| at != NO_PLACE).map(|&at| at as usize)
    }

    /// Takes each node and its equivalents out of what it is below.
    fn make_strict(&mut self) {
        // In a transitive hierarchy a node's row holds the rows of all the nodes in it. So only one
        // with a row as long can be equivalent, and comparing lengths spares nearly all look-ups.
        let length =
            |(&node, row): (&Id, &IdSet)| row.len() as u32 + u32::from(!row.contains(node));
        let lengths: Vec<u32> = self.nodes.par_iter().zip(&self.above).map(length).collect();
        let equivalents = |(place, &node): (usize, &Id)| {
            let may_be = |other: usize| !self.is_transitive || lengths[other] == lengths[place];
            let is_below = |other: usize| may_be(other) && self.above[other].contains(node);
            self.above[place]
                .filter(|other| other != node && self.place(other).is_some_and(is_below))
        };
        self.equivalents = self.nodes.par_iter().enumerate().map(equivalents).collect();
        let rows = self.above.par_iter_mut().zip(&self.nodes).zip(&self.equivalents);
        rows.for_each(|((row, &node), equivalents)| {
            row.subtract(&IdSet::of(node));
            row.subtract(equivalents);
        });
    }

    fn find_parents(&mut self, dictionary: &Dictionary) {
        // Of two IRIs in a transitive hierarchy, the lower has more above it.
        let depth = |(&node, row): (&Id, &IdSet)| {
            if dictionary.kind(node).is_iri() { row.len() as u32 } else { 0 }
        };
        let depths: Vec<u32> = self.nodes.par_iter().zip(&self.above).map(depth).collect();
        let parents = |above: &IdSet| {
            let mut parents = above.clone();
            if !self.is_transitive {
                parents.subtract(&self.above_any(above, dictionary));
                return parents;
            }
            let with_depth = |node| self.place(node).map(|place| (depths[place], place, node));
            // The lowest hides nearly all the others, so a chain takes one subtraction a class.
            let mut lowest = None;
            above.for_each(|node| lowest = lowest.max(with_depth(node)));
            let Some((1.., place, _)) = lowest else { return parents };
            parents.subtract(&self.above[place]);
            if parents.len() > 1 {
                let mut rest = Vec::from_iter(parents.iter().filter_map(with_depth));
                rest.sort_unstable_by_key(|&candidate| Reverse(candidate));
                for (depth, place, node) in rest.into_iter().skip(1) {
                    if depth > 0 && parents.contains(node) {
                        parents.subtract(&self.above[place]);
                    }
                }
            }
            // Subtracting keeps the set's memory, so this copies it into no more than it needs.
            parents.filter(|_| true)
        };
        self.parents = self.above.par_iter().map(parents).collect();
    }

    /// All that is strictly above one of the IRIs among `nodes`.
    fn above_any(&self, nodes: &IdSet, dictionary: &Dictionary) -> IdSet {
        let iris = nodes.iter().filter(|&node| dictionary.kind(node).is_iri());
        IdSet::union_of(iris.filter_map(|node| Some(&self.above[self.place(node)?])))
    }

    /// For each node, what it is below with an IRI strictly between.
    fn into_distant(mut self, dictionary: &Dictionary) -> RowTable {
        if !self.is_transitive {
            let distant = self.above.par_iter().map(|it| self.above_any(it, dictionary)).collect();
            return RowTable::new(self.nodes, distant);
        }
        self.above
            .par_iter_mut()
            .zip(&self.parents)
            .for_each(|(row, parents)| row.subtract(parents));
        RowTable::new(self.nodes, self.above)
    }

    /// The instances of each class.
    pub fn instances(&self, closed: Closed<'_>) -> Vec<IdSet> {
        rows_of(&closed.tables(TYPE), &self.nodes)
    }

    /// For each class, the `instances` of the IRIs that are strictly below it.
    pub fn instances_below(&self, closed: Closed<'_>, instances: &[IdSet]) -> Vec<IdSet> {
        // Under these rules a class has the instances of all below it, so its children are enough.
        let is_inherited = closed.has_rule("rdfs9") && closed.has_rule("rdfs11");
        let higher = if is_inherited { &self.parents } else { &self.above };
        let has_instances = |&place: &usize| {
            !instances[place].is_empty() && closed.dictionary.kind(self.nodes[place]).is_iri()
        };
        let links = |place: usize| {
            higher[place].iter().filter_map(move |it| Some((self.place(it)?, place)))
        };
        let mut links: Vec<_> = (0..self.nodes.len())
            .into_par_iter()
            .filter(has_instances)
            .flat_map_iter(links)
            .collect();
        links.par_sort_unstable();
        let below = |place| {
            let links = &links[links.partition_point(|link| link.0 < place)..];
            let lower = links.iter().take_while(|link| link.0 == place);
            IdSet::union_of(lower.map(|link| &instances[link.1]))
        };
        (0..self.nodes.len()).into_par_iter().map(below).collect()
    }
}

/// A set that includes the objects of these subjects. A table keeps the set of all its objects, so
/// if the subjects have most of its triples, that set is the quicker answer.
fn objects_of_at_least(table: Table<'_>, subjects: &IdSet) -> IdSet {
    let is_most = 2 * subjects.len() * table.objects_per_subject() >= table.triple_count();
    if is_most { table.objects() } else { table.objects_of_any(subjects) }
}

fn rows_of(tables: &[Table<'_>], keys: &[Id]) -> Vec<IdSet> {
    keys.par_chunks(1 << 12).flat_map_iter(|keys| Table::rows_of(tables, keys)).collect()
}

/// A table from id to place. It is empty if the nodes are so sparse among the ids that a binary
/// search in them is cheaper.
fn places_of(nodes: &[Id]) -> Vec<u32> {
    let end = nodes.last().map_or(0, |&last| last as usize + 1);
    if end > 64 * nodes.len() {
        return Vec::new();
    }
    let mut places = vec![NO_PLACE; end];
    for (place, &node) in (0..).zip(nodes) {
        places[node as usize] = place;
    }
    places
}
