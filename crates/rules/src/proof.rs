//! Searches backward from a goal, breadth first, and then picks the cheapest proof among what it
//! has seen. A step is picked only after its premises, so no proof is circular.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use hashbrown::HashMap;
use rdfs_reasoner_store::Triple;

use crate::derivations::Derivations;
use crate::{Prover, Rule};

/// How many derivations of a triple are taken before the others in the queue get their turn.
const PAGE: usize = 8;
/// How many more turns are spent on finding a better proof, once there is one.
const POLISH: usize = 64;
/// An axiom costs as much as this many steps, so a proof from the input's own schema wins.
const AXIOM_COST: u64 = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub triple: Triple,
    /// `None` for a given triple.
    pub rule: Option<Rule>,
    /// The positions of earlier steps.
    pub premises: Vec<usize>,
}

impl Prover<'_> {
    /// Steps that end in `goal`, each of them used. `None` if it does not hold.
    pub fn prove(&self, goal: Triple) -> Option<Vec<Step>> {
        let mut search = Search {
            prover: self,
            goals: Vec::new(),
            index: HashMap::new(),
            ways: Vec::new(),
            queue: VecDeque::new(),
        };
        self.holds(goal).then(|| search.goal(goal))?;
        let mut polish = POLISH;
        while polish > 0
            && let Some(next) = search.queue.pop_front()
        {
            search.expand(next);
            polish -= usize::from(search.goals[0].is_proved);
        }
        search.goals[0].is_proved.then(|| search.steps(&search.cheapest_ways()))
    }
}

struct Goal<'a> {
    triple: Triple,
    /// Those not yet taken.
    derivations: Option<Derivations<'a>>,
    /// The ways that have this goal for a premise.
    used_by: Vec<usize>,
    is_proved: bool,
    is_queued: bool,
}

/// One way to derive a goal from others.
struct Way {
    conclusion: usize,
    rule: Option<Rule>,
    premises: Vec<usize>,
    unproved: usize,
}

struct Search<'a> {
    prover: &'a Prover<'a>,
    /// The first is the one asked about.
    goals: Vec<Goal<'a>>,
    index: HashMap<Triple, usize>,
    ways: Vec<Way>,
    queue: VecDeque<usize>,
}

impl Search<'_> {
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
        // A goal that nothing waits for any more is put aside, until a new way needs it.
        let is_wanted = |&way: &usize| !self.goals[self.ways[way].conclusion].is_proved;
        if goal != 0 && !self.goals[0].is_proved && !self.goals[goal].used_by.iter().any(is_wanted)
        {
            return;
        }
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

    /// Each proved goal's cheapest way and its cost, by Knuth's extension of Dijkstra's algorithm.
    fn cheapest_ways(&self) -> Vec<(usize, u64)> {
        const OPEN: (usize, u64) = (usize::MAX, 0);
        let mut best = vec![OPEN; self.goals.len()];
        let mut waiting: Vec<usize> = self.ways.iter().map(|way| way.premises.len()).collect();
        let leaves = self.ways.iter().enumerate().filter(|(_, way)| way.premises.is_empty());
        let mut ready: BinaryHeap<_> =
            leaves.map(|(at, way)| Reverse((way.rule.map_or(0, |_| AXIOM_COST), at))).collect();
        while let Some(Reverse((cost, way))) = ready.pop() {
            let goal = self.ways[way].conclusion;
            if best[goal] != OPEN {
                continue;
            }
            best[goal] = (way, cost);
            for &user in &self.goals[goal].used_by {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    let cost = self.ways[user]
                        .premises
                        .iter()
                        .fold(1, |sum: u64, &it| sum.saturating_add(best[it].1));
                    ready.push(Reverse((cost, user)));
                }
            }
        }
        best
    }

    fn steps(&self, best: &[(usize, u64)]) -> Vec<Step> {
        let (mut steps, mut position, mut pending) =
            (Vec::new(), vec![None; self.goals.len()], vec![0]);
        while let Some(&goal) = pending.last() {
            let way = &self.ways[best[goal].0];
            if let Some(&premise) =
                way.premises.iter().find(|&&premise| position[premise].is_none())
            {
                pending.push(premise);
                continue;
            }
            let premises = way.premises.iter().filter_map(|&premise| position[premise]).collect();
            position[goal] = Some(steps.len());
            steps.push(Step { triple: self.goals[goal].triple, rule: way.rule, premises });
            pending.pop();
        }
        steps
    }
}
