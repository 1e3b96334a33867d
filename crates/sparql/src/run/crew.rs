//! Shares the tasks of a pipeline among threads.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::vec;

use rayon::prelude::*;

use super::cursor::{Cursor, Start};
use super::evaluation::Evaluation;
use super::solution::Mark;
use super::split::{Splitter, Task};
use crate::algebra::Variable;
use crate::error::Stop;
use crate::plan::Operator;
use crate::term::Term;

/// Waking the pool takes about this long, so work that is done sooner stays on the caller's thread.
const TIME_ALONE: Duration = Duration::from_micros(150);
/// How many tasks a thread has in each round, so that the last keep no others waiting for long.
const TASKS_PER_THREAD: usize = 12;

/// Does one task at a time.
pub struct Worker<'a> {
    pub evaluation: Evaluation<'a>,
    base: Mark,
    cursor: Cursor<'a>,
    is_within_solution: bool,
    bindings: vec::IntoIter<(Variable, Term)>,
    solutions: vec::IntoIter<(usize, u64, Start)>,
}

impl<'a> Worker<'a> {
    fn take(&mut self, task: Task) {
        (self.bindings, self.solutions) = (task.bindings.into_iter(), task.solutions.into_iter());
    }

    /// Moves on to the next solution of its task, and returns whether there is one.
    #[inline]
    pub fn next(&mut self, pipeline: &[Operator<'a>]) -> Result<bool, Stop> {
        loop {
            if self.is_within_solution && self.cursor.next(pipeline, &mut self.evaluation)? {
                return Ok(true);
            }
            self.is_within_solution = false;
            let Some((bindings, count, start)) = self.solutions.next() else { return Ok(false) };
            let solution = &mut self.evaluation.solution;
            solution.undo(self.base);
            solution.count = count;
            for (variable, term) in self.bindings.by_ref().take(bindings) {
                solution.bind(variable, term);
            }
            self.cursor.restart(start);
            self.is_within_solution = true;
        }
    }
}

/// Cuts one pipeline into tasks, hands each to a worker, and runs the workers: on the caller's
/// thread at first, and on the pool once the work has proved long enough.
pub struct Crew<'a> {
    /// The solution that the pipeline starts from, for new workers to copy.
    start: Evaluation<'a>,
    splitter: Splitter<'a>,
    /// The evaluation in which the splitter runs the first operators.
    splitting: Evaluation<'a>,
    /// Workers are used again, since their cursors have caches.
    idle: Vec<Worker<'a>>,
    time_spent: Duration,
    /// The size of the pool, once it has been used.
    threads: Option<usize>,
}

impl<'a> Crew<'a> {
    pub fn new(pipeline: &[Operator<'a>], start: Evaluation<'a>) -> Self {
        let (splitter, splitting) = (Splitter::new(pipeline, start.solution.mark()), start.fork());
        Self {
            start,
            splitter,
            splitting,
            idle: Vec::new(),
            time_spent: Duration::ZERO,
            threads: None,
        }
    }

    pub fn allow_threads(&mut self, may_use_threads: bool) {
        self.start.may_use_threads = may_use_threads;
        self.splitting.may_use_threads = may_use_threads;
    }

    /// How many tasks to have under way at once.
    pub fn size(&self) -> usize {
        match self.threads {
            Some(1) => 1,
            _ if !self.start.may_use_threads || self.time_spent < TIME_ALONE => 1,
            threads => TASKS_PER_THREAD * threads.unwrap_or(1),
        }
    }

    /// A worker that has been given the next task, unless there is none.
    pub fn next_worker(&mut self, pipeline: &[Operator<'a>]) -> Result<Option<Worker<'a>>, Stop> {
        let Some(task) = self.splitter.next(pipeline, &mut self.splitting)? else {
            return Ok(None);
        };
        let mut worker = self.idle.pop().unwrap_or_else(|| Worker {
            evaluation: self.start.fork(),
            base: self.start.solution.mark(),
            cursor: Cursor::default(),
            is_within_solution: false,
            bindings: Default::default(),
            solutions: Default::default(),
        });
        worker.take(task);
        Ok(Some(worker))
    }

    /// Takes back a worker that has finished its task.
    pub fn release(&mut self, worker: Worker<'a>) {
        self.idle.push(worker);
    }

    /// Calls `work` once for each worker, with the data that it is paired with, and waits for all.
    pub fn run<T: Send>(
        &mut self,
        mut jobs: Vec<(&mut Worker<'a>, T)>,
        work: impl Fn(&mut Worker<'a>, &mut T) + Sync,
    ) {
        if jobs.len() <= 1 || !self.start.may_use_threads {
            let start = Instant::now();
            for (worker, job) in &mut jobs {
                worker.evaluation.may_use_threads = self.start.may_use_threads;
                work(worker, job);
            }
            self.time_spent += start.elapsed();
        } else {
            // A thread takes the next job whenever it is free, so jobs start in their order.
            let jobs = Mutex::new(jobs.iter_mut());
            let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
            self.threads = self.start.context.on_threads(|| {
                let threads = rayon::current_num_threads();
                (0..threads).into_par_iter().with_max_len(1).for_each(|_| {
                    while let Some((worker, job)) = next_job() {
                        worker.evaluation.may_use_threads = false;
                        work(worker, job);
                    }
                });
                Some(threads)
            });
        }
    }
}

/// Gathers the solutions of a task into a summary, which `merge` is then given, in the tasks' order.
pub fn fold<'a, S: Send>(
    pipeline: &[Operator<'a>],
    start: &Evaluation<'a>,
    summarize: impl Fn(&mut Worker<'a>) -> Result<S, Stop> + Sync,
    mut merge: impl FnMut(S) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut crew = Crew::new(pipeline, start.fork());
    loop {
        let size = crew.size();
        let workers = std::iter::from_fn(|| crew.next_worker(pipeline).transpose()).take(size);
        let mut workers = workers.collect::<Result<Vec<_>, _>>()?;
        if workers.is_empty() {
            return Ok(());
        }
        let mut summaries = Vec::from_iter(workers.iter().map(|_| None));
        let jobs = workers.iter_mut().zip(&mut summaries).collect();
        crew.run(jobs, |worker, summary| **summary = Some(summarize(worker)));
        summaries.into_iter().flatten().try_for_each(|summary| merge(summary?))?;
        workers.into_iter().for_each(|worker| crew.release(worker));
    }
}
