//! A second engine, as plain as can be: every rule on every triple, until nothing changes.

use std::collections::BTreeSet;

use rdfs_reasoner_store::Triple;
use smallvec::smallvec;

use crate::rule::atoms::{self, Binding};
use crate::rule::{Comparison, Definition, Rule};

pub type Graph = BTreeSet<Triple>;

/// What one use of the rule gives.
pub fn consequences(rule: &Rule, graph: &Graph) -> Graph {
    let Definition::Triples(rule) = &rule.definition else { panic!("a rule about terms") };
    let mut bindings: Vec<Binding> = vec![smallvec![None; rule.variables]];
    for premise in &rule.body {
        let extend = |binding: Binding| {
            graph.iter().filter_map(move |it| atoms::unify(premise, it.map(Some), binding.clone()))
        };
        bindings = bindings.into_iter().flat_map(extend).collect();
    }
    let mut conclusions = Graph::new();
    for binding in bindings {
        let values = Vec::from_iter(binding.into_iter().flatten());
        let passes = rule.tests.iter().all(|test| {
            assert_eq!(test.comparison, Comparison::DifferentTerms);
            test.operands[0].value(&values) != test.operands[1].value(&values)
        });
        if passes {
            conclusions.extend(rule.head.iter().map(|atom| atom.map(|slot| slot.value(&values))));
        }
    }
    conclusions
}

pub fn closure(rules: &[Rule], graph: &Graph) -> Graph {
    let mut known = graph.clone();
    loop {
        let before = known.len();
        for rule in rules {
            known.extend(consequences(rule, &known));
        }
        if known.len() == before {
            return known;
        }
    }
}
