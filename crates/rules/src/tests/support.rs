//! What the property tests share: a small vocabulary, and the checks of an engine.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rdfs_reasoner_store::vocab::{IRIS, SUB_CLASS_OF, TYPE};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Tables, Triple};

use super::naive::{self, Graph};
use crate::{Evaluator, Program, Prover, Rule, Tally};

/// The terms `<p>`, `<q>`, `<r>`, `<s>`, `<A>`, `<B>` and `<C>` have the ids from here on.
pub const FIRST_TERM: Id = IRIS.len() as Id;
const TERMS: [&str; 7] = ["<p>", "<q>", "<r>", "<s>", "<A>", "<B>", "<C>"];

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub struct Engine {
    pub dictionary: Dictionary,
    pub rules: Vec<Rule>,
    pub program: Program,
    datatypes: IdSet,
}

/// Triples, each with whether it is among those that come later and are then withdrawn.
pub fn graphs() -> impl Strategy<Value = Vec<(Triple, bool)>> {
    let term = || FIRST_TERM..FIRST_TERM + TERMS.len() as Id;
    let node = || prop_oneof![20 => term(), 1 => Just(TYPE)];
    let predicate =
        prop_oneof![6 => FIRST_TERM..FIRST_TERM + 4, 3 => Just(TYPE), 1 => Just(SUB_CLASS_OF)];
    let triple = (node(), predicate, node()).prop_map(Triple::from);
    prop::collection::vec((triple, prop::bool::weighted(0.25)), 1..24)
}

impl Engine {
    pub fn new(declarations: &[(&'static str, &str)]) -> Self {
        let mut dictionary = Dictionary::default();
        for term in TERMS {
            dictionary.intern(term).unwrap();
        }
        let parse = |&(name, text)| Rule::parse(name, text, &mut dictionary).unwrap();
        let rules = Vec::from_iter(declarations.iter().map(parse));
        let program = Program::new(rules.clone(), &dictionary);
        Self { dictionary, rules, program, datatypes: IdSet::default() }
    }

    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(&self.dictionary, &self.program, &self.datatypes)
    }

    /// The triples and all that follows, less what is in `closed`.
    pub fn close(&self, closed: &[&Tables], triples: &Graph) -> Tables {
        let input = Tables::from_iter(triples.iter().copied()).without(closed.iter().copied());
        let mut all = self.evaluator().close(closed, &input, &mut Tally::default()).unwrap();
        all.unite(input);
        all
    }

    /// Checks the closure, its extension by more triples, every proof, and a retraction.
    pub fn check(&self, triples: &[(Triple, bool)]) -> Result<(), TestCaseError> {
        let all = Graph::from_iter(triples.iter().map(|it| it.0));
        let later = Graph::from_iter(triples.iter().filter(|it| it.1).map(|it| it.0));
        let expected = naive::closure(&self.rules, &all);
        let closure = self.close(&[], &all);
        prop_assert_eq!(closure.len(), expected.len() as u64);
        prop_assert_eq!(&Graph::from_iter(closure.iter()), &expected);

        let before = self.close(&[], &(&all - &later));
        let expected_change = &expected - &naive::closure(&self.rules, &(&all - &later));
        prop_assert_eq!(&Graph::from_iter(self.close(&[&before], &later).iter()), &expected_change);

        let [given, withdrawn] = [&all, &later].map(|it| Tables::from_iter(it.iter().copied()));
        let derived = closure.without([&given]);
        let quoted = Tables::default();
        let prover = || Prover::new(self.evaluator(), &[&given], &[&derived], &quoted);
        let lost = prover().retract(&withdrawn, u64::MAX).unwrap();
        prop_assert_eq!(&Graph::from_iter(lost.iter()), &expected_change);

        for &goal in expected.iter().step_by(expected.len() / 20 + 1) {
            let steps = prover().prove(goal).unwrap();
            prop_assert_eq!(steps.last().unwrap().triple, goal);
            for (at, step) in steps.iter().enumerate() {
                let premises =
                    Graph::from_iter(step.premises.iter().map(|&it| steps[..at][it].triple));
                let rule = self.rules.iter().find(|rule| Some(rule.name) == step.rule);
                let allowed = rule.map_or(all.clone(), |rule| naive::consequences(rule, &premises));
                prop_assert!(allowed.contains(&step.triple), "step {} of {:?}", at, steps);
            }
        }
        Ok(())
    }
}
