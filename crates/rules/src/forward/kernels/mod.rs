//! The kernels. Each computes the conclusions of one shape of specialized rule, a set at a time.
//!
//! | shape | file | with the help of |
//! | --- | --- | --- |
//! | `ForEach` | `sets` | |
//! | `Copy` | `pairs`, if it is inverse | |
//! | `Transitive` | `transitive`, or `equivalence` if the predicate is also symmetric | `components` |
//! | `Siblings` | `siblings` | |
//! | `Replace` | `replace` | `cliques` |
//! | `Join` | `join` | |
//!
//! In all of them, `fixed` has the values that the schema premises gave their variables.

mod cliques;
mod components;
mod equivalence;
mod join;
mod pairs;
mod positions;
mod replace;
pub(super) mod sets;
mod siblings;
mod transitive;

use rdfs_reasoner_store::join::{Atom, Slot, Variable};
use rdfs_reasoner_store::{Id, IdSet, Table};

use super::budget::Stop;
use super::facts::{Facts, tables};
use super::joins::specialized;
use super::output::Output;
use crate::program::{Kernel, Plan, Selector, Shape};

/// Draws all conclusions of a specialized rule that use a triple of the delta.
pub(super) fn run(
    plan: &Plan,
    fixed: &[Id],
    facts: Facts<'_>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    for kernel in &plan.kernels {
        run_kernel(plan, kernel, fixed, facts, out)?;
    }
    out.check()
}

fn run_kernel(
    plan: &Plan,
    kernel: &Kernel,
    fixed: &[Id],
    facts: Facts<'_>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    let program = out.evaluator.program;
    match kernel {
        Kernel::ForEach { selector, variable, conclusion } => {
            sets::select(selector, fixed, facts, |terms| {
                let terms = passing_tests(terms, *variable, plan, fixed, out);
                sets::conclude(&terms, *variable, conclusion, fixed, out);
            });
        }
        Kernel::Copy { from, to, is_inverse } => {
            let from = from.value(fixed);
            // A copy onto itself adds nothing. Nor does the symmetry of an equivalence, which the
            // kernel for its transitivity gives too.
            let is_idle = from == to.value(fixed) && (!is_inverse || program.is_equivalence(from));
            for table in tables(facts.delta(), from).filter(|_| !is_idle) {
                run_on_table(kernel, table, fixed, out);
            }
        }
        Kernel::Transitive { predicate } => {
            close_transitively(plan, predicate.value(fixed), facts, out)?
        }
        Kernel::Siblings(shape) if program.is_equivalence(shape.relation) => {
            siblings::link(shape, fixed, facts, out);
        }
        Kernel::Replace(shape) if program.is_equivalence(shape.relation) => {
            replace::run(shape, facts, out);
        }
        // Those two kernels leave part of their work to the rules that close the equivalence.
        Kernel::Siblings(_) | Kernel::Replace(_) => {
            join::run(plan, &plan.rule.head, fixed, facts, out)?
        }
        Kernel::Join { conclusions } => match transitive_after_all(plan, conclusions, fixed) {
            Some(kernel) => run_kernel(plan, &kernel, fixed, facts, out)?,
            None => join::run(plan, conclusions, fixed, facts, out)?,
        },
    }
    Ok(())
}

/// Both kernels take it that the rule's last conclusions left the predicate closed. That is so only
/// if the rule does nothing else. A second atom in its head, or a second property chain, may have
/// added other triples of the predicate on that turn.
fn close_transitively(
    plan: &Plan,
    predicate: Id,
    facts: Facts<'_>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    let does_nothing_else = plan.transitive_predicate().is_some() && plan.rule.list_premises == 0;
    if !does_nothing_else {
        return transitive::extend(predicate, facts.own_as_others(), out);
    }
    if out.evaluator.program.is_equivalence(predicate) {
        equivalence::extend(predicate, facts, out);
        return Ok(());
    }
    transitive::extend(predicate, facts, out)
}

/// The transitive kernel, if the rule is a chain `p ∘ q ⟹ r` and the schema has given all three
/// the same value. That cannot be known when the rule is planned.
fn transitive_after_all(plan: &Plan, conclusions: &[Atom], fixed: &[Id]) -> Option<Kernel> {
    let (&[first, second], &[conclusion]) = (&plan.data[..], conclusions) else { return None };
    let [first, second, conclusion] =
        [first, second, conclusion].map(|atom| atom.map(|slot| specialized(slot, fixed)));
    let shape = Shape { premises: &[first, second], tests: &plan.data_tests, schema_variables: 0 };
    shape.kernel(conclusion).filter(|kernel| matches!(kernel, Kernel::Transitive { .. }))
}

/// The values of the variable that pass the rule's tests, which have no other unknown.
fn passing_tests(
    terms: &IdSet,
    variable: Variable,
    plan: &Plan,
    fixed: &[Id],
    out: &Output<'_>,
) -> IdSet {
    if plan.data_tests.is_empty() {
        return terms.clone();
    }
    terms.filter(|term| {
        let value =
            |slot: Slot| if slot == Slot::Variable(variable) { term } else { slot.value(fixed) };
        plan.data_tests.iter().all(|test| out.evaluator.passes(test, test.operands.map(value)))
    })
}

/// Runs a kernel whose one premise is `x p y`, on one table of `p`.
#[inline]
pub(super) fn run_on_table(kernel: &Kernel, table: Table<'_>, fixed: &[Id], out: &mut Output<'_>) {
    match kernel {
        Kernel::Copy { to, is_inverse: false, .. } => out.add_table(to.value(fixed), table),
        Kernel::Copy { to, is_inverse: true, .. } => pairs::invert(table, to.value(fixed), out),
        Kernel::ForEach { selector: Selector::Column { end, .. }, variable, conclusion } => {
            sets::conclude(&sets::column(table, *end), *variable, conclusion, fixed, out);
        }
        _ => debug_assert!(false, "{kernel:?} reads more than one table"),
    }
}
