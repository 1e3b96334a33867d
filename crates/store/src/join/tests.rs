use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::*;
use crate::{Id, IdSet, Quad, Quads, Tables};

const TERMS: Id = 5;
const VARIABLES: usize = 4;
const NO_LIMITS: Limits<'_> =
    Limits { is_cancelled: None, deadline: None, most_attempts: u64::MAX };

fn slot(variable_weight: u32) -> impl Strategy<Value = Slot> {
    prop_oneof![
        variable_weight => (0..VARIABLES).prop_map(Slot::Variable),
        4 => (0..TERMS).prop_map(Slot::Constant),
    ]
}

fn found(parts: impl Iterator<Item = Solutions<'static>>, wanted: &[usize]) -> BTreeSet<Vec<Id>> {
    let mut found = BTreeSet::new();
    for mut part in parts {
        while let Some(values) = part.next_solution().unwrap() {
            found.insert(wanted.iter().map(|&variable| values[variable]).collect());
        }
    }
    found
}

/// How many solutions give the wanted variables each combination of values.
fn counted(
    parts: impl Iterator<Item = Solutions<'static>>,
    wanted: &[usize],
) -> BTreeMap<Vec<Id>, u64> {
    let mut counts = BTreeMap::new();
    for mut part in parts {
        while let Some(values) = part.next_solution().unwrap() {
            let values = wanted.iter().map(|&variable| values[variable]).collect();
            *counts.entry(values).or_default() += part.count();
        }
    }
    counts
}

fn leaked(layers: Vec<Tables>) -> &'static [&'static Tables] {
    Vec::from_iter(layers.leak().iter()).leak()
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn a_join_finds_what_trying_every_assignment_finds(
        layers in vec(vec([0..TERMS, 0..TERMS, 0..TERMS], 0..60), 1..3),
        atoms in vec((slot(12), slot(1), slot(8)).prop_map(Atom::from), 0..10),
        among in vec(0..TERMS, 1..6),
        is_wanted: [bool; VARIABLES],
    ) {
        let layers = leaked(layers.into_iter().map(Tables::from_iter).collect());
        let mut conditions = Vec::from_iter(atoms.iter().map(|&atom| Condition::triple(atom, layers)));
        let used = BTreeSet::from_iter(conditions.iter().flat_map(Condition::variables));
        let wanted = Vec::from_iter(used.iter().copied().filter(|&variable| is_wanted[variable]));
        if used.contains(&0) {
            conditions.push(Condition::Among { variable: 0, terms: IdSet::from_iter(among.clone()) });
        }
        let has_test = used.contains(&1) && used.contains(&2);
        if has_test {
            conditions.insert(0, Condition::Test { operands: [1, 2].map(Slot::Variable), holds: Arc::new(|a, b| a <= b) });
        }

        let assignments = (0..TERMS.pow(VARIABLES as u32)).map(|n| [0, 1, 2, 3].map(|at| n / TERMS.pow(at) % TERMS));
        let expected: BTreeSet<Vec<Id>> = assignments
            .filter(|values| atoms.iter().all(|atom| layers.iter().any(|it| it.contains(atom.map(|slot| slot.value(values))))))
            .filter(|values| among.contains(&values[0]) && (!has_test || values[1] <= values[2]))
            .map(|values| wanted.iter().map(|&variable| values[variable]).collect())
            .collect();

        let join = Planner::default().plan(conditions, wanted.clone());
        prop_assert_eq!(&found([join.solutions(NO_LIMITS)].into_iter(), &wanted), &expected);
        prop_assert_eq!(&found(join.parts(3, NO_LIMITS), &wanted), &expected);
    }

    /// Each leaf has a variable of its own, so that the last steps are often factors.
    #[test]
    fn counting_solutions_gives_as_many_as_listing_them(
        triples in vec([0..TERMS, 0..3 as Id, 0..TERMS], 0..40),
        atoms in vec((slot(12), slot(1), slot(8)).prop_map(Atom::from), 0..4),
        leaves in vec((0..VARIABLES, 0..3 as Id), 0..6),
        graphs in vec(prop::option::weighted(0.2, slot(8)), 10),
        tests in vec(any::<[Index; 2]>(), 0..2),
        given in prop::option::of((0..VARIABLES, 0..TERMS)),
        is_wanted in [prop::bool::weighted(0.3); VARIABLES],
    ) {
        let layer = |half| Tables::from_iter(triples.iter().copied().filter(|it| it[2] % 2 == half));
        let layers = leaked(vec![layer(0), layer(1)]);
        let quads = in_some_graphs(&triples);
        let leaves = (VARIABLES..).zip(leaves).map(|(leaf, (from, predicate))| edge(from, predicate, leaf));
        let condition = |(atom, graph)| match graph {
            Some(graph) => Condition::Quad { atom, graph, quads },
            None => Condition::triple(atom, layers),
        };
        let mut conditions = Vec::from_iter(atoms.into_iter().chain(leaves).zip(graphs.into_iter().cycle()).map(condition));
        let used = Vec::from_iter(BTreeSet::from_iter(conditions.iter().flat_map(Condition::variables)));
        for operands in tests.into_iter().filter(|_| !used.is_empty()) {
            let operands = operands.map(|it| Slot::Variable(*it.get(&used)));
            conditions.push(Condition::Test { operands, holds: Arc::new(|a, b| a <= b) });
        }
        let wanted = Vec::from_iter((0..VARIABLES).filter(|it| is_wanted[*it] && used.contains(it)));
        let given_variables = Vec::from_iter(given.map(|(variable, _)| variable));
        let plan = |repeats| Planner::default().plan_given(conditions.clone(), &given_variables, wanted.clone(), repeats);
        let whole = |join: &Join<'static>| {
            let mut solutions = join.solutions(NO_LIMITS);
            if let Some((variable, value)) = given {
                solutions.restart()[variable] = value;
            }
            counted([solutions].into_iter(), &wanted)
        };

        let (expected, join) = (whole(&plan(Repeats::Listed)), plan(Repeats::Counted));
        prop_assert_eq!(&whole(&join), &expected);
        if given.is_none() {
            prop_assert_eq!(&counted(join.parts(3, NO_LIMITS), &wanted), &expected);
        }
    }
}

