//! Small graphs that use the RDFS vocabulary in every position, as no sane ontology would.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use rdfs_reasoner::Rules;

use crate::naive::{Graph, triple};

const NAMES: &[&str] = &[":a", ":b", ":c", ":d", ":e", ":f"];
const SCHEMA: &[&str] =
    &["rdf:type", "rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:domain", "rdfs:range"];
const PROPERTIES: &[&str] =
    &["rdf:_2", "rdf:_10", "rdf:_01", "rdfs:member", "rdfs:label", "rdf:reifies"];
const CLASSES: &[&str] = &[
    "rdfs:Class",
    "rdf:Property",
    "rdfs:Resource",
    "rdfs:Datatype",
    "rdfs:Literal",
    "rdf:Bag",
    "xsd:string",
    "rdfs:ContainerMembershipProperty",
    "rdfs:Proposition",
    "rdf:dirLangString",
];
const VALUES: &[&str] = &[
    "\"a\"",
    "\"a\"@en",
    "\"7\"^^xsd:integer",
    "\"a\"@ar--rtl",
    "<<( :a :z :b )>>",
    "<<( :y rdf:_7 <<( :b :c \"q\" )>> )>>",
];

fn graphs(anonymous: &'static [&'static str]) -> impl Strategy<Value = Graph> {
    let node = move || prop_oneof![8 => select(NAMES), 2 => select(anonymous), 2 => select(SCHEMA), 1 => select(PROPERTIES), 2 => select(CLASSES)];
    let predicate = prop_oneof![6 => select(SCHEMA), 3 => select(NAMES), 1 => select(PROPERTIES)];
    let object = prop_oneof![10 => node(), 1 => select(VALUES)];
    prop::collection::btree_set(
        (node(), predicate, object).prop_map(|(s, p, o)| triple([s, p, o])),
        0..16,
    )
}

pub fn tangle() -> impl Strategy<Value = Graph> {
    graphs(&["_:m", "_:n"])
}

/// Without blank nodes, so that it means the same in any document.
pub fn ground() -> impl Strategy<Value = Graph> {
    graphs(NAMES)
}

/// Deep hierarchies of classes and properties, with cycles, and data at every level.
pub fn hierarchy() -> impl Strategy<Value = Graph> {
    let name = || select(NAMES);
    let link = (name(), select(&["rdfs:subClassOf", "rdfs:subPropertyOf"][..]), name());
    let data = (0..20, prop_oneof![Just("rdf:type"), name()], name());
    let one = prop_oneof![
        3 => link.prop_map(|(s, p, o)| triple([s, p, o])),
        2 => data.prop_map(|(n, p, o)| triple([&format!(":x{n}"), p, o])),
    ];
    prop::collection::btree_set(one, 4..28)
}

pub fn rules() -> impl Strategy<Value = Rules> {
    let names: Vec<String> = Rules::FULL.to_string().split(',').map(String::from).collect();
    let some = subsequence(names, 1..19).prop_map(|names| names.join(",").parse().unwrap());
    prop_oneof![1 => Just(Rules::FULL), 1 => Just(Rules::RHODF), 2 => some]
}
