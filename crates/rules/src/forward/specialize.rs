//! Joins a rule's schema premises. Each match leaves a specialized rule.
//!
//! For example, `:knows a owl:SymmetricProperty` turns prp-symp into
//! `?x :knows ?y => ?y :knows ?x`.

use hashbrown::HashSet;
use rdfs_reasoner_store::join::Slot::{self, Constant};
use rdfs_reasoner_store::join::{Condition, Planner};
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, IdSet};

use super::budget::Stop;
use super::context::Evaluator;
use super::facts::{Facts, tables};
use super::joins::{may_all_match, with_some_delta};
use crate::program::Plan;

/// Visits the values of the schema's variables in each match, with the facts as that specialized
/// rule must see them.
///
/// A match among the seen triples leaves a rule that has run before, and so has the usual delta. A
/// match that uses a new triple leaves a new rule, for which every triple is delta.
pub(super) fn for_each_specialization<'a>(
    plan: &Plan,
    facts: Facts<'a>,
    evaluator: Evaluator<'_>,
    mut visit: impl FnMut(&[Id], Facts<'a>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    if plan.schema.is_empty() {
        return visit(&[], facts);
    }
    if !may_all_match(&plan.schema, facts.layers) {
        return Ok(());
    }
    let mut joins =
        Vec::from_iter(with_some_delta(&plan.schema, facts).map(|it| (it, facts.all_unseen())));
    if may_all_match(&plan.schema, facts.seen()) {
        let seen = plan.schema.iter().map(|&atom| Condition::triple(atom, facts.seen()));
        joins.push((seen.collect(), facts));
    }
    // Matches that differ only in a variable which the rest of the rule lacks leave the same rule.
    let has_repeats = plan.used_schema_variables.len() < plan.schema_variables;
    let mut done = HashSet::new();
    for (mut conditions, facts) in joins {
        conditions.extend(plan.schema_tests.iter().map(|test| evaluator.condition(test, |it| it)));
        conditions.extend(keys_in_use(plan, facts));
        let join = Planner::default().plan(conditions, plan.used_schema_variables.iter().copied());
        let mut matches = join.solutions(evaluator.join_limits());
        while let Some(values) = matches.next_solution()? {
            let used = || Vec::from_iter(plan.used_schema_variables.iter().map(|&it| values[it]));
            if !has_repeats || done.insert(used()) {
                visit(values, facts)?;
            }
        }
    }
    Ok(())
}

/// A condition that narrows the schema's join. If the rule has one data premise, a match can add
/// something only if it gives that premise a predicate or a class which the delta has.
///
/// `None` if the schema has no more triples than the delta has such keys, as it would not pay.
fn keys_in_use<'a>(plan: &Plan, facts: Facts<'_>) -> Option<Condition<'a>> {
    let layers = facts.delta().iter();
    let (variable, keys): (_, Vec<&[Id]>) = match plan.data[..] {
        [[_, Constant(TYPE), Slot::Variable(class)]] => {
            (class, layers.filter_map(|layer| Some(layer.types()?.keys())).collect())
        }
        [[_, Slot::Variable(predicate), _]] => {
            (predicate, layers.flat_map(|layer| layer.predicate_lists()).collect())
        }
        _ => return None,
    };
    let schema = tables(facts.layers, plan.schema[0][1].constant()?);
    let schema_size: u64 = schema.map(|table| table.triple_count()).sum();
    if variable >= plan.schema_variables
        || schema_size <= keys.iter().map(|it| it.len() as u64).sum()
    {
        return None;
    }
    Some(Condition::Among { variable, terms: IdSet::from_iter(keys.concat()) })
}
