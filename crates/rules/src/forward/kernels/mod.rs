//! The kernels. Each computes the conclusions of one shape of specialized rule, a set at a time.
//!
//! In all of them, `fixed` has the values that the schema premises gave their variables.

mod components;
pub(super) mod join;
mod pairs;
pub(super) mod sets;
mod transitive;

use rdfs_reasoner_store::{Id, Table};

use super::budget::Stop;
use super::facts::{Facts, tables};
use super::output::Output;
use crate::program::{Kernel, Plan, Selector};

/// Draws all conclusions of a specialized rule that use a triple of the delta.
pub(super) fn run(
    plan: &Plan,
    fixed: &[Id],
    facts: Facts<'_>,
    out: &mut Output<'_>,
) -> Result<(), Stop> {
    for kernel in &plan.kernels {
        match kernel {
            Kernel::Copy { from: predicate, .. }
            | Kernel::ForEach { selector: Selector::Column { predicate, .. }, .. } => {
                for table in tables(facts.delta(), predicate.value(fixed)) {
                    run_on_table(kernel, table, fixed, out);
                }
            }
            Kernel::ForEach { selector, variable, conclusion } => {
                sets::select(selector, fixed, facts, |terms| {
                    sets::conclude(terms, *variable, conclusion, fixed, out);
                });
            }
            Kernel::Transitive { predicate } => {
                transitive::extend(predicate.value(fixed), facts, out)?;
            }
            Kernel::Join { conclusions } => join::run(plan, conclusions, fixed, facts, out)?,
        }
    }
    out.check()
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
