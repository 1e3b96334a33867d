use proptest::prelude::*;
use rdfs_reasoner::oxrdf::Term;
use rdfs_reasoner::{Closure, Proof, Rules};

use crate::naive::{self, Graph, to_turtle};
use crate::strategies::{rules, tangle};
use crate::support::*;

fn explain(closure: &Closure, triple: &str) -> Option<Proof> {
    closure.explain(&closure.parse_triple(triple).unwrap())
}

/// As [`naive`] writes it.
fn short(term: &Term) -> String {
    let names = [("urn:x:", ""), (RDF, "rdf"), (RDFS, "rdfs"), (XSD, "xsd")];
    names.into_iter().fold(term.to_string(), |text, (namespace, name)| {
        let mut parts = text.split(&format!("<{namespace}")).map(String::from).collect::<Vec<_>>();
        parts[1..]
            .iter_mut()
            .for_each(|part| *part = format!("{name}:{}", part.replacen('>', "", 1)));
        parts.concat()
    })
}

fn check_proof(
    proof: &Proof,
    goal: &naive::Triple,
    graph: &Graph,
    rules: Rules,
) -> Result<(), TestCaseError> {
    let triples =
        Vec::from_iter(proof.steps().iter().map(|step| step.triple().each_ref().map(short)));
    prop_assert_eq!(triples.last(), Some(goal));
    for (at, step) in proof.steps().iter().enumerate() {
        prop_assert!(step.premises().iter().all(|&premise| premise < at));
        prop_assert!(
            at + 1 == triples.len() || proof.steps().iter().any(|it| it.premises().contains(&at))
        );
        let premises =
            Graph::from_iter(step.premises().iter().map(|&premise| triples[premise].clone()));
        let allowed = match step.rule() {
            "asserted" => graph.clone(),
            rule if premises.is_empty() => naive::given(graph, rule.parse().unwrap()),
            rule => naive::consequences(&premises, rule.parse().unwrap()),
        };
        prop_assert!(allowed.contains(&triples[at]), "step {} of\n{}", at, proof);
        prop_assert!(
            step.rule() == "asserted"
                || rules.to_string().split(',').any(|rule| rule == step.rule())
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_triple_of_a_closure_has_a_proof_that_checks(graph in tangle(), rules in rules()) {
        let closure = closure(&to_turtle(&graph), &rules.to_string());
        for triple in closure.iter() {
            let goal = [triple.subject.clone().into(), triple.predicate.clone().into(), triple.object.clone()].each_ref().map(short);
            let proof = closure.explain(&triple);
            prop_assert!(proof.is_some(), "{}", triple);
            check_proof(&proof.unwrap(), &goal, &graph, rules)?;
        }
    }
}

#[test]
fn a_long_proof_has_a_step_for_each_link_and_stays_narrow() {
    let chain: String =
        (0..2000).map(|n| format!(":C{n} rdfs:subClassOf :C{} .\n", n + 1)).collect();
    let closure = closure(&(chain + ":x a :C0 ."), "rhodf");
    for (goal, steps) in [(":C0 rdfs:subClassOf :C2000", 3999), (":x a :C2000", 4001)] {
        let proof = explain(&closure, goal).unwrap();
        assert_eq!(proof.steps().len(), steps);
        assert!(proof.to_string().lines().all(|line| line.chars().count() < 100));
    }
}

#[test]
fn a_triple_that_matches_both_premises_is_listed_for_each() {
    let closure = closure("rdfs:domain rdfs:domain :C .", "rhodf");
    let proof = explain(&closure, "rdfs:domain a :C").unwrap();
    assert_eq!(proof.steps()[1].premises(), [0, 0]);
}

#[test]
fn the_inputs_own_schema_is_preferred_to_the_axioms() {
    let closure = closure(
        ":x rdf:first 1 ; :p 2 . :p rdfs:domain :Queue . :Queue rdfs:subClassOf rdf:List .",
        "full",
    );
    assert!(
        explain(&closure, ":x a rdf:List")
            .unwrap()
            .steps()
            .iter()
            .all(|step| step.rule() != "axioms")
    );
    assert!(explain(&closure, ":p a rdf:List .").is_none());
}

#[test]
fn a_term_that_cannot_be_read_is_an_error_that_says_why() {
    let closure = closure("_:n :p 'a b' .", "none");
    assert!(explain(&closure, "_:n :p \"a b\"^^xsd:string").is_some());
    for (text, says) in [
        (":a foaf:knows :b", "`foaf:` is not declared"),
        (":a :b", "one triple"),
        (":a :b :c, :d", "more than"),
        ("[] :b :c", "label"),
    ] {
        assert_says(&closure.parse_triple(text).unwrap_err(), &[text, says]);
    }
}
