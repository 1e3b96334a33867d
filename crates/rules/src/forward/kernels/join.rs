//! The kernel for any shape: the general join, made semi-naive and run on all threads.

use rayon::prelude::*;
use rdfs_reasoner_store::join::{Atom, Join, Planner, Slot, Solutions};
use rdfs_reasoner_store::{Id, Pair, Triple};

use crate::forward::budget::Stop;
use crate::forward::facts::Facts;
use crate::forward::joins::{may_all_match, specialized, with_some_delta};
use crate::forward::output::Output;
use crate::program::Plan;
use crate::rule::atoms;

/// How many matches of the first premise one task starts from.
const STARTS_PER_TASK: usize = 1 << 11;
const TASKS_PER_THREAD: usize = 16;
/// A task hands in what it has after this many solutions, so that memory stays bounded.
const SOLUTIONS_PER_BATCH: usize = 1 << 15;
/// Repeats are dropped once this many conclusions are waiting.
const MOST_PENDING: u64 = 1 << 22;

pub(super) fn run(
    plan: &Plan,
    conclusions: &[Atom],
    fixed: &[Id],
    facts: Facts<'_>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    let specialize = |slot| specialized(slot, fixed);
    let premises = Vec::from_iter(plan.data.iter().map(|premise| premise.map(specialize)));
    if !may_all_match(&premises, facts.layers) {
        return Ok(());
    }
    let conclusions = Vec::from_iter(conclusions.iter().map(|atom| atom.map(specialize)));
    let mut planner = Planner::new(plan.order);
    for mut conditions in with_some_delta(&premises, facts) {
        conditions
            .extend(plan.data_tests.iter().map(|test| out.evaluator.condition(test, specialize)));
        let join = planner.plan(conditions, conclusions.iter().flat_map(atoms::variables));
        conclude(&join, &conclusions, out)?;
    }
    Ok(())
}

/// Draws the conclusions for each solution.
fn conclude<'j, 'o: 'j>(
    join: &Join<'j>,
    conclusions: &[Atom],
    out: &mut Output<'o>,
) -> Result<(), Stop> {
    let mut parts = join.parts(STARTS_PER_TASK, out.evaluator.join_limits());
    let width = TASKS_PER_THREAD * rayon::current_num_threads();
    let mut tasks: Vec<Solutions<'_>> = Vec::new();
    let mut pending = 0;
    loop {
        tasks.extend(parts.by_ref().take(width - tasks.len()));
        let batches: Vec<Batch> = match &mut tasks[..] {
            [] => return Ok(()),
            [only] => vec![next_batch(only, conclusions)?],
            all => all
                .par_iter_mut()
                .with_max_len(1)
                .map(|task| next_batch(task, conclusions))
                .collect::<Result<_, _>>()?,
        };
        // A task that did not fill its batch has no solution left.
        let mut goes_on = batches.iter().map(|batch| batch.solutions == SOLUTIONS_PER_BATCH);
        tasks.retain(|_| goes_on.next() == Some(true));
        for batch in batches {
            pending += (batch.solutions * conclusions.len()) as u64;
            for (conclusion, pairs) in conclusions.iter().zip(batch.pairs) {
                if let Slot::Constant(predicate) = conclusion[1] {
                    out.add_pairs(predicate, pairs);
                }
            }
            batch.others.into_iter().for_each(|triple| out.add_triple(triple));
        }
        if pending > MOST_PENDING.max(out.derived_count()) {
            out.flush();
            pending = 0;
        }
        out.check()?;
    }
}

/// The conclusions from some solutions.
struct Batch {
    solutions: usize,
    /// For each conclusion with a constant predicate, its subjects and objects.
    pairs: Vec<Vec<Pair>>,
    others: Vec<Triple>,
}

fn next_batch(task: &mut Solutions<'_>, conclusions: &[Atom]) -> Result<Batch, Stop> {
    let pairs = vec![Vec::new(); conclusions.len()];
    let mut batch = Batch { solutions: 0, pairs, others: Vec::new() };
    while batch.solutions < SOLUTIONS_PER_BATCH
        && let Some(values) = task.next_solution()?
    {
        batch.solutions += 1;
        for (conclusion, pairs) in conclusions.iter().zip(&mut batch.pairs) {
            let [subject, predicate, object] = conclusion.map(|slot| slot.value(values));
            match conclusion[1] {
                Slot::Constant(_) => pairs.push(Pair::new(subject, object)),
                Slot::Variable(_) => batch.others.push([subject, predicate, object]),
            }
        }
    }
    Ok(batch)
}
