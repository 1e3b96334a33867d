//! What is read off the table of built-in rules.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::subsequence;
use rdfs_reasoner_store::vocab::*;
use rdfs_reasoner_store::{Dictionary, IdSet, Tables, Triple};

use super::naive::Graph;
use super::support::{Engine, FIRST_TERM, seeded};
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
