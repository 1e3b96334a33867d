//! Searches backward from goals, breadth first. A goal is proved only after its premises, so no
//! proof is circular.

use std::collections::VecDeque;

use hashbrown::HashMap;
use rdfs_reasoner_store::Triple;

use crate::derivations::Derivations;
use crate::{Prover, Rule};

/// How many derivations of a triple are taken before the others in the queue get their turn.
const PAGE: usize = 8;

pub(crate) struct Goal<'a> {
    pub triple: Triple,
    /// Those not yet taken.
    derivations: Option<Derivations<'a>>,
    /// The ways that have this goal for a premise.
    pub used_by: Vec<usize>,
    is_proved: bool,
    is_queued: bool,
}

/// One way to derive a goal from others.
pub(crate) struct Way {
    pub conclusion: usize,
    pub rule: Option<Rule>,
    pub premises: Vec<usize>,
    unproved: usize,
}

/// What is found for one goal serves those that are asked about later.
pub(crate) struct Search<'a> {
    prover: &'a Prover<'a>,
    pub goals: Vec<Goal<'a>>,
    index: HashMap<Triple, usize>,
    pub ways: Vec<Way>,
    queue: VecDeque<usize>,
    /// The goal that was last asked about.
    target: usize,
}

impl<'a> Search<'a> {
    pub fn new(prover: &'a Prover<'a>) -> Self {
        let (goals, index, ways, queue, target) = Default::default();
        Self { prover, goals, index, ways, queue, target }
    }

    /// Whether a triple of the closure has a proof. `None` once the prover's effort passes `budget`.
    pub fn decide(&mut self, triple: Triple, budget: u64) -> Option<bool> {
        self.target = self.goal(triple);
        // The target goes before whatever earlier searches have left in the queue.
        let mut first = Some(self.target);
        while !self.goals[self.target].is_proved
            && let Some(goal) = first.take().or_else(|| self.queue.pop_front())
        {
            (self.prover.effort.get() <= budget).then_some(())?;
            // A goal that nothing waits for any more is put aside, until a new way needs it.
            let is_wanted = |&way: &usize| !self.goals[self.ways[way].conclusion].is_proved;
            if goal == self.target || self.goals[goal].used_by.iter().rev().any(is_wanted) {
                self.expand(goal);
            } else {
                self.goals[goal].is_queued = false;
            }
        }
        Some(self.goals[self.target].is_proved)
    }

    /// Goes on for some turns, which may find shorter proofs.
    pub fn look_further(&mut self, turns: usize) {
        for _ in 0..turns {
            let Some(goal) = self.queue.pop_front() else { return };
            self.expand(goal);
        }
    }

    fn goal(&mut self, triple: Triple) -> usize {
        let goal = *self.index.entry(triple).or_insert(self.goals.len());
        if goal == self.goals.len() {
            let derivations =
                (!self.prover.is_given(triple)).then(|| self.prover.derivations(triple));
            let is_given = derivations.is_none();
            self.goals.push(Goal {
                triple,
                derivations,
                used_by: Vec::new(),
                is_proved: false,
                is_queued: false,
            });
            if is_given {
                self.add_way(goal, None, Vec::new());
            }
        }
        self.enqueue(goal);
        goal
    }

    fn enqueue(&mut self, goal: usize) {
        let Goal { derivations, is_queued, is_proved, .. } = &mut self.goals[goal];
        if derivations.is_some() && !*is_proved && !std::mem::replace(is_queued, true) {
            self.queue.push_back(goal);
        }
    }

    fn expand(&mut self, goal: usize) {
        self.goals[goal].is_queued = false;
        let Some(mut derivations) = self.goals[goal].derivations.take() else { return };
        for _ in 0..PAGE {
            let Some(derivation) = derivations.next() else { return };
            let is_direct =
                derivation.premises.iter().all(|&premise| self.prover.is_given(premise));
            let premises =
                derivation.premises.into_iter().map(|premise| self.goal(premise)).collect();
            self.add_way(goal, Some(derivation.rule), premises);
            if is_direct {
                return;
            }
        }
        self.goals[goal].derivations = Some(derivations);
        self.enqueue(goal);
    }

    fn add_way(&mut self, conclusion: usize, rule: Option<Rule>, premises: Vec<usize>) {
        let unproved = premises.iter().filter(|&&premise| !self.goals[premise].is_proved).count();
        premises.iter().for_each(|&premise| self.goals[premise].used_by.push(self.ways.len()));
        self.ways.push(Way { conclusion, rule, premises, unproved });
        let mut proved = Vec::from_iter((unproved == 0).then_some(conclusion));
        while let Some(goal) = proved.pop() {
            if !std::mem::replace(&mut self.goals[goal].is_proved, true) {
                for &way in &self.goals[goal].used_by {
                    self.ways[way].unproved -= 1;
                    proved.extend(
                        (self.ways[way].unproved == 0).then_some(self.ways[way].conclusion),
                    );
                }
            }
        }
    }
}
