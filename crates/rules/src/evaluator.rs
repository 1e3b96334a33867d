use std::mem;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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
    /// Once this is set, [`Self::infer`] stops early. The caller must then drop what it returned.
    pub is_cancelled: Option<&'a AtomicBool>,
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
                if self.is_cancelled.is_some_and(|flag| flag.load(Relaxed)) {
                    return Tables::default();
                }
                let own = mem::take(&mut latest[turn]);
                let mut old: Vec<&Tables> = closed.iter().copied().chain(&settled).collect();
                let mut new: Vec<&Tables> = latest.iter().filter(|l| !l.is_empty()).collect();
                if round == 1 {
                    new.push(asserted);
                } else {
                    old.push(asserted);
                }
                let input = (round == 1).then_some(&input);

                let (old, closed, new) = (&old[..], closed.len(), &new[..]);
                let derived =
                    derive(rule, &Facts { evaluator: self, input, old, closed, new, own: &own });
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

    /// What holds without any premise by these rules, given the terms that occur in `input`.
    pub fn given(&self, rules: RuleSet, input: &Tables) -> Tables {
        let (input, own) = (Input::new(input, self.dictionary), &Tables::default());
        self.apply_each(
            rules,
            &Facts { evaluator: self, input: Some(&input), old: &[], closed: 0, new: &[], own },
        )
    }

    /// What one use of a rule derives from a triple of `some` and any of `all`. `is_input` says
    /// that the rules about what occurs apply to `some` too.
    pub(crate) fn step(&self, all: &[&Tables], some: &Tables, is_input: bool) -> Tables {
        let input = is_input.then(|| Input::new(some, self.dictionary));
        let (input, own) = (input.as_ref(), &Tables::default());
        self.apply_each(
            self.rules,
            &Facts { evaluator: self, input, old: all, closed: 0, new: &[some], own },
        )
    }

    fn apply_each(&self, rules: RuleSet, facts: &Facts<'_>) -> Tables {
        let mut out = Builder::default();
        rules
            .iter()
            .filter(|&rule| self.rules.contains(rule))
            .for_each(|rule| rule.apply(facts, &mut out));
        out.build()
    }

    /// What follows from no premise, given the terms that occur in `input`, and is not in `closed`.
    pub fn trivial(&self, closed: &[&Tables], input: &Tables) -> Tables {
        let rules = RuleSet::of(&[Rule::Axioms, Rule::Containers, Rule::Rdfs1]);
        self.close(closed, self.given(rules, input), &mut Tally::default())
    }

    /// `more` and what follows from it, as far as those are not in `closed`.
    pub fn close(&self, closed: &[&Tables], more: Tables, tally: &mut Tally) -> Tables {
        let more = more.without(closed.iter().copied());
        if more.is_empty() && !closed.is_empty() {
            return more;
        }
        let mut all = self.infer(closed, &more, tally);
        all.unite(more);
        all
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
