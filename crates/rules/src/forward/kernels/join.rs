//! The kernel for any shape: the general join, made semi-naive and run on all threads.

use rayon::prelude::*;
use rdfs_reasoner_store::join::{Atom, Condition, Join, Planner, Slot, Solutions};
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, Pair, Tables, Triple};

use crate::forward::budget::Stop;
use crate::forward::facts::Facts;
use crate::forward::output::Output;
use crate::program::Plan;
use crate::rule::atoms;

/// If more premises than this have a match in the delta, one join of everything is cheaper than a
/// join for each of them.
const MOST_DELTA_JOINS: usize = 8;
/// How many matches of the first premise one task starts from.
const STARTS_A_TASK: usize = 1 << 11;
const TASKS_A_THREAD: usize = 16;
/// A task hands in what it has after this many solutions, so that memory stays bounded.
const SOLUTIONS_A_BATCH: usize = 1 << 15;
/// Repeats are dropped once this many conclusions are waiting.
const MOST_PENDING: u64 = 1 << 22;

pub(super) fn run(
    plan: &Plan,
    conclusions: &[Atom],
    fixed: &[Id],
    facts: Facts<'_>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    let specialize = |slot| match slot {
        Slot::Variable(variable) if variable < fixed.len() => Slot::Constant(fixed[variable]),
        _ => slot,
    };
    let premises = Vec::from_iter(plan.data.iter().map(|premise| premise.map(specialize)));
    if !may_all_match(&premises, facts.layers) {
        return Ok(());
    }
    let conclusions = Vec::from_iter(conclusions.iter().map(|atom| atom.map(specialize)));
    let mut planner = Planner::default();
    for mut conditions in with_some_delta(&premises, facts) {
        conditions.extend(plan.data_tests.iter().map(|test| test.condition(specialize)));
        let join = planner.plan(conditions, conclusions.iter().flat_map(atoms::variables));
        conclude(&join, &conclusions, out)?;
    }
    Ok(())
}

/// A quick test that spares planning a join which has no solution.
pub fn may_all_match(atoms: &[Atom], layers: &[&Tables]) -> bool {
    atoms.iter().all(|atom| may_match(atom, layers))
}

fn may_match(atom: &Atom, layers: &[&Tables]) -> bool {
    layers.iter().any(|layer| match atom.map(Slot::constant) {
        [_, Some(TYPE), Some(class)] => layer.instances(class).is_some(),
        [_, Some(predicate), _] => layer.table(predicate).is_some(),
        _ => !layer.is_empty(),
    })
}

/// Joins that together find each match of the atoms which uses a triple of the delta.
///
/// There is one for each atom. In it that atom is the first to match in the delta, so those before
/// it match in the seen layers, and those after it anywhere.
pub fn with_some_delta<'a>(
    atoms: &'a [Atom],
    facts: Facts<'a>,
) -> impl Iterator<Item = Vec<Condition<'a>>> {
    let unseen = atoms.iter().position(|atom| !may_match(atom, facts.seen()));
    let candidates = 0..unseen.map_or(atoms.len(), |at| at + 1);
    let mut firsts: Vec<Option<usize>> =
        candidates.filter(|&at| may_match(&atoms[at], facts.delta())).map(Some).collect();
    if firsts.len() > MOST_DELTA_JOINS {
        firsts = vec![None];
    }
    firsts.into_iter().map(move |first| {
        let layers = |at: usize| match first {
            Some(first) if at < first => facts.seen(),
            Some(first) if at == first => facts.delta(),
            _ => facts.layers,
        };
        let conditions = atoms.iter().enumerate();
        conditions.map(|(at, &atom)| Condition::Triple { atom, layers: layers(at) }).collect()
    })
}

/// Draws the conclusions for each solution.
fn conclude<'j, 'o: 'j>(
    join: &Join<'j>,
    conclusions: &[Atom],
    out: &mut Output<'o>,
) -> Result<(), Stop> {
    let mut parts = join.parts(STARTS_A_TASK, out.evaluator.join_limits());
    let width = TASKS_A_THREAD * rayon::current_num_threads();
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
        let mut goes_on = batches.iter().map(|batch| batch.solutions == SOLUTIONS_A_BATCH);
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
    while batch.solutions < SOLUTIONS_A_BATCH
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
