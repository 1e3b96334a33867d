//! What is read off the table of built-in rules.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use rdfs_reasoner_store::vocab::*;
use rdfs_reasoner_store::{Dictionary, IdSet, Tables, Triple};

use super::naive::Graph;
use super::support::{Engine, FIRST_TERM, seeded};
use crate::rule::parse_atoms;
use crate::{Evaluator, Prover, RuleSet, Sharing, Stop, Tally, quoted};

/// The vocabulary, then three IRIs, two `rdf:_n`, a blank node, two literals, two triple terms.
fn dictionary() -> Dictionary {
    let mut dictionary = Dictionary::default();
    let (two, three) = (format!("<{RDF}_2>"), format!("<{RDF}_3>"));
    let terms = ["<a:a>", "<a:b>", "<a:c>", &two, &three, "_:n", "\"s\"", "\"s\"@ar--rtl"];
    let [a, b, _, two, .., text] = terms.map(|term| dictionary.intern(term).unwrap());
    let inner = dictionary.intern_triple_term([a, two, text]).unwrap();
    dictionary.intern_triple_term([b, b, inner]).unwrap();
    dictionary
}

fn triples() -> impl Strategy<Value = Vec<(Triple, bool)>> {
    let own = FIRST_TERM;
    let subject = prop_oneof![2 => own..own + 6, 1 => 0..=DIR_LANG_STRING, 1 => 0..own];
    let predicate = prop_oneof![2 => 0..=RANGE, 1 => own..own + 5];
    let object = prop_oneof![2 => own..own + 10, 1 => 0..=DIR_LANG_STRING, 1 => 0..own];
    let triple = (subject, predicate, object).prop_map(Triple::from);
    prop::collection::vec((triple, prop::bool::weighted(0.3)), 1..16)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn what_is_lost_is_what_a_fresh_run_lacks(triples in triples(), off in subsequence(RuleSet::FULL.names(), 0..8)) {
        let (mut dictionary, datatypes) = (dictionary(), IdSet::from_sorted([STRING, LANG_STRING]));
        let rules = off.iter().fold(RuleSet::FULL, |rules, name| rules.without(RuleSet::named(name).unwrap()));
        let program = rules.program(&[], &mut dictionary).unwrap();
        let evaluator = Evaluator::new(&dictionary, &program, &datatypes);
        let derive = |given: &Tables| evaluator.close(&[], given, &mut Tally::default()).unwrap();
        let given = Tables::from_iter(triples.iter().map(|it| it.0));
        let withdrawn = Tables::from_iter(triples.iter().filter(|it| it.1).map(|it| it.0));
        let kept = given.clone().without([&withdrawn]);

        let (derived, quoted) = (derive(&given), quoted(&given, &dictionary));
        let prover = || Prover::new(evaluator, &[&given], &[&derived], &quoted);
        let lost = prover().retract(&withdrawn, u64::MAX).unwrap();
        let expected = Tables::union_of([&given, &derived]).without([&kept, &derive(&kept)]);
        prop_assert_eq!(Graph::from_iter(lost.iter()), Graph::from_iter(expected.iter()));
        prop_assert!(withdrawn.is_empty() || prover().retract(&withdrawn, 1).err() == Some(Stop::OverBudget));
    }
}

/// Triples over the terms that the rules of OWL name, with two lists among them.
fn owl_triples() -> impl Strategy<Value = Vec<([String; 3], bool)>> {
    let words =
        |words: &'static str| select(Vec::from_iter(words.split(' '))).prop_map(String::from);
    let node = move || words("<a> <b> <c> <d>");
    let kinds = words("owl:TransitiveProperty owl:FunctionalProperty owl:SymmetricProperty");
    let links =
        words("owl:sameAs owl:inverseOf owl:onProperty owl:someValuesFrom owl:hasValue a a");
    let of_lists =
        words("owl:intersectionOf owl:unionOf owl:propertyChainAxiom owl:hasKey owl:oneOf");
    let cell = move || words("<k> <l> <m>");
    let triple = prop_oneof![
        5 => (node(), node(), node()),
        5 => (node(), links, node()),
        1 => (node(), words("a"), kinds),
        2 => (node(), of_lists, cell()),
        3 => (cell(), words("rdf:first"), node()),
        3 => (cell(), words("rdf:rest"), words("<l> <m> rdf:nil rdf:nil")),
    ];
    prop::collection::vec((triple.prop_map(<[String; 3]>::from), prop::bool::weighted(0.15)), 4..24)
}