/// Each triple is in one named graph or in two.
fn in_some_graphs(triples: &[[Id; 3]]) -> &'static Quads<'static> {
    let quads = |&triple: &[Id; 3]| [triple[0] % 2, triple[2]].map(|graph| Quad { graph, triple });
    let sorted = Vec::from_iter(BTreeSet::from_iter(triples.iter().flat_map(quads)));
    let all = leaked(vec![Tables::from_iter(triples.iter().copied())])[0];
    Box::leak(Box::new(Quads::new(sorted, all)))
}

fn edge(from: usize, predicate: Id, to: usize) -> Atom {
    [Slot::Variable(from), Slot::Constant(predicate), Slot::Variable(to)]
}

#[test]
fn a_join_may_be_longer_than_the_call_stack_allows() {
    let layers = [&Tables::from_iter([[1, 9, 2], [2, 9, 1]])];
    let path = (0..100_000).map(|n| Condition::triple(edge(n, 9, n + 1), &layers));
    let mut solutions = Planner::default().plan(path.collect(), []).solutions(NO_LIMITS);
    assert_eq!(solutions.next_solution().unwrap().map(<[Id]>::len), Some(100_001));
    assert_eq!(solutions.next_solution(), Ok(None));
}

#[test]
fn unrelated_branches_are_not_tried_in_every_combination() {
    // Thirty branches have two matches each. The last has three, and a dead end behind each.
    let branches = [[0, 7, 1], [0, 7, 2], [0, 8, 3], [0, 8, 4], [0, 8, 5]];
    let layers = [&Tables::from_iter(branches.into_iter().chain((10..20).map(|n| [6, 9, n])))];
    let atoms = (1..=30).map(|n| edge(0, 7, n)).chain([edge(0, 8, 31), edge(31, 9, 32)]);
    let conditions = atoms.map(|atom| Condition::triple(atom, &layers));
    let join = Planner::default().plan(conditions.collect(), 0..=32);
    assert_eq!(
        join.solutions(Limits { most_attempts: 200, ..NO_LIMITS }).next_solution(),
        Ok(None)
    );
}

#[test]
fn the_paths_along_a_chain_are_not_tried_one_by_one() {
    // Each of 40 levels has two nodes, and each node leads to both of the next level.
    let edges = (0..80).flat_map(|node| [2, 3].map(|step| [node, 9, node / 2 * 2 + step]));
    let layers = [&Tables::from_iter(edges)];
    let chain =
        |length| Vec::from_iter((0..length).map(|n| Condition::triple(edge(n, 9, n + 1), &layers)));
    let count = |join: Join<'_>| {
        let mut solutions = join.solutions(Limits { most_attempts: 200_000, ..NO_LIMITS });
        BTreeSet::from_iter(std::iter::from_fn(|| {
            solutions.next_solution().unwrap().map(|it| (it[0], it[40]))
        }))
        .len()
    };
    assert_eq!(count(Planner::default().plan(chain(40), [0, 40])), 4);
    assert_eq!(count(Planner::default().plan(chain(41), 0..=41)), 0);
}

#[test]
fn a_search_ends_at_its_limits() {
    let is_cancelled = AtomicBool::new(true);
    let layers = [&Tables::from_iter([[1, 9, 2]])];
    let condition = Condition::triple(edge(0, 9, 1), &layers);
    let join = Planner::default().plan(vec![condition], [0]);
    let limits = Limits::until_cancelled(Some(&is_cancelled));
    assert_eq!(join.solutions(limits).next_solution(), Err(Interrupted::Cancelled));
    let condition = Condition::triple(edge(0, 9, 1), &layers);
    let only_factors = Planner::default().plan_given(vec![condition], &[], [], Repeats::Counted);
    assert_eq!(only_factors.solutions(limits).next_solution(), Err(Interrupted::Cancelled));
    let limits = Limits { most_attempts: 0, ..NO_LIMITS };
    assert_eq!(join.solutions(limits).next_solution(), Err(Interrupted::OutOfAttempts));
}
