//! The rows of a query or subquery, as they are asked for: projected, without repeats, and sliced.

use std::collections::VecDeque;

use super::crew::{Crew, Worker};
use super::cursor::{Cursor, Start};
use super::evaluation::Evaluation;
use crate::error::Stop;
use crate::plan::{self, Operator, Selection};
use crate::rows::{RowSet, Rows};
use crate::term::Cell;

/// Under a limit up to this, no row is computed before it is asked for.
const SMALL_LIMIT: u64 = 10_000;
/// A worker pauses when it has so many rows that are yet to be asked for.
const MOST_ROWS_AHEAD: usize = 8192;

/// An iterator over the rows of a [`Selection`].
pub struct Stream<'a> {
    source: Source<'a>,
    /// The rows that are ready, and how many of them have been passed.
    rows: Rows,
    passed: usize,
    seen: Option<RowSet>,
    to_skip: u64,
    to_give: u64,
}

enum Source<'a> {
    /// One cursor computes each row when it is asked for.
    Alone(Box<Evaluation<'a>>, Cursor<'a>),
    /// Workers compute rows ahead.
    Shared(Box<Shared<'a>>),
    Finished,
}

struct Shared<'a> {
    crew: Crew<'a>,
    /// In the order of their rows.
    tasks: VecDeque<(Worker<'a>, Output)>,
    /// It starts small, so that the first row comes soon.
    rows_ahead: usize,
}

struct Output {
    rows: Rows,
    /// How the task has ended, once it has.
    end: Option<Result<(), Stop>>,
}

impl<'a> Stream<'a> {
    pub fn new(selection: &Selection<'a>, evaluation: Evaluation<'a>) -> Self {
        let is_short = selection
            .limit
            .is_some_and(|limit| limit.saturating_add(selection.offset) <= SMALL_LIMIT);
        // Handing rows to other threads costs as much as a simple expression on them does.
        let is_only_a_table = match &selection.pipeline[..] {
            [Operator::Lookup(lookup), ..] if matches!(lookup.source, plan::Source::Groups(_)) => {
                true
            }
            pipeline => matches!(pipeline, [Operator::Lookup(_) | Operator::Subquery(_)]),
        };
        let source = if is_short
            || is_only_a_table
            || !evaluation.may_use_threads
            || !selection.parameters.is_empty()
        {
            Source::Alone(evaluation.into(), Cursor::new(Start::At(0)))
        } else {
            let crew = Crew::new(&selection.pipeline, evaluation);
            Source::Shared(Shared { crew, tasks: VecDeque::new(), rows_ahead: 0 }.into())
        };
        let width = selection.columns.len();
        Self {
            source,
            rows: Rows::new(width),
            passed: 0,
            seen: selection.is_distinct.then(|| RowSet::new(width)),
            to_skip: selection.offset,
            to_give: selection.limit.unwrap_or(u64::MAX),
        }
    }

    /// A stream that began on the caller's thread may continue on one of the pool's, where it must
    /// not wait for the others.
    pub(super) fn allow_threads(&mut self, may_use_threads: bool) {
        match &mut self.source {
            Source::Alone(evaluation, _) => evaluation.may_use_threads = may_use_threads,
            Source::Shared(shared) => shared.crew.allow_threads(may_use_threads),
            Source::Finished => {}
        }
    }

    pub fn next(&mut self, selection: &Selection<'a>) -> Result<Option<&[Cell]>, Stop> {
        while self.to_give > 0 {
            if self.passed == self.rows.len() {
                self.refill(selection)?;
                continue;
            }
            self.passed += 1;
            if self.seen.as_mut().is_some_and(|seen| !seen.insert(self.rows.get(self.passed - 1)).1)
            {
                continue;
            }
            if self.to_skip > 0 {
                self.to_skip -= 1;
                continue;
            }
            self.to_give -= 1;
            return Ok(Some(self.rows.get(self.passed - 1)));
        }
        self.source = Source::Finished;
        Ok(None)
    }

    fn refill(&mut self, selection: &Selection<'a>) -> Result<(), Stop> {
        self.rows.clear();
        self.passed = 0;
        match &mut self.source {
            Source::Alone(evaluation, cursor) => {
                if cursor.next(&selection.pipeline, evaluation)? {
                    self.rows.push(evaluation.solution.cells(&selection.columns).cloned());
                }
            }
            Source::Shared(shared) => shared.next_rows(selection, &mut self.rows)?,
            Source::Finished => {}
        }
        if self.rows.len() == 0 {
            self.to_give = 0;
        }
        Ok(())
    }
}

impl<'a> Shared<'a> {
    /// `rows` is empty, and stays so only if there are no more.
    fn next_rows(&mut self, selection: &Selection<'a>, rows: &mut Rows) -> Result<(), Stop> {
        loop {
            match self.tasks.front_mut() {
                Some((_, output)) if output.rows.len() > 0 => {
                    std::mem::swap(rows, &mut output.rows);
                    return Ok(());
                }
                Some((_, Output { end: Some(end), .. })) => {
                    (*end)?;
                    if let Some((worker, _)) = self.tasks.pop_front() {
                        self.crew.release(worker);
                    }
                }
                _ => {
                    self.work(selection)?;
                    if self.tasks.is_empty() {
                        return Ok(());
                    }
                }
            }
        }
    }

    /// Starts further tasks, and resumes each one whose rows have all been taken.
    fn work(&mut self, selection: &Selection<'a>) -> Result<(), Stop> {
        while self.tasks.len() < self.crew.size()
            && let Some(worker) = self.crew.next_worker(&selection.pipeline)?
        {
            self.tasks.push_back((
                worker,
                Output { rows: Rows::new(selection.columns.len()), end: None },
            ));
        }
        self.rows_ahead = MOST_ROWS_AHEAD.min(2 * self.rows_ahead + 1);
        let most = self.rows_ahead;
        let tasks = self
            .tasks
            .iter_mut()
            .filter(|(_, output)| output.end.is_none() && output.rows.len() == 0);
        self.crew.run(
            tasks.map(|(worker, output)| (worker, output)).collect(),
            |worker, output| {
                while output.end.is_none() && output.rows.len() < most {
                    match worker.next(&selection.pipeline) {
                        Ok(true) => output
                            .rows
                            .push(worker.evaluation.solution.cells(&selection.columns).cloned()),
                        ending => output.end = Some(ending.map(drop)),
                    }
                }
            },
        );
        Ok(())
    }
}
