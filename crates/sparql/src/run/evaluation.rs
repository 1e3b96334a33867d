//! What one thread needs while it evaluates a pipeline.

use hashbrown::HashMap;

use super::cursor::Cursor;
use super::solution::Solution;
use crate::algebra::Variable;
use crate::context::Context;
use crate::error::Stop;

/// The clock and the cancellation are looked at after about this many steps.
const STEPS_PER_CHECK: usize = 1 << 10;

/// The solution at hand, and the other state that belongs to one thread.
pub struct Evaluation<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) solution: Solution,
    /// A cursor for each `EXISTS`, kept from one solution to the next.
    pub(super) exists: Vec<Option<Cursor<'a>>>,
    /// The blank node that `BNODE` has given for each string, in the solution at hand.
    pub(super) labels: HashMap<String, String>,
    /// It is false on the pool's threads. One that waited there for others could be handed a task
    /// which needs the very table that it is computing.
    pub(super) may_use_threads: bool,
    steps: usize,
}

impl<'a> Evaluation<'a> {
    pub fn new(context: &'a Context<'a>, variables: usize) -> Self {
        let mut solution = Solution::new(variables);
        for (variable, term) in &context.fixed {
            solution.bind(*variable, term.clone());
        }
        // New blank nodes are numbered as they are made, which only one thread does in one order.
        let may_use_threads = !context.query.is_volatile;
        Self {
            context,
            solution,
            exists: Vec::new(),
            labels: HashMap::new(),
            may_use_threads,
            steps: 0,
        }
    }

    /// Another that starts from the same solution.
    pub(super) fn fork(&self) -> Self {
        let (solution, may_use_threads) = (self.solution.clone(), self.may_use_threads);
        Self { solution, may_use_threads, ..Self::new(self.context, self.solution.width()) }
    }

    /// Another that has only these variables of the solution. It counts its steps anew, so the clock
    /// is looked at now.
    pub(super) fn apart(&self, parameters: &[Variable]) -> Result<Self, Stop> {
        self.context.check()?;
        let mut apart = Self::new(self.context, self.solution.width());
        apart.may_use_threads = self.may_use_threads;
        for &parameter in parameters {
            if let Some(term) = self.solution.get(parameter) {
                apart.solution.bind(parameter, term.clone());
            }
        }
        Ok(apart)
    }

    /// Notes some work, and fails if the query is to end. Every loop that may be long calls this.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps += steps;
        if self.steps < STEPS_PER_CHECK {
            return Ok(());
        }
        self.steps = 0;
        self.context.check()
    }
}
