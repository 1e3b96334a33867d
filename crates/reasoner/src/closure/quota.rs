//! Stops the rules as soon as it is certain that more statements would be written than
//! [`WriteOptions::max_triples`] allows.

use std::borrow::Cow;

use rdfs_reasoner_rules::{Budget, Evaluator, Stop};
use rdfs_reasoner_store::Tables;
use rdfs_reasoner_store::vocab::{SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};

use super::filter::Filter;
use super::layers::split_off_generalized;
use crate::options::write::too_many;
use crate::runtime::cancel::cancelled;
use crate::{Result, WriteOptions};

/// How many of the triples will be written, whatever else may follow. Whether a type or a parent
/// is direct is known only at the end.
pub(crate) fn certain_count(triples: &Tables, options: &WriteOptions) -> u64 {
    let undecided = if options.direct { &[TYPE, SUB_CLASS_OF, SUB_PROPERTY_OF][..] } else { &[] };
    let tables = undecided.iter().filter_map(|&predicate| triples.table(predicate));
    triples.len() - tables.map(|table| table.triple_count()).sum::<u64>()
}

/// Runs `work`, which must derive only triples that will be written unless they are generalized or
/// the options leave them out.
///
/// `certain` statements will be written besides. `filter` is only called if there is a limit.
pub(crate) fn within_limit<'f, T>(
    options: &WriteOptions,
    evaluator: Evaluator<'_>,
    filter: impl FnOnce() -> Result<Filter<'f>>,
    certain: u64,
    work: impl FnOnce(Evaluator<'_>) -> Result<T, Stop>,
) -> Result<T> {
    let Some(most) = options.max_triples else { return work(evaluator).map_err(cancelled) };
    let exceeded = || too_many(&format!("at least {} statements", most.saturating_add(1)), most);
    let remaining = most.checked_sub(certain).ok_or_else(exceeded)?;
    let filter = filter()?;
    let count_written = |derived: &Tables| {
        let mut triples = derived.clone();
        split_off_generalized(&mut triples, evaluator.dictionary);
        certain_count(&filter.apply(Cow::Owned(triples), &evaluator), options)
    };
    let budget = Budget::new(remaining, &count_written);
    work(Evaluator { budget: Some(&budget), ..evaluator }).map_err(|stop| match stop {
        Stop::OverBudget => exceeded(),
        Stop::Cancelled => cancelled(stop),
    })
}
