//! One turn of one rule: it is specialized by the schema, and its kernels run.

use rdfs_reasoner_store::IdSet;
use rdfs_reasoner_store::join::{Condition, Planner};

use super::budget::Stop;
use super::facts::Facts;
use super::input::Occurrences;
use super::kernels::{self, join, sets};
use super::output::Output;
use super::{links, terms};
use crate::program::{Kernel, Method, Plan, Selector};

/// `occurrences` is present on the rule's first turn only.
pub(super) fn apply(
    method: &Method,
    facts: Facts<'_>,
    occurrences: Option<&Occurrences<'_>>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    if let Some(plan) = method.plan() {
        match plan.link {
            Some(link) => links::apply(link, &plan.kernels[0], facts, out),
            None => specialize(plan, facts, out)?,
        }
    }
    let Some(occurrences) = occurrences else { return Ok(()) };
    match method {
        Method::Terms(clauses) => {
            clauses.iter().for_each(|clause| terms::apply(clause, occurrences, out));
        }
        Method::Triples(plan) if plan.rule.reaches_into_triple_terms => {
            let layers = &[&occurrences.quoted];
            specialize(plan, Facts { layers, ..facts.all_unseen() }, out)?;
            apply_to_subjects(plan, &occurrences.input.mentioned, out);
        }
        Method::Triples(_) => {}
    }
    Ok(())
}

/// Runs the kernels for each match of the schema premises.
fn specialize(plan: &Plan, facts: Facts<'_>, out: &mut Output<'_>) -> Result<(), Stop> {
    if plan.schema.is_empty() {
        return kernels::run(plan, &[], facts, out);
    }
    if !join::may_all_match(&plan.schema, facts.layers) {
        return Ok(());
    }
    // A match that the rule has seen needs only the delta. A new match needs all triples.
    let seen = plan.schema.iter().map(|&atom| Condition::Triple { atom, layers: facts.seen() });
    let new = join::with_some_delta(&plan.schema, facts).map(|it| (it, facts.all_unseen()));
    let limits = out.evaluator.join_limits();
    for (mut conditions, facts) in [(seen.collect(), facts)].into_iter().chain(new) {
        conditions.extend(plan.schema_tests.iter().map(|test| test.condition(|slot| slot)));
        let join = Planner::default().plan(conditions, 0..plan.schema_variables);
        let mut matches = join.solutions(limits);
        while let Some(values) = matches.next_solution()? {
            kernels::run(plan, values, facts, out)?;
        }
    }
    Ok(())
}

/// Draws the conclusions that need nothing more of a term than that it is a subject.
fn apply_to_subjects(plan: &Plan, subjects: &IdSet, out: &mut Output<'_>) {
    for kernel in &plan.kernels {
        if let Kernel::ForEach { selector: Selector::Anywhere(0), variable, conclusion } = kernel {
            sets::conclude(subjects, *variable, conclusion, &[], out);
        }
    }
}