proptest! {
    #![proptest_config(seeded(200))]

    /// An update that reaches far runs the rules afresh, so this gives retraction all the time it
    /// needs.
    #[test]
    fn retraction_and_insertion_hold_under_owl_too(triples in owl_triples()) {
        let mut dictionary = Dictionary::default();
        let program = RuleSet::OWL_RL.program(&[], &mut dictionary).unwrap();
        let mut ids = |words: &[String; 3]| parse_atoms(&words.join(" "), &mut dictionary).unwrap()[0].map(|it| it.value(&[]));
        let given = Tables::from_iter(triples.iter().map(|it| ids(&it.0)));
        let withdrawn = Tables::from_iter(triples.iter().filter(|it| it.1).map(|it| ids(&it.0)));
        let (datatypes, none, tally) = (IdSet::default(), Tables::default(), &mut Tally::default());
        let evaluator = Evaluator::new(&dictionary, &program, &datatypes);

        let whole = evaluator.extend(&[], given.clone(), tally).unwrap();
        let kept = evaluator.extend(&[], given.clone().without([&withdrawn]), tally).unwrap();
        let expected = Graph::from_iter(whole.clone().without([&kept]).iter());
        prop_assert_eq!(&Graph::from_iter(evaluator.extend(&[&kept], withdrawn.clone(), tally).unwrap().iter()), &expected);
        let derived = whole.without([&given]);
        let lost = Prover::new(evaluator, &[&given], &[&derived], &none).retract(&withdrawn, u64::MAX);
        prop_assert_eq!(&Graph::from_iter(lost.unwrap().iter()), &expected);
    }
}

#[test]
fn a_chain_that_makes_a_property_transitive_closes_what_its_other_chains_give() {
    let mut dictionary = Dictionary::default();
    let program = RuleSet::named("prp-spo2").unwrap().program(&[], &mut dictionary).unwrap();
    let mut graph = |text| {
        let atoms = parse_atoms(text, &mut dictionary).unwrap();
        Graph::from_iter(atoms.iter().map(|atom| atom.map(|slot| slot.value(&[]))))
    };
    let given = Tables::from_iter(graph(
        "<p> owl:propertyChainAxiom <pp> . <pp> rdf:first <p> . <pp> rdf:rest <end> .
         <p> owl:propertyChainAxiom <qp> . <qp> rdf:first <q> . <qp> rdf:rest <end> .
         <end> rdf:first <p> . <end> rdf:rest rdf:nil .
         <a> <p> <b> . <b> <q> <c> . <c> <p> <d>",
    ));
    let expected = graph("<b> <p> <d> . <a> <p> <d>");
    let datatypes = IdSet::default();
    let evaluator = Evaluator::new(&dictionary, &program, &datatypes);
    let derived = evaluator.close(&[], &given, &mut Tally::default()).unwrap();
    assert_eq!(Graph::from_iter(derived.iter()), expected);
}

#[test]
fn a_stream_shares_the_schema_triples_that_another_piece_could_use() {
    let [a, b] = [FIRST_TERM, FIRST_TERM + 1];
    let schema =
        [[a, SUB_CLASS_OF, b], [a, SUB_PROPERTY_OF, MEMBER], [a, DOMAIN, b], [a, RANGE, a]];
    let others = [[a, SUB_CLASS_OF, a], [a, SUB_PROPERTY_OF, a], [a, TYPE, b], [a, b, a]];
    let to_the_top = [a, SUB_CLASS_OF, RESOURCE];
    let triples = Tables::from_iter(schema.into_iter().chain(others).chain([to_the_top]));
    let shared = |rules: RuleSet| {
        let mut dictionary = dictionary();
        let program = rules.program(&[], &mut dictionary).unwrap();
        let (dictionary, none) = (Arc::new(dictionary), IdSet::default());
        let evaluator = Evaluator::new(&dictionary, &program, &none);
        let sharing = Sharing::new(&program, &dictionary).unwrap();
        Graph::from_iter(sharing.select(&evaluator, &triples, &[], &none).unwrap())
    };
    assert_eq!(shared(RuleSet::FULL), Graph::from(schema));
    // Without the axioms, another piece cannot tell that every subclass is a class.
    let without_axioms = RuleSet::FULL.without(RuleSet::named("axioms").unwrap());
    assert_eq!(&shared(without_axioms) - &Graph::from(schema), Graph::from([to_the_top]));
    assert_eq!(shared(RuleSet::named("rdfs2").unwrap()), Graph::from([[a, DOMAIN, b]]));
}

#[test]
fn a_rule_that_joins_data_with_data_cannot_be_streamed() {
    let engine = Engine::new(&[("chain", "?x <p> ?y . ?y <q> ?z => ?x <r> ?z")]);
    assert_eq!(Sharing::new(&engine.program, &Arc::new(engine.dictionary)).err(), Some("chain"));
}
