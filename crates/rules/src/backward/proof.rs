//! Picks the cheapest proof of a triple among those that a search has seen.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashSet;
use rdfs_reasoner_store::Triple;

use super::lists::is_auxiliary;
use super::prover::Prover;
use super::search::Search;

/// How many more turns are spent on finding a better proof, once there is one.
const EXTRA_TURNS: usize = 64;
/// An axiom costs as much as this many steps, so a proof from the input's own schema wins.
const AXIOM_COST: u64 = 3;

/// One triple of a proof, and why it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub triple: Triple,
    /// The rule's name, or `None` for a given triple.
    pub rule: Option<&'static str>,
    /// The positions of earlier steps.
    pub premises: Vec<usize>,
}

/// The cheapest known way to prove a goal.
#[derive(Clone, Copy)]
struct Best {
    way: usize,
    cost: u64,
}

impl Prover<'_> {
    /// Steps that end in `goal`, each of them used. `None` if it does not hold, or if the
    /// evaluator is cancelled.
    pub fn prove(&self, goal: Triple) -> Option<Vec<Step>> {
        let mut search = Search::new(self);
        if !self.holds(goal) || search.decide(goal, u64::MAX) != Ok(true) {
            return None;
        }
        search.look_further(EXTRA_TURNS);
        steps(&search, &cheapest_ways(&search), self.evaluator.program.names())
    }
}

/// Each proved goal's cheapest way, by Knuth's extension of Dijkstra's algorithm.
fn cheapest_ways(search: &Search<'_>) -> Vec<Option<Best>> {
    let mut best: Vec<Option<Best>> = vec![None; search.goals.len()];
    let mut waiting = Vec::from_iter(search.ways.iter().map(|way| way.premises.len()));
    let leaves = search.ways.iter().enumerate().filter(|(_, way)| way.premises.is_empty());
    let mut ready: BinaryHeap<_> =
        leaves.map(|(at, way)| Reverse((way.rule.map_or(0, |_| AXIOM_COST), at))).collect();
    while let Some(Reverse((cost, way))) = ready.pop() {
        let goal = search.ways[way].conclusion;
        if best[goal].is_some() {
            continue;
        }
        best[goal] = Some(Best { way, cost });
        for &user in &search.goals[goal].used_by {
            waiting[user] -= 1;
            if waiting[user] == 0 {
                let premises = search.ways[user].premises.iter().filter_map(|&it| best[it]);
                let cost = premises.map(|premise| premise.cost).fold(1, u64::saturating_add);
                ready.push(Reverse((cost, user)));
            }
        }
    }
    best
}

/// Lists the proof of the search's first goal, with each step after its premises.
fn steps(search: &Search<'_>, best: &[Option<Best>], names: &[&'static str]) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    let mut position = vec![None; search.goals.len()];
    // Each goal is here with its premises, and with how many of those have been seen to.
    let mut pending = vec![(0, premises(0, search, best)?, 0)];
    while let Some((goal, needed, done)) = pending.last_mut() {
        if let Some(&premise) = needed.get(*done) {
            *done += 1;
            if position[premise].is_none() {
                pending.push((premise, premises(premise, search, best)?, 0));
            }
            continue;
        }
        position[*goal] = Some(steps.len());
        steps.push(Step {
            triple: search.goals[*goal].triple,
            rule: search.ways[best[*goal]?.way].rule.map(|rule| names[rule]),
            premises: needed.iter().filter_map(|&premise| position[premise]).collect(),
        });
        pending.pop();
    }
    Some(steps)
}

/// The premises of the goal's cheapest way: one for each of its rule's, even where two are the same
/// triple. An auxiliary premise is replaced by the triples of the list that prove it, each once.
fn premises(goal: usize, search: &Search<'_>, best: &[Option<Best>]) -> Option<Vec<usize>> {
    let of = |goal: usize| Some(&search.ways[best[goal]?.way].premises);
    let mut premises = Vec::new();
    let mut seen: HashSet<usize> = of(goal)?.iter().copied().collect();
    for &own in of(goal)? {
        let mut pending = vec![own];
        while let Some(next) = pending.pop() {
            if !seen.insert(next) && next != own {
                continue;
            }
            if is_auxiliary(search.goals[next].triple) {
                pending.extend(of(next)?.iter().rev());
            } else {
                premises.push(next);
            }
        }
    }
    Some(premises)
}
