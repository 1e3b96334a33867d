//! One line is all that a new rule needs.

use proptest::prelude::*;
use rdfs_reasoner_store::{Id, Table, Tables};

use super::naive::Graph;
use super::support::{Engine, FIRST_TERM, graphs, seeded};
use crate::{Budget, Evaluator, Stop, Tally};

const THREE_RULES: [(&str, &str); 3] = [
    ("inverse", "?x <p> ?y => ?y <q> ?x"),
    ("transitive", "?x <q> ?y . ?y <q> ?z => ?x <q> ?z"),
    ("chain", "?w <q> ?x . ?x <r> ?y . ?y <s> ?z => ?w <p> ?z"),
];

/// Rules of any shape: recursive, with repeated variables, and with variables for predicates.
fn any_rule() -> impl Strategy<Value = String> {
    let words = |words: &'static [&'static str]| prop::sample::select(words);
    let node = move || prop_oneof![6 => words(&["?x", "?y", "?z"]), 1 => words(&["<A>", "<p>"])];
    let predicate =
        prop_oneof![6 => words(&["<p>", "<q>", "a", "rdfs:subClassOf"]), 1 => words(&["?x", "?z"])];
    let atom = (node(), predicate, node()).prop_map(<[&str; 3]>::from);
    let atoms = |most| prop::collection::vec(atom.clone(), 1..most);
    (atoms(4), atoms(3), prop::bool::weighted(0.2)).prop_map(|(body, head, has_test)| {
        let is_bound = |word: &str| !word.starts_with('?') || body.as_flattened().contains(&word);
        let line =
            |atom: &[&str; 3]| atom.map(|it| if is_bound(it) { it } else { "<B>" }).join(" ");
        let mut premises = Vec::from_iter(body.iter().map(line));
        if has_test {
            premises.push(line(&["?x", "!=", "?y"]));
        }
        format!("{} => {}", premises.join(" . "), Vec::from_iter(head.iter().map(line)).join(" . "))
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn three_new_rules_get_closure_proofs_and_retraction(triples in graphs()) {
        Engine::new(&THREE_RULES).check(&triples)?;
    }

    #[test]
    fn so_do_any_rules(rules in prop::collection::vec(any_rule(), 1..4), triples in graphs()) {
        let named = ["first", "second", "third"].into_iter().zip(rules.iter().map(String::as_str));
        Engine::new(&Vec::from_iter(named)).check(&triples)?;
    }
}

/// A path of `<q>`, over ids that the dictionary need not have.
fn path(length: Id) -> Graph {
    (100..100 + length).map(|node| [node, FIRST_TERM + 1, node + 1]).collect()
}

#[test]
fn any_transitive_predicate_gets_rows() {
    let closure = Engine::new(&THREE_RULES).close(&[], &path(2000));
    assert_eq!(closure.len(), 2000 * 2001 / 2);
    assert!(matches!(closure.table(FIRST_TERM + 1), Some(Table::RowsBySubject(_))));
}

#[test]
fn a_rule_wakes_only_for_the_tables_that_it_reads() {
    let engine =
        Engine::new(&[("of p", "?x <p> ?y => ?x a <A>"), ("of A", "?x a <A> => ?x a <B>")]);
    let [p, q, _, _, a, b] = [0, 1, 2, 3, 4, 5].map(|at| FIRST_TERM + at);
    let woken =
        |triple| Vec::from_iter(engine.program.watchers.woken_by(&Tables::from_iter([triple])));
    let kind = rdfs_reasoner_store::vocab::TYPE;
    assert_eq!(
        [[a, p, a], [a, q, a], [p, kind, a], [p, kind, b]].map(woken),
        [&[0][..], &[], &[1], &[]]
    );
}

#[test]
fn a_budget_stops_each_kernel_long_before_its_end() {
    for rule in [THREE_RULES[1].1, "?a <q> ?b . ?c <q> ?d => ?a <r> ?d"] {
        let engine = Engine::new(&[("quadratic", rule)]);
        let budget = Budget::new(10_000, &Tables::len);
        let evaluator = Evaluator { budget: Some(&budget), ..engine.evaluator() };
        let input = Tables::from_iter(path(200_000));
        assert_eq!(
            evaluator.close(&[], &input, &mut Tally::default()).err(),
            Some(Stop::OverBudget)
        );
    }
}
