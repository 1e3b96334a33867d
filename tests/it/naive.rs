//! A second closure, as plain as can be: every rule on every triple, until nothing changes.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use rdfs_reasoner::Rules;

use crate::support::{Lines, quads};

/// Terms in Turtle, with the prefixes of [`crate::support::turtle`].
pub type Triple = [String; 3];
pub type Graph = BTreeSet<Triple>;

const TYPE: &str = "rdf:type";
const SC: &str = "rdfs:subClassOf";
const SP: &str = "rdfs:subPropertyOf";
const RESOURCE: &str = "rdfs:Resource";

pub fn triple(terms: [&str; 3]) -> Triple {
    terms.map(String::from)
}

pub fn to_turtle<'a>(graph: impl IntoIterator<Item = &'a Triple>) -> String {
    graph.into_iter().map(|triple| triple.join(" ") + " .\n").collect()
}

pub fn to_lines(graph: &Graph) -> Lines {
    crate::support::lines(&to_turtle(graph))
}

fn axioms(turtle: &str) -> Graph {
    let short = |term: String| {
        let name = term.trim_end_matches('>').rsplit('#').next().unwrap();
        format!("{}:{name}", if term.contains("rdf-schema") { "rdfs" } else { "rdf" })
    };
    let terms = |quad: rdfs_reasoner::oxrdf::Quad| {
        [quad.subject.to_string(), quad.predicate.to_string(), quad.object.to_string()]
    };
    quads(turtle).into_iter().map(|quad| terms(quad).map(short)).collect()
}

/// The triple inside a triple term, which has single spaces and none inside an atom.
fn inside(term: &str) -> Option<Triple> {
    let mut parts = term.strip_prefix("<<( ")?.strip_suffix(" )>>")?.splitn(3, ' ');
    Some(triple([parts.next()?, parts.next()?, parts.next()?]))
}

fn quoted(graph: &Graph) -> Graph {
    graph.iter().flat_map(|t| std::iter::successors(inside(&t[2]), |t| inside(&t[2]))).collect()
}

struct Derived(BTreeSet<String>, Graph);

impl Derived {
    fn new(rules: Rules) -> Self {
        Self(rules.to_string().split(',').map(String::from).collect(), Graph::new())
    }

    fn add(&mut self, rule: &str, holds: bool, terms: [&str; 3]) {
        if holds && self.0.contains(rule) {
            self.1.insert(triple(terms));
        }
    }
}

/// What holds with no premise.
pub fn given(graph: &Graph, rules: Rules) -> Graph {
    static RDF_11: LazyLock<Graph> = LazyLock::new(|| {
        axioms(concat!(include_str!("../../vocab/rdf.ttl"), include_str!("../../vocab/rdfs.ttl")))
    });
    static RDF_12: LazyLock<Graph> =
        LazyLock::new(|| axioms(include_str!("../../vocab/rdf12.ttl")));
    let (mut out, quoted) = (Derived::new(rules), quoted(graph));
    let terms = || graph.iter().chain(&quoted).flatten().map(String::as_str);
    let is_12 = !quoted.is_empty()
        || terms().any(|term| matches!(term, "rdf:reifies" | "rdfs:Proposition"));
    for [s, p, o] in RDF_11.iter().chain(RDF_12.iter().filter(|_| is_12)) {
        out.add("axioms", true, [s, p, o]);
    }
    for term in terms().chain(["rdf:_1"]) {
        let is_member = term.starts_with("rdf:_") && !term.starts_with("rdf:_0");
        out.add("containers", is_member, [term, TYPE, "rdf:Property"]);
        out.add("containers", is_member, [term, TYPE, "rdfs:ContainerMembershipProperty"]);
        out.add("containers", is_member, [term, "rdfs:domain", RESOURCE]);
        out.add("containers", is_member, [term, "rdfs:range", RESOURCE]);
        out.add(
            "rdfs1",
            term.ends_with("--rtl") || term == "rdf:dirLangString",
            ["rdf:dirLangString", TYPE, "rdfs:Datatype"],
        );
    }
    out.add("rdfs1", true, ["xsd:string", TYPE, "rdfs:Datatype"]);
    out.add("rdfs1", true, ["rdf:langString", TYPE, "rdfs:Datatype"]);
    out.1
}

