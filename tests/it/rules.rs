use rdfs_reasoner::{Rules, WriteOptions};

use crate::support::{Lines, assert_says, closure, lines, written};

fn inferred(trig: &str, rules: &str) -> Lines {
    written(&closure(trig, rules), &WriteOptions::new().inferred_only(true))
}

#[test]
fn each_rule_alone_gives_just_its_conclusion() {
    let member = |n| {
        format!(
            "rdf:_{n} a rdf:Property, rdfs:ContainerMembershipProperty; rdfs:domain rdfs:Resource; rdfs:range rdfs:Resource ."
        )
    };
    for (rule, premises, conclusion) in [
        ("containers", ":x :p rdf:_5, rdf:_0, rdf:_05 .", &*(member(1) + &member(5))),
        ("rdfD2", ":x :p :y .", ":p a rdf:Property . rdf:type a rdf:Property ."),
        ("rdfs1", "", "xsd:string a rdfs:Datatype . rdf:langString a rdfs:Datatype ."),
        ("rdfs2", ":p rdfs:domain :C . :x :p :y .", ":x a :C ."),
        ("rdfs3", ":p rdfs:range :C . :x :p :y, 1 .", ":y a :C ."),
        ("rdfs4a", ":x :p :y .", ":x a rdfs:Resource ."),
        ("rdfs4b", ":x :p :y .", ":y a rdfs:Resource . rdfs:Resource a rdfs:Resource ."),
        (
            "rdfs5",
            ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r .",
            ":p rdfs:subPropertyOf :r .",
        ),
        ("rdfs6", ":p a rdf:Property .", ":p rdfs:subPropertyOf :p ."),
        (
            "rdfs7",
            ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r . :x :p :y .",
            ":x :q :y; :r :y .",
        ),
        ("rdfs8", ":C a rdfs:Class .", ":C rdfs:subClassOf rdfs:Resource ."),
        ("rdfs9", ":C rdfs:subClassOf :D . :D rdfs:subClassOf :E . :x a :C .", ":x a :D, :E ."),
        ("rdfs10", ":C a rdfs:Class .", ":C rdfs:subClassOf :C ."),
        (
            "rdfs11",
            ":C rdfs:subClassOf :D . :D rdfs:subClassOf :C .",
            ":C rdfs:subClassOf :C . :D rdfs:subClassOf :D .",
        ),
        (
            "rdfs12",
            ":p a rdfs:ContainerMembershipProperty .",
            ":p rdfs:subPropertyOf rdfs:member .",
        ),
        ("rdfs13", ":d a rdfs:Datatype .", ":d rdfs:subClassOf rdfs:Literal ."),
        // The conclusions of these two cannot be written, so rdfs4b shows them.
        (
            "GrdfD1,rdfs4b",
            ":x :p 'a'@en, 1 .",
            "rdf:langString a rdfs:Resource . rdfs:Resource a rdfs:Resource .",
        ),
        (
            "rdfs14,rdfs4b",
            ":x :p <<( :a :b 1 )>> .",
            "rdfs:Proposition a rdfs:Resource . rdfs:Resource a rdfs:Resource .",
        ),
    ] {
        assert_eq!(inferred(premises, rule), lines(conclusion), "{rule}");
    }
}

#[test]
fn the_axioms_of_rdf_12_come_with_its_terms() {
    assert_eq!(inferred(":x :p 'a'@ar--rtl .", "axioms").len(), 46);
    for uses in [":x :p <<( :a :b :c )>> .", ":x rdf:reifies :y .", ":x a rdfs:Proposition ."] {
        assert_eq!(inferred(uses, "axioms").len(), 50, "{uses}");
    }
}

#[test]
fn conclusions_pass_through_generalized_triples() {
    for (premises, conclusion) in [
        (":p rdfs:subPropertyOf _:q . _:q rdfs:domain :C . :x :p :y .", ":x a :C ."),
        (":p rdfs:range rdfs:Datatype . :x :p 'a' . :y a 'a' .", ":y a rdfs:Literal ."),
    ] {
        assert!(inferred(premises, "full").is_superset(&lines(conclusion)), "{premises}");
    }
}

#[test]
fn a_triple_term_is_not_asserted() {
    let all =
        inferred(":p rdfs:domain :C . :r rdf:reifies <<( :a :p <<( :b rdf:_5 :c )>> )>> .", "full");
    assert!(
        all.is_superset(&lines(":a a rdfs:Resource . rdf:_5 rdfs:subPropertyOf rdfs:member ."))
    );
    assert!(all.is_disjoint(&lines(":a a :C . :b rdf:_5 :c; rdfs:member :c .")));
}

#[test]
fn a_hierarchy_may_be_deeper_than_the_call_stack() {
    // A cycle, so that its classes share one bitmap.
    let classes = 20_000;
    let cycle: String = (0..classes)
        .map(|n| format!(":C{n} rdfs:subClassOf :C{} .\n", (n + 1) % classes))
        .collect();
    assert_eq!(closure(&cycle, "rhodf").len(), classes * classes);
}

#[test]
fn rule_lists_are_read_from_left_to_right() {
    assert_eq!(
        "rdfs2, full,-rhodf,rdfs2,-full,rdfs3".parse::<Rules>().unwrap().to_string(),
        "rdfs3"
    );
    assert_says(&"full,rdfs99".parse::<Rules>().unwrap_err(), &["rdfs99", "rhodf"]);
    assert_says(&"-rdfs3".parse::<Rules>().unwrap_err(), &["full,-rdfs3"]);
}
