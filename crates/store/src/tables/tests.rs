use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::{IdSet, Triple};

/// Few predicates with long rows, or many predicates.
fn triples() -> impl Strategy<Value = Vec<Triple>> {
    prop_oneof![
        prop::collection::vec([0..6u32, 0..5u32, 0..6u32], 0..30),
        prop::collection::vec([0..400u32, 0..4u32, 0..2u32], 0..1500),
        prop::collection::vec([0..2u32, 0..4u32, 0..400u32], 0..1500),
        prop::collection::vec([0..6u32, 0..90u32, 0..6u32], 0..200),
    ]
}

/// The triples as tables. If `as_rows`, predicate 3 has the form of rows.
fn tables_of(triples: &[Triple], as_rows: bool) -> Tables {
    let mut builder = Builder::default();
    triples.iter().for_each(|&triple| builder.add(triple));
    if as_rows && let Some(&[s, p, o]) = triples.iter().find(|triple| triple[1] == 3) {
        builder.add_rows(p, RowTable::new(vec![s], vec![IdSet::of(o)]));
    }
    builder.build()
}

fn listed(triples: impl Iterator<Item = Triple>) -> Vec<Triple> {
    let mut triples: Vec<_> = triples.collect();
    triples.sort();
    triples
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn every_pattern_finds_what_a_filter_finds(triples in triples(), as_rows: bool) {
        let (tables, model) = (tables_of(&triples, as_rows), BTreeSet::from_iter(triples));
        // Enough look-ups that the lazy indexes get built on the way.
        for probe in model.iter().step_by(model.len() / 12 + 1).chain([&[1, 3, 1]]) {
            for bound in 0..8 {
                let pattern = [0, 1, 2].map(|at| (bound >> at & 1 == 1).then_some(probe[at]));
                let fits = |t: &&Triple| (0..3).all(|at| pattern[at].is_none_or(|id| id == t[at]));
                prop_assert_eq!(listed(tables.matching(pattern)), listed(model.iter().filter(fits).copied()));
            }
        }
    }

    #[test]
    fn look_ups_follow_small_changes(triples in triples(), picks in prop::collection::vec(any::<prop::sample::Index>(), 12)) {
        prop_assume!(!triples.is_empty());
        let (mut tables, mut model) = (Tables::from_iter(triples.clone()), BTreeSet::from_iter(triples.clone()));
        for pick in picks {
            let [s, p, o] = *pick.get(&triples);
            // Often enough to have the indexes built.
            for pattern in [[None, None, Some(o)], [Some(s), None, None]] {
                (0..40).for_each(|_| _ = tables.matching(pattern).count());
                prop_assert_eq!(listed(tables.matching(pattern)), listed(model.iter().copied().filter(|t| pattern[0] == Some(t[0]) || pattern[2] == Some(t[2]))));
            }
            tables.subtract(&Tables::from_iter([[s, p, o]]));
            tables.unite(Tables::from_iter([[o + 1, p, o]]));
            model.remove(&[s, p, o]);
            model.insert([o + 1, p, o]);
            prop_assert!(tables.objects().iter().eq(BTreeSet::from_iter(model.iter().map(|t| t[2]))));
            prop_assert!(tables.subjects().iter().eq(BTreeSet::from_iter(model.iter().map(|t| t[0]))));
        }
    }

    #[test]
    fn selections_agree_with_a_filter(triples in triples(), as_rows: bool, terms in prop::collection::vec(0..400u32, 0..40)) {
        let (tables, terms) = (tables_of(&triples, as_rows), IdSet::from_iter(terms.into_iter().chain([1])));
        for (p, table) in tables.tables() {
            let ends = |known: usize, wanted: usize| BTreeSet::from_iter(triples.iter().filter(|t| t[1] == p && terms.contains(t[known])).map(|t| t[wanted]));
            prop_assert!(table.objects_of_any(&terms).iter().eq(ends(0, 2)));
            prop_assert!(table.subjects_of_any(&terms).iter().eq(ends(2, 0)));
            prop_assert!(table.inverse().into_iter().eq(BTreeSet::from_iter(table.pairs().map(|(s, o)| Pair::new(o, s)))));
            let (mut by_subject, mut by_object) = (Vec::new(), Vec::new());
            table.for_each_with_subject(&terms, |s, o| by_subject.push([s, p, o]));
            table.for_each_with_object(&terms, |s, o| by_object.push([s, p, o]));
            for (found, at) in [(by_subject, 0), (by_object, 2)] {
                prop_assert_eq!(listed(found.into_iter()), listed(tables.iter().filter(|t| t[1] == p && terms.contains(t[at]))));
            }
        }
        for (p, at) in [0, 1, 3].into_iter().flat_map(|p| [(p, 0), (p, 1), (p, 2)]) {
            let mut rest = tables.clone();
            rest.remove(p, [Selection::Subjects(&terms), Selection::Reflexive, Selection::Objects(&terms)][at]);
            let is_selected = |t: &Triple| t[1] == p && if at == 1 { t[0] == t[2] } else { terms.contains(t[at]) };
            prop_assert_eq!(listed(rest.iter()), listed(tables.iter().filter(|t| !is_selected(t))));
        }
    }

    #[test]
    fn tables_behave_as_sets(a in triples(), b in triples(), as_rows: [bool; 2]) {
        let (x, y) = (tables_of(&a, as_rows[0]), tables_of(&b, as_rows[1]));
        let (a, b) = (BTreeSet::from_iter(a), BTreeSet::from_iter(b));
        let (mut union, mut difference, mut kept) = (x.clone(), x.clone(), x.clone());
        union.unite(y.clone());
        difference.subtract(&y);
        let taken = kept.split_off(&IdSet::from_sorted([1, 4]), |p| p == 3);
        let (out, left) = a.iter().partition(|[s, p, _]| [1, 4].contains(s) || *p == 3);
        for (tables, model) in [(union, &a | &b), (difference, &a - &b), (x.difference(&[&Tables::default(), &y]), &a - &b), (x.intersection(&y), &a & &b), (taken, out), (kept, left)] {
            prop_assert_eq!(tables.len(), model.len() as u64);
            prop_assert!(tables.subjects().iter().eq(BTreeSet::from_iter(model.iter().map(|t| t[0]))));
            prop_assert!(tables.objects().iter().eq(BTreeSet::from_iter(model.iter().map(|t| t[2]))));
            prop_assert_eq!(listed(tables.iter()), Vec::from_iter(model));
        }
    }
}

