//! The strict order that `rdfs:subClassOf` or `rdfs:subPropertyOf` gives, and what is direct in it.
//!
//! `c` is *strictly below* `d` if it is a subclass of `d`, and `d` is not one of it. Only IRIs count
//! as lying between two classes, or as a type below another. So an OWL restriction hides nothing.

use std::cmp::Reverse;

use hashbrown::HashMap;
use rayon::prelude::*;
use rdfs_reasoner_store::vocab::{SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use rdfs_reasoner_store::{Builder, Dictionary, Id, IdSet, RowTable, Table, Tables};

use super::logic::Logic;

/// The triples of a closure, or of one graph's. No two layers share a triple.
#[derive(Clone, Copy)]
pub(crate) struct Closed<'a> {
    pub layers: &'a [&'a Tables],
    pub dictionary: &'a Dictionary,
    /// The rules that the triples are closed under, if they are. Without them nothing is assumed.
    pub logic: Option<&'a Logic>,
}

impl<'a> Closed<'a> {
    pub fn tables(self, predicate: Id) -> Vec<Table<'a>> {
        self.layers.iter().filter_map(|layer| layer.table(predicate)).collect()
    }

    fn has_rule(self, name: &str) -> bool {
        self.logic.is_some_and(|logic| logic.has_rule(name))
    }

    /// Triples of types and of the two hierarchies that are not direct. Among them are all such
    /// triples of `parts`, which must be parts of the closure.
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
        let instances = Table::rows_of(&self.tables(TYPE), &classes.nodes);
        let through_subclasses = classes.instances_below(self, &instances);
        triples.add_rows(TYPE, RowTable::new(classes.nodes.clone(), through_subclasses));
        triples.add_rows(SUB_CLASS_OF, RowTable::new(classes.nodes, classes.distant));
        triples.add_rows(SUB_PROPERTY_OF, RowTable::new(properties.nodes, properties.distant));
        triples.build()
    }
}

/// Some classes or properties, and all that are above them. Each has its place in every vector.
pub(crate) struct Hierarchy {
    /// Ascending.
    pub nodes: Vec<Id>,
    places: HashMap<Id, u32>,
    /// What each is strictly below.
    above: Vec<IdSet>,
    /// What each is both below and above, other than itself.
    pub equivalents: Vec<IdSet>,
    /// What each is below with an IRI strictly between.
    distant: Vec<IdSet>,
}

impl Hierarchy {
    pub fn new(closed: Closed<'_>, predicate: Id, mut nodes: IdSet) -> Self {
        let tables = closed.tables(predicate);
        let is_transitive =
            closed.has_rule(if predicate == SUB_CLASS_OF { "rdfs11" } else { "rdfs5" });
        // Without transitivity, to judge a step takes the two that follow it.
        for _ in 0..if is_transitive { 1 } else { 2 } {
            let higher = Vec::from_iter(tables.iter().map(|table| table.objects_of_any(&nodes)));
            nodes.unite(&IdSet::union_of(&higher));
        }
        let nodes = Vec::from_iter(nodes.iter());
        let rows = Table::rows_of(&tables, &nodes);
        let places = HashMap::from_iter(nodes.iter().copied().zip(0..));

        let split = |(&node, row): (&Id, &IdSet)| {
            let is_below =
                |other| places.get(&other).is_some_and(|&at| rows[at as usize].contains(node));
            let equivalents = row.filter(|other| other != node && is_below(other));
            (row.filter(|other| other != node && !equivalents.contains(other)), equivalents)
        };
        let (above, equivalents) = nodes.par_iter().zip(&rows).map(split).unzip();
        let mut hierarchy = Self { nodes, places, above, equivalents, distant: Vec::new() };
        let distant = |above| hierarchy.above_any(above, closed.dictionary, is_transitive);
        hierarchy.distant = hierarchy.above.par_iter().map(distant).collect();
        hierarchy
    }

    pub fn place(&self, node: Id) -> Option<usize> {
        self.places.get(&node).map(|&at| at as usize)
    }

    /// All that is strictly above one of the IRIs among `nodes`.
    fn above_any(&self, nodes: &IdSet, dictionary: &Dictionary, is_transitive: bool) -> IdSet {
        let mut rows = Vec::with_capacity(nodes.len() as usize);
        nodes.for_each(|node| {
            let row = self.place(node).filter(|_| dictionary.kind(node).is_iri());
            rows.extend(row.map(|at| (node, &self.above[at])));
        });
        if !is_transitive {
            return IdSet::union_of(rows.iter().map(|(_, row)| *row));
        }
        // A lower node has the longer row, which holds the rows of all the nodes in it. So a chain
        // takes one union for each class, and not one for each pair.
        let mut above = IdSet::default();
        if let Some((_, lowest)) = rows.iter().max_by_key(|(_, row)| row.len()) {
            above.unite(lowest);
        }
        rows.retain(|(node, _)| !above.contains(*node));
        rows.sort_by_key(|(_, row)| Reverse(row.len()));
        for (node, row) in rows {
            if !above.contains(node) {
                above.unite(row);
            }
        }
        above
    }

    /// What the node at this place is strictly below, with no IRI between.
    pub fn parents(&self, place: usize) -> IdSet {
        let mut parents = self.above[place].clone();
        parents.subtract(&self.distant[place]);
        parents
    }

    /// For each class, the `instances` of the IRIs that are strictly below it.
    pub fn instances_below(&self, closed: Closed<'_>, instances: &[IdSet]) -> Vec<IdSet> {
        // Under these rules a class has the instances of all below it, so its children are enough.
        let is_inherited = closed.has_rule("rdfs9") && closed.has_rule("rdfs11");
        let links = |(place, &class): (usize, &Id)| {
            let higher = match is_inherited {
                _ if instances[place].is_empty() || !closed.dictionary.kind(class).is_iri() => {
                    IdSet::default()
                }
                true => self.parents(place),
                false => self.above[place].clone(),
            };
            Vec::from_iter(higher.iter().filter_map(|it| Some((self.place(it)?, place))))
        };
        let mut links: Vec<_> = self.nodes.par_iter().enumerate().flat_map_iter(links).collect();
        links.par_sort_unstable();
        let below = |place| {
            let links = &links[links.partition_point(|link| link.0 < place)..];
            let lower = links.iter().take_while(|link| link.0 == place);
            IdSet::union_of(lower.map(|link| &instances[link.1]))
        };
        (0..self.nodes.len()).into_par_iter().map(below).collect()
    }
}
