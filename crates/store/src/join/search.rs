//! Runs a plan: a depth-first search with conflict-directed backjumping.
//!
//! At a dead end the search returns to the last step that has a part in the failure, and not just
//! to the step before. Branches of a query that have nothing to do with each other are then not
//! tried in every combination.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use hashbrown::HashSet;

use super::candidates::Candidates;
use super::memo::{Remember, Repeats, State, state};
use super::step::{Candidate, Step};
use crate::Id;

/// A step forgets its states when it has this many, so that memory stays bounded.
const MOST_STATES: usize = 1 << 16;

/// The clock is read once in this many attempts.
const ATTEMPTS_PER_READING: u64 = 1 << 10;

/// What ends a search early.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    pub is_cancelled: Option<&'a AtomicBool>,
    /// From then on it counts as cancelled.
    pub deadline: Option<Instant>,
    /// How many candidates it may try.
    pub most_attempts: u64,
}

impl<'a> Limits<'a> {
    pub fn until_cancelled(is_cancelled: Option<&'a AtomicBool>) -> Self {
        Self { is_cancelled, deadline: None, most_attempts: u64::MAX }
    }
}

/// Which of its [`Limits`] ended a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupted {
    Cancelled,
    OutOfAttempts,
}

/// A planned join: its conditions, in the order in which they are searched. It is cheap to clone.
#[derive(Clone)]
pub struct Join<'a> {
    pub(super) steps: Arc<[Step<'a>]>,
    pub(super) variables: usize,
    /// The last step that binds a variable which the caller reads.
    pub(super) last_wanted: Option<usize>,
    /// The steps from this one on are *factors*: no step reads what they bind, and nor does the
    /// caller. So their matches are counted and multiplied, and never tried in combination. There
    /// are none unless repeats are counted, and this is then the number of steps.
    pub(super) first_factor: usize,
    pub(super) repeats: Repeats,
    pub(super) remember: Remember,
}

/// A share of a search: some matches of its first condition.
pub struct Part(Vec<Candidate>);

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
    /// Each step before this one has led to a solution since it last started. The search must not
    /// jump back over those, since their other candidates may lead to more.
    fruitful: usize,
    attempts: u64,
    count: u64,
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
            count: 1,
        }
    }

    /// Cuts the search into parts for threads to share. Each starts from at most `size` matches of
    /// the first condition.
    pub fn parts(&self, size: usize, limits: Limits<'a>) -> impl Iterator<Item = Solutions<'a>> {
        let mut whole = Some(self.solutions(limits));
        std::iter::from_fn(move || {
            if !self.is_divisible() {
                return whole.take();
            }
            let part = whole.as_mut()?.split_off(size)?;
            let mut solutions = self.solutions(limits);
            solutions.narrow(part);
            Some(solutions)
        })
    }

    /// Whether cutting the search into parts can make it quicker. It cannot if one solution is all
    /// there is to find, or if the tables' sizes give the answer.
    pub fn is_divisible(&self) -> bool {
        let has_combinations = self.steps.len() > 1 && self.first_factor > 0;
        self.last_wanted.is_some() || self.repeats != Repeats::Skipped && has_combinations
    }
}

impl<'a> Solutions<'a> {
    /// How many candidates have been tried.
    pub fn attempts(&self) -> u64 {
        self.attempts
    }

    /// How many solutions the one just given stands for. It is 1 unless repeats are counted, and it
    /// saturates at `u64::MAX`.
    #[inline]
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn join(&self) -> &Join<'a> {
        &self.join
    }

    /// Starts again. The caller writes the values of the given variables into the returned slice.
    #[inline]
    pub fn restart(&mut self) -> &mut [Id] {
        (self.current, self.fruitful) = (Some(0), 0);
        if let Some(first) = self.levels.first_mut() {
            first.candidates.restart();
            first.conflicts.clear();
        }
        for level in self.levels.iter_mut().filter(|level| !level.visited.is_empty()) {
            level.visited = HashSet::new();
        }
        &mut self.values
    }

    /// Takes the next `size` matches of the first condition away from a search that has not begun.
    pub fn split_off(&mut self, size: usize) -> Option<Part> {
        let (step, level) = (self.join.steps.first()?, self.levels.first_mut()?);
        let matches = std::iter::from_fn(|| level.candidates.next(step, &self.values));
        let mut batch = Vec::with_capacity(size);
        batch.extend(matches.take(size));
        (!batch.is_empty()).then_some(Part(batch))
    }

    /// Confines a search that has not begun to a part of the same join.
    pub fn narrow(&mut self, part: Part) {
        self.levels[0].candidates.list(part.0);
    }

    /// The value of each variable in the next solution.
    #[inline]
    pub fn next_solution(&mut self) -> Result<Option<&[Id]>, Interrupted> {
        self.count = self.search(0)?;
        if self.count == 0 {
            return Ok(None);
        }
        if self.join.repeats == Repeats::Counted {
            let first_unwanted = self.join.last_wanted.map_or(0, |at| at + 1);
            while let more @ 1.. = self.search(first_unwanted)? {
                self.count = self.count.saturating_add(more);
            }
        }
        Ok(Some(&self.values))
    }

    /// Looks for the next solution that differs from the last only in the steps from `floor` on.
    /// Returns how many it stands for, or 0 if there is none.
    #[inline]
    fn search(&mut self, floor: usize) -> Result<u64, Interrupted> {
        let steps = self.join.steps.len();
        while let Some(at) = self.current
            && at >= floor
        {
            if at < steps {
                self.count_attempt()?;
            }
            if at == self.join.first_factor {
                let count = match self.product_of_factors() {
                    Ok(count) => count,
                    Err(dead_end) => {
                        self.current = self.step_back(dead_end);
                        continue;
                    }
                };
                self.current = match self.join.repeats {
                    // Other choices after the last wanted variable would give the same answer
                    // again.
                    Repeats::Skipped => self.join.last_wanted,
                    Repeats::Listed | Repeats::Counted => at.checked_sub(1),
                };
                self.fruitful = steps;
                if self.join.remember == Remember::Failures {
                    self.forget_current_states();
                }
                return Ok(count);
            }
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
        Ok(0)
    }

    /// In how many ways the [factors](Join::first_factor) can be taken, or the step of one that has
    /// no match.
    #[inline]
    fn product_of_factors(&mut self) -> Result<u64, usize> {
        let mut product = 1_u64;
        for at in self.join.first_factor..self.levels.len() {
            let level = &mut self.levels[at];
            // The search has entered the first already.
            if at > self.join.first_factor {
                level.candidates.restart();
            }
            match level.candidates.count_rest(&self.join.steps[at], &self.values) {
                0 => return Err(at),
                count => product = product.saturating_mul(count),
            }
        }
        Ok(product)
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
        if self.attempts.is_multiple_of(ATTEMPTS_PER_READING)
            && self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline)
        {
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
        // The culprit inherits the other causes of this failure. If it runs out of candidates too,
        // the search jumps back to the last of those.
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