fn from_occurring([s, p, o]: &Triple, out: &mut Derived) {
    out.add("rdfD2", true, [p, TYPE, "rdf:Property"]);
    out.add("rdfs4a", true, [s, TYPE, RESOURCE]);
    out.add("rdfs4b", true, [o, TYPE, RESOURCE]);
    out.add("rdfs14", inside(o).is_some(), [o, TYPE, "rdfs:Proposition"]);
    for (end, datatype) in
        [("\"", "xsd:string"), ("@en", "rdf:langString"), ("--rtl", "rdf:dirLangString")]
    {
        out.add("GrdfD1", o.ends_with(end), [o, TYPE, datatype]);
    }
}

fn from_holding([s, p, o]: &Triple, about: &HashMap<&str, Vec<&Triple>>, out: &mut Derived) {
    let is_a = |class| p == TYPE && o == class;
    out.add("rdfs6", is_a("rdf:Property"), [s, SP, s]);
    out.add("rdfs8", is_a("rdfs:Class"), [s, SC, RESOURCE]);
    out.add("rdfs10", is_a("rdfs:Class"), [s, SC, s]);
    out.add("rdfs12", is_a("rdfs:ContainerMembershipProperty"), [s, SP, "rdfs:member"]);
    out.add("rdfs13", is_a("rdfs:Datatype"), [s, SC, "rdfs:Literal"]);
    for [_, link, to] in about.get(&**p).into_iter().flatten() {
        out.add("rdfs2", link == "rdfs:domain", [s, TYPE, to]);
        out.add("rdfs3", link == "rdfs:range", [o, TYPE, to]);
        out.add("rdfs7", link == SP, [s, to, o]);
    }
    for [_, link, to] in about.get(&**o).into_iter().flatten() {
        out.add("rdfs5", p == SP && link == SP, [s, SP, to]);
        out.add("rdfs9", p == TYPE && link == SC, [s, TYPE, to]);
        out.add("rdfs11", p == SC && link == SC, [s, SC, to]);
    }
}

/// What one step of the rules gives.
pub fn consequences(known: &Graph, rules: Rules) -> Graph {
    let (mut out, mut about) = (Derived::new(rules), HashMap::<_, Vec<_>>::new());
    known.iter().for_each(|triple| about.entry(&*triple[0]).or_default().push(triple));
    known.iter().chain(&quoted(known)).for_each(|triple| from_occurring(triple, &mut out));
    known.iter().for_each(|triple| from_holding(triple, &about, &mut out));
    out.1
}

pub fn closure(graph: &Graph, rules: Rules) -> Graph {
    let mut known = graph | &given(graph, rules);
    loop {
        let mut more = consequences(&known, rules);
        if more.is_subset(&known) {
            known.retain(|[s, p, _]| !s.starts_with(['"', '<']) && !p.starts_with(['"', '<', '_']));
            return known;
        }
        known.append(&mut more);
    }
}

/// What is written, by the definitions of the options.
pub fn output(
    data: &Graph,
    schema: Option<&Graph>,
    rules: Rules,
    [inferred_only, skip_trivial, skip_anonymous]: [bool; 3],
) -> Graph {
    let everything = schema.map_or(data.clone(), |schema| data | schema);
    let mut inferred = &closure(&everything, rules) - data;
    if let Some(schema) = schema {
        inferred = &inferred - &closure(schema, rules);
    }
    if skip_trivial {
        inferred = &inferred - &closure(&given(&everything, rules), rules);
        inferred.retain(|[s, p, o]| {
            !([TYPE, SC].contains(&&**p) && o == RESOURCE || [SC, SP].contains(&&**p) && s == o)
        });
    }
    if skip_anonymous {
        inferred.retain(|[_, p, o]| !([TYPE, SC].contains(&&**p) && o.starts_with('_')));
    }
    if inferred_only { inferred } else { &inferred | data }
}
