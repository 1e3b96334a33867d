//! Searches backward from goals. A goal is proved only after its premises, so no proof is circular.
//!
//! The search is breadth first, but with two queues. A derivation is *promising* if it leaves at
//! most one premise that may be hard to prove, and the goals of those go before all others. Along a
//! chain of n links that takes n goals, where all derivations together would give n².

use std::collections::VecDeque;

use hashbrown::HashMap;
use rdfs_reasoner_store::Triple;

use super::derivations::Derivations;
use super::lists::is_auxiliary;
use super::prover::Prover;
use crate::forward::Stop;

/// How many derivations of a triple are taken before the others in the queue get their turn.
const DERIVATIONS_PER_TURN: usize = 8;

/// A triple that a proof is sought for. Goals and ways are known by their positions.
pub(super) struct Goal<'a> {
    pub triple: Triple,
    /// The derivations that have not been tried yet. `None` if there are no more.
    derivations: Option<Derivations<'a>>,
    /// The ways that have this goal for a premise.
    pub used_by: Vec<usize>,
    is_proved: bool,
    /// The queue that it waits in. It may be in the other too, and is passed over there.
    queue: Option<Queue>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Queue {
    Promising,
    Other,
}

/// One way to derive a goal from others.
pub(super) struct Way {
    pub conclusion: usize,
    /// `None` for a given triple, and for an auxiliary goal.
    pub rule: Option<usize>,
    pub premises: Vec<usize>,
    unproved_premises: usize,
}

/// A graph of goals and the ways to derive them, which grows as the search goes on. What is found
/// for one goal serves those that are asked about later.
pub(super) struct Search<'a> {
    prover: &'a Prover<'a>,
    pub goals: Vec<Goal<'a>>,
    positions: HashMap<Triple, usize>,
    pub ways: Vec<Way>,
    queues: [VecDeque<usize>; 2],
}

impl<'a> Search<'a> {
    pub fn new(prover: &'a Prover<'a>) -> Self {
        Self {
            prover,
            goals: Vec::new(),
            positions: HashMap::new(),
            ways: Vec::new(),
            queues: Default::default(),
        }
    }

    /// Whether a triple of the closure has a proof. It gives up once the prover's effort passes
    /// `most_effort`.
    pub fn decide(&mut self, triple: Triple, most_effort: u64) -> Result<bool, Stop> {
        let target = self.goal(triple, Queue::Promising);
        // The target goes before whatever earlier searches have left in the queue.
        let mut first = Some(target);
        while !self.goals[target].is_proved
            && let Some(goal) = first.take().or_else(|| self.next_goal())
        {
            if self.prover.effort.get() > most_effort {
                return Err(Stop::OverBudget);
            }
            // A goal that nothing waits for any more is put aside, until a new way needs it.
            let is_wanted = |&way: &usize| !self.goals[self.ways[way].conclusion].is_proved;
            if goal == target || self.goals[goal].used_by.iter().rev().any(is_wanted) {
                self.expand(goal);
            } else {
                self.goals[goal].queue = None;
            }
            self.prover.evaluator.check_cancelled()?;
        }
        Ok(self.goals[target].is_proved)
    }

    /// Goes on for some turns, which may find shorter proofs.
    pub fn look_further(&mut self, turns: usize) {
        for _ in 0..turns {
            let Some(goal) = self.next_goal() else { return };
            self.expand(goal);
        }
    }

    /// The position of the triple's goal, which is added if it is new.
    fn goal(&mut self, triple: Triple, queue: Queue) -> usize {
        let goal = *self.positions.entry(triple).or_insert(self.goals.len());
        if goal == self.goals.len() {
            let is_given = !is_auxiliary(triple) && self.prover.is_given(triple);
            self.goals.push(Goal {
                triple,
                derivations: (!is_given && !self.prover.unprovable.contains(triple))
                    .then(|| self.prover.derivations(triple)),
                used_by: Vec::new(),
                is_proved: false,
                queue: None,
            });
            if is_given {
                self.add_way(goal, None, Vec::new());
            }
        }
        self.enqueue(goal, queue);
        goal
    }

    fn enqueue(&mut self, position: usize, queue: Queue) {
        let goal = &mut self.goals[position];
        if goal.derivations.is_some() && !goal.is_proved && goal.queue.is_none_or(|it| queue < it) {
            goal.queue = Some(queue);
            self.queues[queue as usize].push_back(position);
        }
    }

    fn next_goal(&mut self) -> Option<usize> {
        for queue in [Queue::Promising, Queue::Other] {
            while let Some(goal) = self.queues[queue as usize].pop_front() {
                if self.goals[goal].queue == Some(queue) {
                    return Some(goal);
                }
            }
        }
        None
    }

    /// Takes a few of the goal's derivations, and makes goals of their premises.
    fn expand(&mut self, goal: usize) {
        self.goals[goal].queue = None;
        let Some(mut derivations) = self.goals[goal].derivations.take() else { return };
        let [subject, predicate, object] = self.goals[goal].triple;
        let mut queue = Queue::Other;
        for _ in 0..DERIVATIONS_PER_TURN {
            let Some(derivation) = derivations.next() else { return };
            let mut open = derivation.premises.clone();
            open.retain(|&premise| !self.prover.is_given(premise));
            let is_direct = open.is_empty();
            open.retain(|it| !is_auxiliary(*it) && !self.prover.direct.borrow().contains(it));
            // Under a symmetric rule the premise is the goal reversed. That is no nearer to a
            // proof, and following it would search the same chain again from its other end.
            let is_promising = open.len() <= 1 && open != [[object, predicate, subject]];
            queue = if is_promising { Queue::Promising } else { Queue::Other };
            let premises = derivation.premises.into_iter().map(|it| self.goal(it, queue)).collect();
            self.add_way(goal, derivation.rule, premises);
            // No other derivation could give a shorter proof.
            if is_direct {
                return;
            }
        }
        self.goals[goal].derivations = Some(derivations);
        self.enqueue(goal, queue);
    }

    fn add_way(&mut self, conclusion: usize, rule: Option<usize>, premises: Vec<usize>) {
        let unproved_premises = premises.iter().filter(|&&it| !self.goals[it].is_proved).count();
        for &premise in &premises {
            self.goals[premise].used_by.push(self.ways.len());
        }
        self.ways.push(Way { conclusion, rule, premises, unproved_premises });
        if unproved_premises == 0 {
            self.mark_proved(conclusion);
        }
    }

    /// Marks the goal, and then every goal that was only waiting for it.
    fn mark_proved(&mut self, goal: usize) {
        let mut proved = vec![goal];
        while let Some(goal) = proved.pop() {
            if std::mem::replace(&mut self.goals[goal].is_proved, true) {
                continue;
            }
            for &way in &self.goals[goal].used_by {
                let way = &mut self.ways[way];
                way.unproved_premises -= 1;
                if way.unproved_premises == 0 {
                    proved.push(way.conclusion);
                }
            }
        }
    }
}