/// With so many rows, or so many predicates, the threads share the work.
#[test]
fn large_tables_behave_as_sets() {
    for triple in [|key, member| [key, 1, member], |key, member| [7, key + 3, member]] {
        let a = BTreeSet::from_iter((0..60_000).map(|n| triple(100 + n * 2 / 3, n % 3)));
        let b = BTreeSet::from_iter((0..50_000).step_by(2).map(|n| triple(n, n % 5)));
        let [x, y] = [&a, &b].map(|triples| Tables::from_iter(triples.iter().copied()));
        let union = Tables::union_of([&x, &y]);
        for (tables, model) in [(union, &a | &b), (x.without([&y]), &a - &b)] {
            assert_eq!(tables.len(), model.len() as u64);
            assert!(listed(tables.iter()) == Vec::from_iter(model));
        }
    }
}

/// The threads' shares must not cut a row, or the pairs of a predicate, in two.
#[test]
fn runs_of_any_length_are_built_whole() {
    let key = |n: u32| if (5_000..40_000).contains(&n) { 5_000 } else { n - n % 3 };
    for triple in [|key, member| [key, 1, member], |key, member| [7, key + 3, member]] {
        let model = BTreeSet::from_iter((0..150_000).map(|n| triple(key(n), n)));
        let mut builder = Builder::default();
        model.iter().for_each(|&triple| builder.add(triple));
        // Predicate 3 then has both single triples and a part.
        builder.add_pairs(3, (0..100).map(|n| Pair::new(7, n)).collect());
        let model = &model | &BTreeSet::from_iter((0..100).map(|n| [7, 3, n]));
        let tables = builder.build();
        assert_eq!(tables.len(), model.len() as u64);
        assert!(listed(tables.iter()) == Vec::from_iter(model));
    }
}

#[test]
fn many_subjects_each_get_their_own_object() {
    let subjects = IdSet::from_sorted((0..5000).map(|n| 3 * n));
    for predicate in 0..4 {
        let mut builder = Builder::default();
        builder.add([3, predicate, 9]);
        builder.add_one_each(&subjects, predicate, |subject| subject / 2);
        let expected = subjects.iter().map(|it| [it, predicate, it / 2]).chain([[3, predicate, 9]]);
        assert!(listed(builder.build().iter()) == listed(expected));
    }
}
