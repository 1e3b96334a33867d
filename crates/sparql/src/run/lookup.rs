//! Joins the solution at hand with the rows of a table, which it computes if need be.

use std::ops::Range;
use std::sync::{Arc, PoisonError};

use super::aggregate::aggregate;
use super::evaluation::Evaluation;
use super::solution::Mark;
use super::sort::sort;
use super::stream::Stream;
use crate::error::Stop;
use crate::plan::{Lookup, Selection, SharedTables, Source};
use crate::rows::Rows;
use crate::table::{Columns, Index, Table, bound_columns};
use crate::term::Cell;

/// The state of a [`Lookup`]: its table, and how far the search for the solution at hand has got.
#[derive(Default)]
pub struct Probe {
    table: Option<Arc<Table>>,
    /// The values of the parameters that the table was computed for.
    parameters: Vec<Cell>,
    /// The columns that the solution binds, and the table's indexes for those if there are any.
    bound: Columns,
    indexes: Option<Arc<[Index]>>,
    opened_indexes: usize,
    /// What is left to try: members of the last index that was opened, or else rows of the table.
    candidates: Range<usize>,
}

impl Probe {
    pub fn open<'a>(
        &mut self,
        lookup: &Lookup<'a>,
        evaluation: &mut Evaluation<'a>,
    ) -> Result<(), Stop> {
        if let Some(table) = self.new_table(lookup, evaluation)? {
            (self.table, self.bound, self.indexes) = (Some(table), 0, None);
        }
        let Some(table) = &self.table else { return Ok(()) };
        let bound = bound_columns(evaluation.solution.cells(&lookup.columns));
        if bound != self.bound {
            (self.bound, self.indexes) = (bound, (bound != 0).then(|| table.indexes(bound)));
        }
        self.opened_indexes = 0;
        self.candidates = 0..if bound == 0 && !needs_index(lookup) { table.rows.len() } else { 0 };
        Ok(())
    }

    /// `None` if the table of the last time still serves.
    fn new_table<'a>(
        &mut self,
        lookup: &Lookup<'a>,
        evaluation: &mut Evaluation<'a>,
    ) -> Result<Option<Arc<Table>>, Stop> {
        let rows = match &lookup.source {
            Source::Values(table) => return Ok(self.table.is_none().then(|| table.clone())),
            Source::Groups(aggregation) => aggregate(aggregation, evaluation)?,
            Source::Sorted(sorting) => sort(sorting, &lookup.columns, evaluation)?,
            Source::Selection { selection, tables } => {
                let parameters = || evaluation.solution.cells(&selection.parameters);
                if self.table.is_some() && parameters().eq(&self.parameters) {
                    return Ok(None);
                }
                self.parameters = parameters().cloned().collect();
                return self.selected(selection, tables.as_ref(), evaluation).map(Some);
            }
        };
        Ok(Some(Arc::new(Table::new(rows))))
    }

    fn selected<'a>(
        &self,
        selection: &Selection<'a>,
        shared: Option<&SharedTables>,
        evaluation: &Evaluation<'a>,
    ) -> Result<Arc<Table>, Stop> {
        let compute = || {
            let mut stream = Stream::new(selection, evaluation.apart(&selection.parameters)?);
            let mut rows = Rows::new(selection.columns.len());
            while let Some(row) = stream.next(selection)? {
                rows.push(row.iter().cloned());
            }
            Ok(Arc::new(Table::new(rows)))
        };
        let Some(shared) = shared else { return compute() };
        let mut tables = shared.lock().unwrap_or_else(PoisonError::into_inner);
        let table = tables.entry(self.parameters.clone()).or_default().clone();
        drop(tables);
        table.get_or_init(compute).clone()
    }

    /// `mark` is the solution as it was when the probe was opened.
    #[inline]
    pub fn next(
        &mut self,
        lookup: &Lookup<'_>,
        mark: Mark,
        evaluation: &mut Evaluation<'_>,
    ) -> Result<bool, Stop> {
        let Some(table) = &self.table else { return Ok(false) };
        let indexes = self.indexes.as_deref().unwrap_or_default();
        loop {
            evaluation.spend(1)?;
            let solution = &mut evaluation.solution;
            solution.undo(mark);
            if let Some(at) = self.candidates.next() {
                let row = table
                    .rows
                    .get(indexes[..self.opened_indexes].last().map_or(at, |it| it.member(at)));
                let mut pairs = solution.cells(&lookup.columns).zip(row);
                let counts =
                    !lookup.needs_shared_variable || pairs.any(|(a, b)| a.is_some() && b.is_some());
                drop(pairs);
                if counts && solution.bind_row(&lookup.columns, row) {
                    return Ok(true);
                }
                continue;
            }
            let Some(index) = indexes.get(self.opened_indexes) else { return Ok(false) };
            self.opened_indexes += 1;
            if index.columns != 0 || !needs_index(lookup) {
                self.candidates = index.find(solution.cells(&lookup.columns));
            }
        }
    }
}

/// Whether a row that is found by none of its columns can be passed over.
fn needs_index(lookup: &Lookup<'_>) -> bool {
    lookup.needs_shared_variable && lookup.columns.len() <= Columns::BITS as usize
}
