//! Picks the cheapest proof of a triple among those that a search has seen.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rdfs_reasoner_store::Triple;

use crate::search::Search;
use crate::{Prover, Rule};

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
        let mut search = Search::new(self);
        (self.holds(goal) && search.decide(goal, u64::MAX)?).then_some(())?;
        search.look_further(POLISH);
        Some(search.steps(&search.cheapest_ways()))
    }
}

/// The goal to prove is the search's first.
impl Search<'_> {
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
