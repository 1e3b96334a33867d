//! The one join: it finds values for variables such that all of some conditions hold.
//!
//! A [`Planner`] puts the [`Condition`]s in order, by the counts that the tables have. The
//! resulting [`Join`] is searched depth first, on a stack of its own, so a query of any length is
//! safe. Rules, entailment and queries all use it.

mod candidates;
mod condition;
mod estimate;
mod memo;
mod plan;
mod search;
mod step;
#[cfg(test)]
mod tests;

pub use self::condition::{Atom, Condition, Layers, Slot, Variable};
pub use self::memo::Repeats;
pub use self::plan::{Order, Planner};
pub use self::search::{Interrupted, Join, Limits, Part, Solutions};
