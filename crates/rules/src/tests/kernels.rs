//! Each kernel gives what the general join gives.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, Tables, Triple};

use super::naive::Graph;
use super::support::{Engine, FIRST_TERM, graphs, seeded};
use crate::Program;
use crate::program::Plan;

/// Rules, each with the start of what the kernel that it must get prints as.
#[rustfmt::skip]
const SHAPES: &[(&str, &str)] = &[
    ("?x a <A> => ?x a <B>",                                   "ForEach { selector: Instances"),
    ("?x a <A> => ?x <p> ?x",                                  "ForEach { selector: Instances"),
    ("?c <p> ?d . ?x a ?c => ?x a ?d",                         "ForEach { selector: Instances"),
    ("?d <p> ?c . ?x a ?c => ?x a ?d",                         "ForEach { selector: Instances"),
    ("?c <p> ?v . ?c <q> ?p . ?x a ?c => ?x ?p ?v",            "ForEach { selector: Instances"),
    ("?x a <A> . ?x a <B> . ?x a <p> => ?x a <C>",             "ForEach { selector: Instances"),
    ("?c <p> ?d . ?x a ?c . ?x a ?d => ?x a <A>",              "ForEach { selector: Instances"),
    ("?p <q> ?c . ?x ?p ?y => ?x a ?c",                        "ForEach { selector: Column"),
    ("?p <r> ?c . ?x ?p ?y => ?y a ?c",                        "ForEach { selector: Column"),
    ("?x a ?c => <A> <s> ?c",                                  "ForEach { selector: Column"),
    ("?x <p> ?y . ?y a <A> => ?x a <A>",                       "ForEach { selector: Related"),
    ("?c <q> ?p . ?x a ?c . ?x ?p ?y => ?y a ?c",              "ForEach { selector: Related"),
    ("?c <p> ?v . ?c <q> ?p . ?x ?p ?v => ?x a ?c",            "ForEach { selector: Related"),
    ("?x ?p ?y => ?p a <C>",                                   "ForEach { selector: Anywhere"),
    ("?x ?p ?y => ?y a <B>",                                   "ForEach { selector: Anywhere"),
    ("?p <p> ?q . ?x ?p ?y => ?x ?q ?y",                       "Copy"),
    ("?p <s> ?q . ?x ?p ?y => ?y ?q ?x",                       "Copy"),
    ("?p a <B> . ?x ?p ?y => ?y ?p ?x",                        "Copy"),
    ("?x <p> ?y . ?y <p> ?z => ?x <p> ?z",                     "Transitive"),
    ("?y a ?z . ?x a ?y => ?x a ?z",                           "Transitive"),
    ("?p a <A> . ?x ?p ?y . ?y ?p ?z => ?x ?p ?z",             "Transitive"),
    ("?x <p> ?z . ?y <p> ?z . ?x != ?y => ?x <s> ?y",          "Siblings"),
    ("?p a <A> . ?z ?p ?x . ?z ?p ?y . ?x != ?y => ?x <s> ?y", "Siblings"),
    ("?z a <A> . ?z <q> ?x . ?z <q> ?y . ?x a <B> . ?y a <B> . ?y != ?x => ?x <s> ?y", "Siblings"),
    ("?a <s> ?b . ?a ?p ?o => ?b ?p ?o",                       "Replace"),
    ("?x ?p ?a . ?a <s> ?b => ?x ?p ?b",                       "Replace"),
    ("?x <q> ?y . ?x != <A> => ?x a <C>",                      "ForEach { selector: Column"),
    ("?x <p> ?y . ?y <p> ?z => ?x <p> ?z . ?z <p> <A>",        "Transitive"),
    ("?p <r> ?q . ?x ?p ?y . ?y ?p ?z => ?x ?q ?z",            "Join"),
    ("?x <p> ?x => ?x a <A>",                                  "Join"),
    ("?p a <C> . ?x ?p ?y . ?z ?p ?y . ?x <q> ?z => ?x <r> ?z", "Join"),
];

/// With these, `<s>` is closed by union-find, and the kernels that rely on that come into play.
const EQUALITY: [&str; 2] = ["?x <s> ?y => ?y <s> ?x", "?x <s> ?y . ?y <s> ?z => ?x <s> ?z"];

