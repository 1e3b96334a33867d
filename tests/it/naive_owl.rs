//! A second OWL 2 RL, as plain as can be, written from the W3C's tables and not from the engine's.
//! Every list is spelled out in each of its readings, and every rule runs until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Lines, lines};

/// A term is a word of Turtle. A variable starts with `?`.
pub type Triple = [&'static str; 3];
pub type Graph = BTreeSet<Triple>;
type Binding = BTreeMap<&'static str, &'static str>;

pub const OWL: &str = "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n";
const SAME: &str = "owl:sameAs";

/// `?m` and `?n` must be different terms, and neither `?old` nor `?new` may be a literal.
const TABLE: &str = "
rdfs2 ?p rdfs:domain ?c, ?x ?p ?y | ?x a ?c
rdfs3 ?p rdfs:range ?c, ?x ?p ?y | ?y a ?c
rdfs5 ?p rdfs:subPropertyOf ?q, ?q rdfs:subPropertyOf ?r | ?p rdfs:subPropertyOf ?r
rdfs7 ?p rdfs:subPropertyOf ?q, ?x ?p ?y | ?x ?q ?y
rdfs9 ?c rdfs:subClassOf ?d, ?x a ?c | ?x a ?d
rdfs11 ?c rdfs:subClassOf ?d, ?d rdfs:subClassOf ?e | ?c rdfs:subClassOf ?e
eq-ref ?s ?p ?o | ?s owl:sameAs ?s, ?p owl:sameAs ?p, ?o owl:sameAs ?o
eq-sym ?x owl:sameAs ?y | ?y owl:sameAs ?x
eq-trans ?x owl:sameAs ?y, ?y owl:sameAs ?z | ?x owl:sameAs ?z
eq-rep-s ?old owl:sameAs ?new, ?old ?p ?o | ?new ?p ?o
eq-rep-p ?old owl:sameAs ?new, ?s ?old ?o | ?s ?new ?o
eq-rep-o ?old owl:sameAs ?new, ?s ?p ?old | ?s ?p ?new
prp-fp ?p a owl:FunctionalProperty, ?x ?p ?m, ?x ?p ?n | ?m owl:sameAs ?n
prp-ifp ?p a owl:InverseFunctionalProperty, ?m ?p ?y, ?n ?p ?y | ?m owl:sameAs ?n
prp-symp ?p a owl:SymmetricProperty, ?x ?p ?y | ?y ?p ?x
prp-trp ?p a owl:TransitiveProperty, ?x ?p ?y, ?y ?p ?z | ?x ?p ?z
prp-eqp1 ?p owl:equivalentProperty ?q, ?x ?p ?y | ?x ?q ?y
prp-eqp2 ?p owl:equivalentProperty ?q, ?x ?q ?y | ?x ?p ?y
prp-inv1 ?p owl:inverseOf ?q, ?x ?p ?y | ?y ?q ?x
prp-inv2 ?p owl:inverseOf ?q, ?x ?q ?y | ?y ?p ?x
cls-thing | owl:Thing a owl:Class
cls-nothing1 | owl:Nothing a owl:Class
cls-svf1 ?x owl:someValuesFrom ?y, ?x owl:onProperty ?p, ?u ?p ?v, ?v a ?y | ?u a ?x
cls-svf2 ?x owl:someValuesFrom owl:Thing, ?x owl:onProperty ?p, ?u ?p ?v | ?u a ?x
cls-avf ?x owl:allValuesFrom ?y, ?x owl:onProperty ?p, ?u a ?x, ?u ?p ?v | ?v a ?y
cls-hv1 ?x owl:hasValue ?y, ?x owl:onProperty ?p, ?u a ?x | ?u ?p ?y
cls-hv2 ?x owl:hasValue ?y, ?x owl:onProperty ?p, ?u ?p ?y | ?u a ?x
cls-maxc2 ?x owl:maxCardinality 1, ?x owl:onProperty ?p, ?u a ?x, ?u ?p ?m, ?u ?p ?n | ?m owl:sameAs ?n
cls-maxqc3 ?x owl:maxQualifiedCardinality 1, ?x owl:onProperty ?p, ?x owl:onClass ?c, ?u a ?x, ?u ?p ?m, ?m a ?c, ?u ?p ?n, ?n a ?c | ?m owl:sameAs ?n
cls-maxqc4 ?x owl:maxQualifiedCardinality 1, ?x owl:onProperty ?p, ?x owl:onClass owl:Thing, ?u a ?x, ?u ?p ?m, ?u ?p ?n | ?m owl:sameAs ?n
cax-eqc1 ?c owl:equivalentClass ?d, ?x a ?c | ?x a ?d
cax-eqc2 ?c owl:equivalentClass ?d, ?x a ?d | ?x a ?c
scm-cls ?c a owl:Class | ?c rdfs:subClassOf ?c, ?c owl:equivalentClass ?c, ?c rdfs:subClassOf owl:Thing, owl:Nothing rdfs:subClassOf ?c
scm-eqc1 ?c owl:equivalentClass ?d | ?c rdfs:subClassOf ?d, ?d rdfs:subClassOf ?c
scm-eqc2 ?c rdfs:subClassOf ?d, ?d rdfs:subClassOf ?c | ?c owl:equivalentClass ?d
scm-op ?p a owl:ObjectProperty | ?p rdfs:subPropertyOf ?p, ?p owl:equivalentProperty ?p
scm-dp ?p a owl:DatatypeProperty | ?p rdfs:subPropertyOf ?p, ?p owl:equivalentProperty ?p
scm-eqp1 ?p owl:equivalentProperty ?q | ?p rdfs:subPropertyOf ?q, ?q rdfs:subPropertyOf ?p
scm-eqp2 ?p rdfs:subPropertyOf ?q, ?q rdfs:subPropertyOf ?p | ?p owl:equivalentProperty ?q
scm-dom1 ?p rdfs:domain ?c, ?c rdfs:subClassOf ?d | ?p rdfs:domain ?d
scm-dom2 ?q rdfs:domain ?c, ?p rdfs:subPropertyOf ?q | ?p rdfs:domain ?c
scm-rng1 ?p rdfs:range ?c, ?c rdfs:subClassOf ?d | ?p rdfs:range ?d
scm-rng2 ?q rdfs:range ?c, ?p rdfs:subPropertyOf ?q | ?p rdfs:range ?c
scm-hv ?c owl:hasValue ?i, ?c owl:onProperty ?p, ?d owl:hasValue ?i, ?d owl:onProperty ?q, ?p rdfs:subPropertyOf ?q | ?c rdfs:subClassOf ?d
scm-svf1 ?c owl:someValuesFrom ?y, ?c owl:onProperty ?p, ?d owl:someValuesFrom ?z, ?d owl:onProperty ?p, ?y rdfs:subClassOf ?z | ?c rdfs:subClassOf ?d
scm-svf2 ?c owl:someValuesFrom ?y, ?c owl:onProperty ?p, ?d owl:someValuesFrom ?y, ?d owl:onProperty ?q, ?p rdfs:subPropertyOf ?q | ?c rdfs:subClassOf ?d
scm-avf1 ?c owl:allValuesFrom ?y, ?c owl:onProperty ?p, ?d owl:allValuesFrom ?z, ?d owl:onProperty ?p, ?y rdfs:subClassOf ?z | ?c rdfs:subClassOf ?d
scm-avf2 ?c owl:allValuesFrom ?y, ?c owl:onProperty ?p, ?d owl:allValuesFrom ?y, ?d owl:onProperty ?q, ?p rdfs:subPropertyOf ?q | ?d rdfs:subClassOf ?c";

const OVER_LISTS: [&str; 8] =
    ["prp-spo2", "prp-key", "cls-int1", "cls-int2", "cls-uni", "cls-oo", "scm-int", "scm-uni"];

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: &'static str,
    pub body: Vec<Triple>,
    pub head: Vec<Triple>,
}

