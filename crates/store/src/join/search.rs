//! Runs a plan: a depth-first search with conflict-directed backjumping.
//!
//! At a dead end the search returns to the last step that has a part in the failure, and not just
//! to the step before. Branches of a query that have nothing to do with each other are then not
//! tried in every combination.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hashbrown::HashSet;

use super::candidates::Candidates;
use super::memo::{Remember, State, state};
use super::step::Step;
use crate::Id;

/// A step forgets its states when it has this many, so that memory stays bounded.
const MOST_STATES: usize = 1 << 16;

/// What ends a search early.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    pub is_cancelled: Option<&'a AtomicBool>,
    /// How many candidates it may try.
    pub most_attempts: u64,
}

impl<'a> Limits<'a> {
    pub fn until_cancelled(is_cancelled: Option<&'a AtomicBool>) -> Self {
        Self { is_cancelled, most_attempts: u64::MAX }
    }
}

/// Which of its [`Limits`] ended a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupted {
    Cancelled,
    OutOfAttempts,
}

/// Conditions in the order in which they are searched.
#[derive(Clone)]
pub struct Join<'a> {
    pub(super) steps: Arc<[Step<'a>]>,
    pub(super) variables: usize,
    /// The last step that binds a variable which the caller reads.
    pub(super) last_wanted: Option<usize>,
    pub(super) remember: Remember,
}

/// The state of the search at one step.
#[derive(Default)]
struct Level<'a> {
    candidates: Candidates<'a>,
    /// Besides the step's parents, the earlier steps whose choices had a part in the failure of its
    /// candidates so far. They ascend.
    conflicts: Vec<usize>,
    /// The states that are not to be entered again.
    visited: HashSet<State>,
}

/// The solutions of a [`Join`], found as they are asked for.
pub struct Solutions<'a> {
    join: Join<'a>,
    limits: Limits<'a>,
    values: Vec<Id>,
    levels: Vec<Level<'a>>,
    /// The step that is to take its next candidate. `None` once the search is over.
    current: Option<usize>,
    /// Each step before this one has led to a solution since it last started.
    fruitful: usize,
    attempts: u64,
}

impl<'a> Join<'a> {
    pub fn solutions(&self, limits: Limits<'a>) -> Solutions<'a> {
        Solutions {
            join: self.clone(),
            limits,
            values: vec![0; self.variables],
            levels: self.steps.iter().map(|_| Level::default()).collect(),
            current: Some(0),
            fruitful: 0,
            attempts: 0,
        }
    }

    /// Cuts the search into parts for threads to share. Each starts from at most `size` matches of
    /// the first condition.
    pub fn parts(&self, size: usize, limits: Limits<'a>) -> impl Iterator<Item = Solutions<'a>> {
        let mut starts = Candidates::default();
        let mut is_first = true;
        std::iter::from_fn(move || {
            let was_first = std::mem::replace(&mut is_first, false);
            let (Some(first_step), Some(_)) = (self.steps.first(), self.last_wanted) else {
                // One solution is all there is to find.
                return was_first.then(|| self.solutions(limits));
            };
            let batch =
                Vec::from_iter(std::iter::from_fn(|| starts.next(first_step, &[])).take(size));
            if batch.is_empty() {
                return None;
            }
            let mut part = self.solutions(limits);
            part.levels[0].candidates = Candidates::listed(batch);
            Some(part)
        })
    }
}

impl Solutions<'_> {
    /// How many candidates have been tried.
    pub fn attempts(&self) -> u64 {
        self.attempts
    }

    /// The value of each variable in the next solution.
    #[inline]
    pub fn next_solution(&mut self) -> Result<Option<&[Id]>, Interrupted> {
        let steps = self.join.steps.len();
        while let Some(at) = self.current {
            if at == steps {
                // Other choices after the last wanted variable would give the same answer again.
                self.current = self.join.last_wanted;
                self.fruitful = steps;
                if self.join.remember == Remember::Failures {
                    self.forget_current_states();
                }
                return Ok(Some(&self.values));
            }
            self.count_attempt()?;
            let step = &self.join.steps[at];
            let Some(candidate) = self.levels[at].candidates.next(step, &self.values) else {
                self.current = self.step_back(at);
                continue;
            };
            if step.bind(candidate, &mut self.values) {
                self.current = Some(at + 1);
                self.fruitful = self.fruitful.min(at + 1);
                if at + 1 < steps {
                    self.enter(at + 1);
                }
            }
        }
        Ok(None)
    }

    #[inline]
    fn enter(&mut self, at: usize) {
        let level = &mut self.levels[at];
        level.candidates.restart();
        level.conflicts.clear();
        let Some(memo) = &self.join.steps[at].memo else { return };
        if level.visited.len() >= MOST_STATES {
            level.visited.clear();
        }
        if !level.visited.insert(state(&memo.variables, &self.values)) {
            // It is a dead end, and the state is what makes it one.
            level.candidates.skip_all();
            level.conflicts.extend(&memo.binders);
            level.conflicts.sort_unstable();
        }
    }

    /// The states on the way to a solution are no failures.
    fn forget_current_states(&mut self) {
        for (step, level) in self.join.steps.iter().zip(&mut self.levels) {
            if let Some(memo) = &step.memo {
                level.visited.remove(&state(&memo.variables, &self.values));
            }
        }
    }

    #[inline]
    fn count_attempt(&mut self) -> Result<(), Interrupted> {
        self.attempts += 1;
        if self.limits.is_cancelled.is_some_and(|flag| flag.load(Relaxed)) {
            return Err(Interrupted::Cancelled);
        }
        if self.attempts > self.limits.most_attempts {
            return Err(Interrupted::OutOfAttempts);
        }
        Ok(())
    }

    /// The step to return to, now that step `at` has no candidate left.
    #[inline]
    fn step_back(&mut self, at: usize) -> Option<usize> {
        if at < self.fruitful {
            return at.checked_sub(1);
        }
        let parents = &self.join.steps[at].parents;
        let (earlier, later) = self.levels.split_at_mut(at);
        let conflicts = &later[0].conflicts;
        let culprit = *parents.last().max(conflicts.last())?;
        // Should the culprit run out of candidates too, the other causes are causes of that.
        if culprit >= self.fruitful {
            let inherited = &mut earlier[culprit].conflicts;
            let before = inherited.len();
            inherited.extend(parents.iter().chain(conflicts).filter(|&&step| step != culprit));
            if inherited.len() > before.max(1) {
                inherited.sort();
                inherited.dedup();
            }
        }
        Some(culprit)
    }
}