#[test]
fn the_kernel_is_chosen_by_the_shape() {
    for (rule, kernel) in SHAPES {
        let engine = Engine::new(&[("any name", rule)]);
        let (_, plan) = engine.program.plans().next().unwrap();
        assert!(format!("{:?}", plan.kernels[0]).starts_with(kernel), "{rule}: {:?}", plan.kernels);
    }
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn kernels_agree_with_the_general_join(shapes in prop::sample::subsequence(SHAPES, 1..4), triples in graphs(), has_equality: bool) {
        let rules = shapes.iter().map(|(rule, _)| *rule).chain(EQUALITY.into_iter().filter(|_| has_equality));
        let mut engine = Engine::new(&Vec::from_iter(rules.map(|rule| (rule, rule))));
        engine.check(&triples)?;
        let graph = Graph::from_iter(triples.iter().map(|it| it.0));
        let by_kernels = Graph::from_iter(engine.close(&[], &graph).iter());
        engine.program = Program::planned_by(engine.rules.clone(), &engine.dictionary, Plan::unspecialized);
        prop_assert_eq!(by_kernels, Graph::from_iter(engine.close(&[], &graph).iter()));
    }
}

/// On its next turn the rule finds, among its own conclusions, some that are not yet closed.
#[test]
fn a_transitive_rule_also_closes_what_else_it_concludes() {
    let [p, q, r, _, a, b, c] = std::array::from_fn(|at| FIRST_TERM + at as Id);
    let triples = [[p, r, p], [q, r, p], [a, q, b], [b, q, c], [c, p, p], [p, p, q], [q, p, r]];
    for rule in [
        "?x <p> ?y . ?y <p> ?z => ?x <p> ?z . ?z <p> <A>",
        "?from <r> ?to . ?x ?from ?y . ?y ?from ?z => ?x ?to ?z",
    ] {
        Engine::new(&[("rule", rule)]).check(&triples.map(|triple| (triple, false))).unwrap();
    }
}

/// The threads share each level of so wide a hierarchy, and some of its nodes are on cycles.
#[test]
fn a_wide_hierarchy_with_cycles_is_closed() {
    let engine = Engine::new(&[("rule", "?x <p> ?y . ?y <p> ?z => ?x <p> ?z")]);
    let (p, node) = (FIRST_TERM, |n: u32| 1000 + n * 7919 % 20_000);
    let twin = |n: u32| (n >= 400 && n % 10 < 2).then_some(n ^ 1);
    let targets = |n: u32| (n >= 20).then_some(n / 20).into_iter().chain(twin(n));
    let (mut input, mut expected) = (Graph::new(), Graph::new());
    for start in 0..20_000 {
        input.extend(targets(start).map(|it| [node(start), p, node(it)]));
        let mut pending = Vec::from_iter(targets(start));
        while let Some(reached) = pending.pop() {
            if expected.insert([node(start), p, node(reached)]) {
                pending.extend(targets(reached));
            }
        }
    }
    assert!(&Graph::from_iter(engine.close(&[], &input).iter()) | &input == expected);
}

/// Sets of this size are bitmaps, which the kernels for equality treat apart.
#[test]
fn large_cliques_are_copied_whole_as_they_grow() {
    let rules = [
        EQUALITY[0],
        EQUALITY[1],
        "?a <s> ?b . ?a ?p ?o => ?b ?p ?o",
        "?a <s> ?b . ?x ?p ?a => ?x ?p ?b",
    ];
    let engine = Engine::new(&rules.map(|rule| (rule, rule)));
    let [p, same] = [FIRST_TERM, FIRST_TERM + 3];
    let chain = |terms: std::ops::Range<Id>| Graph::from_iter(terms.map(|it| [it, same, it + 1]));
    let steps = [
        chain(1000..1139),
        Graph::from([[1000, p, 2000], [3000, p, 1005], [1001, TYPE, 2001], [2002, TYPE, 1002]]),
        &chain(2000..2129) | &chain(3000..3001),
        Graph::from([[3001, p, 2003], [3000, same, 1139], [7000, p, 2004]]),
        Graph::from([[1003, same, 2005]]),
    ];
    let (mut closure, mut input) = (Tables::default(), Graph::new());
    for step in steps {
        let more = engine.close(&[&closure], &step);
        closure.unite(more);
        input.extend(step);

        let (links, others): (Vec<&Triple>, Vec<_>) = input.iter().partition(|it| it[1] == same);
        let clique = |term: Id| {
            let mut members = BTreeSet::from([term]);
            while let Some(link) =
                links.iter().find(|it| members.contains(&it[0]) != members.contains(&it[2]))
            {
                members.extend([link[0], link[2]]);
            }
            members
        };
        let mut expected = Graph::new();
        for &[s, predicate, o] in others.into_iter().chain(links.iter().copied()) {
            if !expected.contains(&[s, predicate, o]) {
                let objects = clique(o);
                expected.extend(
                    clique(s)
                        .into_iter()
                        .flat_map(|s| objects.iter().map(move |&o| [s, predicate, o])),
                );
            }
        }
        assert!(Graph::from_iter(closure.iter()) == expected);
    }
}
