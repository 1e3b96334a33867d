//! `ORDER BY`: a stable merge sort that can be stopped, and that under a limit holds few rows.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::vec;

use super::crew::{Worker, fold};
use super::evaluation::Evaluation;
use crate::algebra::Variable;
use crate::context::Context;
use crate::error::{Stop, recover};
use crate::plan::Sorting;
use crate::rows::{RowSet, Rows};
use crate::term::Cell;
use crate::value::SortKey;

/// So many rows are sorted in one piece, which nothing interrupts.
const LONGEST_RUN: usize = 1 << 15;
/// Under a limit, at least this many rows gather between one cut and the next.
const LEAST_SURPLUS: usize = 64;

/// A descending key is reversed, so that a row's keys compare as a slice.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    Ascending(SortKey<'a>),
    Descending(std::cmp::Reverse<SortKey<'a>>),
}

struct Item<'a> {
    keys: Box<[Key<'a>]>,
    row: Box<[Cell]>,
}

/// Gathers rows into sorted runs, and merges those.
struct Sorter<'s, 'a> {
    sorting: &'s Sorting<'a>,
    context: &'a Context<'a>,
    /// Each is sorted. Their rows came in this order, and before the unsorted ones.
    runs: Vec<Vec<Item<'a>>>,
    unsorted: Vec<Item<'a>>,
    count: usize,
    /// Under a limit, the keys of the last row that is needed so far. A row that does not sort
    /// before them is dropped.
    threshold: Option<Box<[Key<'a>]>>,
}

pub fn sort<'a>(
    sorting: &Sorting<'a>,
    columns: &[Variable],
    evaluation: &mut Evaluation<'a>,
) -> Result<Rows, Stop> {
    let context = evaluation.context;
    let new = || Sorter {
        sorting,
        context,
        runs: Vec::new(),
        unsorted: Vec::new(),
        count: 0,
        threshold: None,
    };
    let of_task = |worker: &mut Worker<'a>| {
        let (mut sorter, mut keys) = (new(), Vec::new());
        while worker.next(&sorting.input)? {
            sorter.add(&mut keys, columns, &mut worker.evaluation)?;
        }
        sorter.end_run();
        Ok(sorter)
    };
    let mut all = new();
    fold(&sorting.input, evaluation, of_task, |later| {
        all.count += later.count;
        all.runs.extend(later.runs);
        all.cut()
    })?;
    let mut rows = Rows::new(columns.len());
    all.merge(|item| rows.push(item.row))?;
    Ok(rows)
}

impl<'a> Sorter<'_, 'a> {
    /// Adds the solution at hand. `keys` is a buffer that is used again.
    #[inline]
    fn add(
        &mut self,
        keys: &mut Vec<Key<'a>>,
        columns: &[Variable],
        evaluation: &mut Evaluation<'a>,
    ) -> Result<(), Stop> {
        keys.clear();
        evaluation.forget_labels();
        for (expression, is_descending) in &self.sorting.keys {
            let key = recover(evaluation.value(expression))?.map_or(SortKey::Unbound, SortKey::of);
            keys.push(if *is_descending {
                Key::Descending(std::cmp::Reverse(key))
            } else {
                Key::Ascending(key)
            });
        }
        if self.threshold.as_ref().is_some_and(|threshold| keys[..] >= threshold[..]) {
            return Ok(());
        }
        let row = evaluation.solution.cells(columns).cloned().collect();
        self.unsorted.push(Item { keys: keys.drain(..).collect(), row });
        self.count += 1;
        if self.unsorted.len() == LONGEST_RUN {
            self.end_run();
        }
        self.cut()
    }

    fn end_run(&mut self) {
        self.unsorted.sort_by(|a, b| a.keys.cmp(&b.keys));
        self.runs.push(std::mem::take(&mut self.unsorted));
    }

    /// Drops all but the rows that are needed, once there are twice as many.
    fn cut(&mut self) -> Result<(), Stop> {
        let Some(kept) =
            self.sorting.kept.filter(|it| self.count / 2 >= it.saturating_add(LEAST_SURPLUS))
        else {
            return Ok(());
        };
        let mut run = Vec::with_capacity(kept);
        self.merge(|item| run.push(item))?;
        self.threshold = run.last().filter(|_| run.len() == kept).map(|last| last.keys.clone());
        (self.count, self.runs) = (run.len(), vec![run]);
        Ok(())
    }

    /// Takes out the rows that are needed, in order.
    fn merge(&mut self, mut emit: impl FnMut(Item<'a>)) -> Result<(), Stop> {
        self.end_run();
        let runs = self.runs.drain(..).enumerate().filter(|(_, run)| !run.is_empty());
        let mut heap =
            BinaryHeap::from_iter(runs.map(|(number, run)| Run { items: run.into_iter(), number }));
        let (mut wanted, mut seen) = (self.sorting.kept.unwrap_or(usize::MAX), None);
        for step in 0_usize.. {
            let Some(mut run) = heap.peek_mut().filter(|_| wanted > 0) else { break };
            let Some(item) = run.items.next() else { break };
            if run.items.len() == 0 {
                PeekMut::pop(run);
            }
            if step.is_multiple_of(LONGEST_RUN) {
                self.context.check()?;
            }
            let is_repeat = self.sorting.is_distinct
                && self.sorting.kept.is_some()
                && !seen.get_or_insert_with(|| RowSet::new(item.row.len())).insert(&item.row).1;
            if !is_repeat {
                wanted -= 1;
                emit(item);
            }
        }
        Ok(())
    }
}

/// What is left of a run. In the heap, the greatest is the one whose row comes next.
struct Run<'a> {
    items: vec::IntoIter<Item<'a>>,
    number: usize,
}

impl Ord for Run<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let [mine, theirs] =
            [self, other].map(|run| (run.items.as_slice().first().map(|it| &it.keys), run.number));
        theirs.cmp(&mine)
    }
}

impl PartialOrd for Run<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Run<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Run<'_> {}
