use std::mem;

use rdfs_reasoner_store::{Builder, Dictionary, IdSet, Tables};

use crate::facts::Facts;
use crate::input::Input;
use crate::{Rule, RuleSet};

/// Runs rules until nothing new follows.
///
/// The rules take turns. What a rule derives, less what is known, becomes its *latest* layer. By
/// its next turn every rule has seen that layer once, and it is *settled*. So on any turn the
/// latest layers are exactly the triples that the rule has not yet joined with the others.
#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub dictionary: &'a Dictionary,
    pub rules: RuleSet,
    /// The recognized datatypes, `xsd:string` and `rdf:langString` among them.
    pub datatypes: &'a IdSet,
}

/// What evaluations did.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// The most rounds that one of them took.
    pub rounds: usize,
    /// How many triples each rule was the first to derive, in the order of [`Rule::ALL`].
    pub derived: [u64; Rule::ALL.len()],
}

impl Tally {
    pub fn add(&mut self, other: &Self) {
        self.rounds = self.rounds.max(other.rounds);
        self.derived.iter_mut().zip(other.derived).for_each(|(sum, count)| *sum += count);
    }
}

impl Evaluator<'_> {
    /// The triples that follow from `closed` and `asserted` together, and are in neither.
    ///
    /// The layers of `closed` must be a closure under the same rules. They are only looked into,
    /// so many evaluations can share them, each at a cost set by its own `asserted`.
    pub fn infer(&self, closed: &[&Tables], asserted: &Tables, tally: &mut Tally) -> Tables {
        self.infer_mentioning(closed, asserted, IdSet::default(), tally)
    }

    /// As [`Self::infer`], with more terms that count as occurring.
    pub fn infer_mentioning(
        &self,
        closed: &[&Tables],
        asserted: &Tables,
        mentioned: IdSet,
        tally: &mut Tally,
    ) -> Tables {
        let mut input = Input::new(asserted, self.dictionary);
        input.mentioned = mentioned;
        let mut latest: Vec<Tables> = self.rules.iter().map(|_| Tables::default()).collect();
        let mut settled = Vec::new();
        for round in 1.. {
            tally.rounds = tally.rounds.max(round);
            for (turn, rule) in self.rules.iter().enumerate() {
                let own = mem::take(&mut latest[turn]);
                let mut old: Vec<&Tables> = closed.iter().copied().chain(&settled).collect();
                let mut new: Vec<&Tables> = latest.iter().filter(|l| !l.is_empty()).collect();
                if round == 1 { &mut new } else { &mut old }.push(asserted);
                let input = (round == 1).then_some(&input);

                let derived = derive(
                    rule,
                    &Facts { evaluator: self, input, old: &old, new: &new, own: &own },
                );
                tally.derived[rule as usize] += derived.len();
                latest[turn] = derived;
                settle(&mut settled, own);
            }
            if latest.iter().all(Tables::is_empty) {
                break;
            }
        }
        settled.into_iter().rev().fold(Tables::default(), |smaller, mut layer| {
            layer.unite(smaller);
            layer
        })
    }

    /// The closure of what holds without any premise, given the terms that occur in `inputs`.
    pub fn trivial(&self, inputs: &[&Tables]) -> Tables {
        let mut given = Builder::default();
        for input in inputs {
            let (input, own) = (Input::new(input, self.dictionary), &Tables::default());
            let facts = Facts { evaluator: self, input: Some(&input), old: &[], new: &[], own };
            let rules = [Rule::Axioms, Rule::Containers, Rule::Rdfs1].into_iter();
            rules
                .filter(|&rule| self.rules.contains(rule))
                .for_each(|rule| rule.apply(&facts, &mut given));
        }
        let mut closure = given.build();
        closure.unite(self.infer(&[], &closure, &mut Tally::default()));
        closure
    }
}

fn derive(rule: Rule, facts: &Facts<'_>) -> Tables {
    let mut out = Builder::default();
    rule.apply(facts, &mut out);
    let mut derived = out.build();
    for known in facts.old.iter().copied().chain(facts.unseen()) {
        if derived.is_empty() {
            break;
        }
        derived.subtract(known);
    }
    derived
}

/// Keeps each layer over twice the size of the next. There are then few of them, and a small
/// round never rewrites a large one.
fn settle(settled: &mut Vec<Tables>, mut layer: Tables) {
    if layer.is_empty() {
        return;
    }
    while let Some(mut last) = settled.pop_if(|last| last.len() <= 2 * layer.len()) {
        last.unite(layer);
        layer = last;
    }
    settled.push(layer);
}
