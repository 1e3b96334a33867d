//! `GROUP BY`. Each task groups its own solutions, and the groups are then merged in order.

use super::accumulator::{Accumulator, add_count};
use super::crew::{Worker, fold};
use super::evaluation::Evaluation;
use crate::algebra::SetFunction;
use crate::error::{Stop, recover};
use crate::plan::{Aggregate, Aggregation};
use crate::rows::{RowSet, Rows};
use crate::term::{Cell, Term};

/// Most groups are small, so the term of each count below this is made only once.
const SMALL_COUNTS: usize = 256;

struct Groups<'a> {
    keys: RowSet,
    /// Those of the first group, then those of the second, and so on.
    accumulators: Vec<Accumulator<'a>>,
}

/// A row for each group, in the order of their first solutions.
pub fn aggregate<'a>(
    aggregation: &Aggregation<'a>,
    evaluation: &mut Evaluation<'a>,
) -> Result<Rows, Stop> {
    let mut groups = Groups::new(aggregation);
    let summarize = |worker: &mut Worker<'a>| Groups::of_task(aggregation, worker);
    fold(&aggregation.input, evaluation, summarize, |later| groups.merge(later, aggregation))?;
    if aggregation.keys.is_empty() {
        // Without keys there is one group, even of no solutions.
        groups.position(&[], aggregation);
    }
    groups.finish(aggregation, evaluation)
}

impl<'a> Groups<'a> {
    fn new(aggregation: &Aggregation<'a>) -> Self {
        Self { keys: RowSet::new(aggregation.keys.len()), accumulators: Vec::new() }
    }

    fn of_task(aggregation: &Aggregation<'a>, worker: &mut Worker<'a>) -> Result<Self, Stop> {
        let Aggregation { input, keys, aggregates } = aggregation;
        let (mut groups, mut cells) = (Self::new(aggregation), Vec::new());
        while worker.next(input)? {
            let evaluation = &mut worker.evaluation;
            evaluation.forget_labels();
            cells.clear();
            for key in keys {
                cells.push(evaluation.term(key)?);
            }
            let group = groups.position(&cells, aggregation);
            let accumulators = &mut groups.accumulators[group * aggregates.len()..];
            for (accumulator, aggregate) in accumulators.iter_mut().zip(aggregates) {
                accumulate(accumulator, aggregate, &mut cells, evaluation)?;
            }
        }
        Ok(groups)
    }

    /// The number of the group with this key, which is added if it is new.
    fn position(&mut self, key: &[Cell], aggregation: &Aggregation<'a>) -> usize {
        let (position, is_new) = self.keys.insert(key);
        if is_new {
            self.accumulators.extend(aggregation.aggregates.iter().map(|aggregate| {
                let width = if aggregate.argument.is_some() { 1 } else { aggregate.solution.len() };
                if aggregate.is_distinct {
                    Accumulator::Distinct(RowSet::new(width).into())
                } else {
                    Accumulator::new(aggregate.function)
                }
            }));
        }
        position
    }

    fn merge(&mut self, later: Self, aggregation: &Aggregation<'a>) -> Result<(), Stop> {
        let (aggregates, mut more) = (&aggregation.aggregates, later.accumulators.into_iter());
        for key in later.keys.rows.iter() {
            let more = more.by_ref().take(aggregates.len());
            let (position, is_new) = self.keys.insert(key);
            if is_new {
                self.accumulators.extend(more);
                continue;
            }
            let known = &mut self.accumulators[position * aggregates.len()..];
            for ((more, known), aggregate) in more.zip(known).zip(aggregates) {
                known.merge(more, aggregate.function)?;
            }
        }
        Ok(())
    }

    fn finish(
        self,
        aggregation: &Aggregation<'a>,
        evaluation: &mut Evaluation<'a>,
    ) -> Result<Rows, Stop> {
        let Aggregation { keys, aggregates, .. } = aggregation;
        let dictionary = evaluation.context.dictionary;
        let (mut rows, mut row) = (Rows::new(keys.len() + aggregates.len()), Vec::new());
        let (mut accumulators, mut counts) = (self.accumulators.into_iter(), Vec::<Cell>::new());
        for key in self.keys.rows.iter() {
            evaluation.spend(1)?;
            row.extend_from_slice(key);
            for (aggregate, accumulator) in aggregates.iter().zip(&mut accumulators) {
                let mut uncached = None;
                let term = match accumulator {
                    Accumulator::Count(count) if count < SMALL_COUNTS as u64 => {
                        counts.resize(counts.len().max(count as usize + 1), None);
                        &mut counts[count as usize]
                    }
                    _ => &mut uncached,
                };
                if term.is_none() {
                    let value = accumulator.finish(aggregate.function, dictionary)?;
                    *term = value.map(|value| Term::from_value(&value, dictionary));
                }
                row.push(term.clone());
            }
            rows.push(row.drain(..));
        }
        Ok(rows)
    }
}

/// Adds the solution at hand to one aggregate. `cells` is a buffer that is used again.
#[inline]
fn accumulate<'a>(
    accumulator: &mut Accumulator<'a>,
    aggregate: &Aggregate<'a>,
    cells: &mut Vec<Cell>,
    evaluation: &mut Evaluation<'a>,
) -> Result<(), Stop> {
    let count = evaluation.solution.count;
    match (accumulator, &aggregate.argument) {
        (Accumulator::Count(total), None) => add_count(total, count)?,
        (Accumulator::Distinct(set), None) => {
            cells.clear();
            cells.extend(evaluation.solution.cells(aggregate.solution).cloned());
            set.insert(cells);
        }
        (Accumulator::Distinct(set), Some(argument)) => {
            let term = evaluation.term(argument)?;
            if term.is_some() || *aggregate.function != SetFunction::Count {
                set.insert(&[term]);
            }
        }
        (accumulator, Some(argument)) => {
            accumulator.add(aggregate.function, recover(evaluation.value(argument))?, count)?;
        }
        (_, None) => {}
    }
    Ok(())
}