/// Triples with commas between them.
fn triples(text: &'static str) -> Vec<Triple> {
    let words = text.split(',').map(|triple| Vec::from_iter(triple.split_whitespace()));
    words.filter_map(|words| words.try_into().ok()).collect()
}

fn fixed_rules() -> impl Iterator<Item = Rule> {
    TABLE.trim().lines().map(|line| {
        let (name, rule) = line.split_once(' ').unwrap();
        let (body, head) = rule.split_once('|').unwrap();
        Rule { name, body: triples(body), head: triples(head) }
    })
}

/// The names of the rules that this knows.
pub fn names() -> Vec<&'static str> {
    fixed_rules().map(|rule| rule.name).chain(OVER_LISTS).collect()
}

fn readings(graph: &Graph, cell: &'static str, seen: &[&str]) -> Vec<Vec<&'static str>> {
    if cell == "rdf:nil" {
        return vec![Vec::new()];
    }
    let objects = |p| graph.iter().filter(move |t| t[..2] == [cell, p] && !seen.contains(&cell));
    let tails = objects("rdf:rest").flat_map(|t| readings(graph, t[2], &[seen, &[cell]].concat()));
    tails
        .flat_map(|tail| objects("rdf:first").map(move |t| [&[t[2]], &tail[..]].concat()))
        .collect()
}

fn reachable(graph: &Graph, start: &'static str) -> BTreeSet<&'static str> {
    let has_item = |cell| graph.iter().any(|t| t[..2] == [cell, "rdf:first"]);
    let mut cells = BTreeSet::from([start]);
    while let Some(link) = graph.iter().find(|t| {
        t[1] == "rdf:rest" && cells.contains(t[0]) && has_item(t[0]) && !cells.contains(t[2])
    }) {
        cells.insert(link[2]);
    }
    cells
}

/// The items of the cells that lie between the start and `rdf:nil`.
fn members(graph: &Graph, list: &'static str) -> Vec<&'static str> {
    let mut cells = reachable(graph, list);
    cells.retain(|cell| reachable(graph, cell).contains("rdf:nil"));
    graph.iter().filter(|t| t[1] == "rdf:first" && cells.contains(t[0])).map(|t| t[2]).collect()
}

fn rules_over_lists(graph: &Graph) -> Vec<Rule> {
    const V: [&str; 8] = ["?0", "?1", "?2", "?3", "?4", "?5", "?6", "?7"];
    let mut rules = Vec::new();
    for &[c, predicate, list] in graph.iter().filter(|t| t[1].starts_with("owl:") && t[1] != SAME) {
        for item in members(graph, list) {
            let mut add = |name, body, head| rules.push(Rule { name, body, head: vec![head] });
            match predicate {
                "owl:intersectionOf" => {
                    add("cls-int2", vec![["?x", "a", c]], ["?x", "a", item]);
                    add("scm-int", vec![], [c, "rdfs:subClassOf", item]);
                }
                "owl:unionOf" => {
                    add("cls-uni", vec![["?x", "a", item]], ["?x", "a", c]);
                    add("scm-uni", vec![], [item, "rdfs:subClassOf", c]);
                }
                "owl:oneOf" => add("cls-oo", vec![], [item, "a", c]),
                _ => {}
            }
        }
        for items in readings(graph, list, &[]).into_iter().filter(|items| !items.is_empty()) {
            let each = |atom: &dyn Fn(usize, &'static str) -> Triple| {
                Vec::from_iter(items.iter().enumerate().map(|(at, item)| atom(at, item)))
            };
            let mut add = |name, body, head| rules.push(Rule { name, body, head });
            match predicate {
                "owl:propertyChainAxiom" => {
                    add(
                        "prp-spo2",
                        each(&|i, p| [V[i], p, V[i + 1]]),
                        vec![[V[0], c, V[items.len()]]],
                    );
                }
                "owl:hasKey" => {
                    let keys = ["?m", "?n"]
                        .map(|x| [vec![[x, "a", c]], each(&|i, p| [x, p, V[i]])].concat());
                    add("prp-key", keys.concat(), vec![["?m", SAME, "?n"]]);
                }
                "owl:intersectionOf" => {
                    add("cls-int1", each(&|_, d| ["?x", "a", d]), vec![["?x", "a", c]]);
                }
                _ => {}
            }
        }
    }
    rules
}

fn matches(body: &[Triple], graph: &Graph) -> Vec<Binding> {
    let mut bindings = vec![Binding::new()];
    for premise in body {
        let candidates = Vec::from_iter(
            graph.iter().filter(|t| premise[1].starts_with('?') || t[1] == premise[1]),
        );
        let extend = |binding: &Binding, triple: &Triple| {
            let value = |word: &'static str| {
                if word.starts_with('?') { binding.get(word).copied() } else { Some(word) }
            };
            if (0..3).any(|at| value(premise[at]).is_some_and(|it| it != triple[at])) {
                return None;
            }
            let mut binding = binding.clone();
            let mut variables =
                premise.iter().zip(triple).filter(|(word, _)| word.starts_with('?'));
            variables
                .all(|(word, term)| binding.entry(word).or_insert(term) == term)
                .then_some(binding)
        };
        bindings = bindings
            .iter()
            .flat_map(|it| candidates.iter().filter_map(|t| extend(it, t)))
            .collect();
    }
    let is_literal = |term: Option<&&str>| term.is_some_and(|it| !it.contains(':') && *it != "a");
    bindings.retain(|it| !is_literal(it.get("?old")) && !is_literal(it.get("?new")));
    bindings.retain(|it| !it.contains_key("?m") || it["?m"] != it["?n"]);
    bindings
}

/// What one use of the named rules gives. `own` rules count by their names too.
pub fn consequences(graph: &Graph, names: &[&str], own: &[Rule]) -> Graph {
    let mut found = Graph::new();
    let rules = fixed_rules().chain(rules_over_lists(graph)).chain(own.iter().cloned());
    for rule in rules.filter(|rule| names.contains(&rule.name)) {
        for binding in matches(&rule.body, graph) {
            let value = |word| binding.get(word).copied().unwrap_or(word);
            found.extend(rule.head.iter().map(|atom| atom.map(value)));
        }
    }
    found
}

/// The triples that RDF can state.
pub fn closure(graph: &Graph, names: &[&str], own: &[Rule]) -> Graph {
    let mut known = graph.clone();
    loop {
        let more = consequences(&known, names, own);
        if more.is_subset(&known) {
            known.retain(|triple| triple[..2].iter().all(|it| it.contains(':') || *it == "a"));
            return known;
        }
        known.extend(more);
    }
}

pub fn to_turtle<'a>(graph: impl IntoIterator<Item = &'a Triple>) -> String {
    let line = |triple: &Triple| {
        triple.map(|it| if it == "a" { "rdf:type" } else { it }).join(" ") + " .\n"
    };
    OWL.to_owned() + &String::from_iter(graph.into_iter().map(line))
}

pub fn to_lines(graph: &Graph) -> Lines {
    lines(&to_turtle(graph))
}

/// Axioms of each kind over a few names, so that the rules feed each other. The lists share cells,
/// so many of them branch, or have a cycle.
pub fn ontologies() -> impl Strategy<Value = Graph> {
    let class = || select(&[":A", ":B", ":C", ":D"][..]);
    let property = || prop_oneof![30 => select(&[":p", ":q", ":r"][..]), 1 => select(&["a", SAME, "rdf:first"][..])];
    let thing =
        || prop_oneof![20 => select(&[":w", ":x", ":y", ":z"][..]), 1 => class(), 1 => property()];
    let one = |s: BoxedStrategy<_>, p: &'static [&str], o: BoxedStrategy<_>| {
        (s, select(p), o).prop_map(|triple| vec![Triple::from(triple)])
    };
    let kinds = &[
        "owl:SymmetricProperty",
        "owl:TransitiveProperty",
        "owl:FunctionalProperty",
        "owl:InverseFunctionalProperty",
        "owl:ObjectProperty",
    ][..];
    let filler = || prop_oneof![3 => class(), 1 => Just("owl:Thing")];
    let restriction = prop_oneof![
        3 => (select(&["owl:someValuesFrom", "owl:allValuesFrom"][..]), filler()).prop_map(|it| vec![it]),
        1 => thing().prop_map(|value| vec![("owl:hasValue", value)]),
        1 => Just(vec![("owl:maxCardinality", "1")]),
        1 => filler().prop_map(|class| vec![("owl:maxQualifiedCardinality", "1"), ("owl:onClass", class)]),
    ];
    let restriction = (class(), property(), restriction).prop_map(|(c, p, more)| {
        Vec::from_iter(more.into_iter().chain([("owl:onProperty", p)]).map(|(p, o)| [c, p, o]))
    });
    let list = |subject: BoxedStrategy<_>, predicates: &'static [&str], item: BoxedStrategy<_>| {
        let cell = select(&[":l0", ":l1", ":l2", ":l3", ":l4", ":l5"][..]);
        (subject, select(predicates), prop::collection::vec((cell, item), 1..4)).prop_map(
            |(s, p, cells)| {
                let rests = cells.iter().skip(1).map(|(cell, _)| *cell).chain(["rdf:nil"]);
                let links = cells.iter().zip(rests).flat_map(|(&(cell, item), rest)| {
                    [[cell, "rdf:first", item], [cell, "rdf:rest", rest]]
                });
                Vec::from_iter(links.chain([[s, p, cells[0].0]]))
            },
        )
    };
    let axiom = prop_oneof![
        3 => one(property().boxed(), &["rdfs:subPropertyOf", "owl:inverseOf", "owl:equivalentProperty"], property().boxed()),
        2 => one(class().boxed(), &["rdfs:subClassOf", "owl:equivalentClass"], class().boxed()),
        1 => one(property().boxed(), &["rdfs:domain", "rdfs:range"], class().boxed()),
        3 => one(property().boxed(), &["a"], select(kinds).boxed()),
        1 => one(thing().boxed(), &[SAME], thing().boxed()),
        4 => restriction,
        2 => list(class().boxed(), &["owl:intersectionOf", "owl:unionOf"], class().boxed()),
        1 => list(class().boxed(), &["owl:oneOf"], thing().boxed()),
        1 => list(class().boxed(), &["owl:hasKey"], property().boxed()),
        1 => list(property().boxed(), &["owl:propertyChainAxiom"], property().boxed()),
        // Two chains of one property, of which the first makes it transitive.
        1 => (property(), property(), property()).prop_map(|(p, q, r)| vec![
            [p, "owl:propertyChainAxiom", ":l0"], [":l0", "rdf:first", p], [":l0", "rdf:rest", ":l1"],
            [":l1", "rdf:first", p], [":l1", "rdf:rest", "rdf:nil"],
            [p, "owl:propertyChainAxiom", ":l2"], [":l2", "rdf:first", q], [":l2", "rdf:rest", ":l3"],
            [":l3", "rdf:first", r], [":l3", "rdf:rest", "rdf:nil"],
        ]),
    ];
    let value = prop_oneof![6 => thing(), 1 => Just("\"v\"")];
    let fact = prop_oneof![
        2 => (thing(), Just("a"), class()).prop_map(Triple::from),
        3 => (thing(), property(), value).prop_map(Triple::from),
    ];
    (prop::collection::vec(axiom, 1..7), prop::collection::vec(fact, 2..10))
        .prop_map(|(axioms, facts)| axioms.into_iter().flatten().chain(facts).collect())
}
