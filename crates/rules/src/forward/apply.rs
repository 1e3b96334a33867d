//! One turn of one rule: it is specialized by the schema, and its kernels run.

use rdfs_reasoner_store::vocab::{FIRST, REST};
use rdfs_reasoner_store::{Id, IdSet, Table};

use super::budget::Stop;
use super::facts::{Facts, tables};
use super::input::Occurrences;
use super::kernels::{self, sets};
use super::output::Output;
use super::specialize::for_each_specialization;
use super::{links, terms};
use crate::lists::Lists;
use crate::program::{Kernel, Method, Plan, Selector};

/// Gives `out` each conclusion of the rule that uses a triple of the delta.
///
/// `occurrences` is present in the first round only, when the input's terms are new too.
pub(super) fn apply(
    method: &Method,
    facts: Facts<'_>,
    occurrences: Option<&Occurrences<'_>>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    match method {
        Method::Triples(plan) => {
            run(plan, facts, out)?;
            if let Some(occurrences) = occurrences.filter(|_| plan.rule.reaches_into_triple_terms) {
                run(plan, Facts { layers: &[&occurrences.quoted], ..facts.all_unseen() }, out)?;
                apply_to_subjects(plan, &occurrences.input.mentioned, out);
            }
        }
        Method::Lists(family) => {
            for plan in Lists::new(facts.layers).plans(family) {
                run(&plan, facts, out)?;
            }
        }
        Method::Terms(clauses) => {
            for clause in clauses {
                if let Some(occurrences) = occurrences {
                    terms::apply(clause, &|| occurrences.terms().clone(), out);
                }
                terms::apply_to_concluded_literals(clause, facts, out);
            }
        }
    }
    Ok(())
}

fn run(plan: &Plan, facts: Facts<'_>, out: &mut Output<'_>) -> Result<(), Stop> {
    if let Some(link) = plan.link {
        links::apply(link, &plan.kernels[0], facts, out);
        return Ok(());
    }
    match plan.rule.picks_from_lists_of() {
        Some(predicate) => run_with_cells(plan, predicate, facts, out),
        None => specialize_and_run(plan, facts, out),
    }
}

/// Runs a rule that picks an item from a list which is an object of `predicate`. It needs to know
/// which cells each list has, so those triples are put around the facts as two more layers.
fn run_with_cells(
    plan: &Plan,
    predicate: Id,
    facts: Facts<'_>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    if tables(facts.layers, predicate).next().is_none() {
        return Ok(());
    }
    // A list is part of the delta if any of its cells has gained an item or a next cell.
    let changed = [FIRST, REST].into_iter().flat_map(|it| tables(facts.delta(), it));
    let changed = IdSet::union_of(&Vec::from_iter(changed.map(Table::subjects)));
    let [seen, new] = Lists::new(facts.layers).cells(predicate, &changed);
    let layers = &[&[&seen], facts.layers, &[&new]].concat();
    let facts =
        Facts { layers, closed_end: 0, seen_end: facts.seen_end + 1, own_end: facts.own_end + 1 };
    specialize_and_run(plan, facts, out)
}

fn specialize_and_run(plan: &Plan, facts: Facts<'_>, out: &mut Output<'_>) -> Result<(), Stop> {
    for_each_specialization(plan, facts, out.evaluator, |fixed, facts| {
        kernels::run(plan, fixed, facts, out)
    })
}

/// Draws the conclusions that hold of any subject, as that of rdfs4a does, for terms that are only
/// mentioned and so have no triple.
fn apply_to_subjects(plan: &Plan, subjects: &IdSet, out: &mut Output<'_>) {
    for kernel in &plan.kernels {
        if let Kernel::ForEach { selector: Selector::Anywhere(0), variable, conclusion } = kernel {
            sets::conclude(subjects, *variable, conclusion, &[], out);
        }
    }
}
