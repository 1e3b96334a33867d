//! From a query's algebra to the [operators](Operator) that evaluate it.
//!
//! An operator extends the solution that it is given, so most joins are look-ups in the tables. A
//! pattern that would mean something else if it saw those values is evaluated once on its own, and
//! joined by hashing.

mod automaton;
mod element;
mod estimate;
mod expression;
mod group;
mod hints;
mod matcher;
mod operator;
mod order;
mod planner;
mod select;
mod triples;
mod waiting;

pub use self::automaton::{Automaton, Label};
pub use self::matcher::Matcher;
pub use self::operator::*;
pub use self::select::plan;
