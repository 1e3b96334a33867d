//! Runs the rules forward, from premises to conclusions.
//!
//! Read the files in this order. The first three rows are the core of semi-naive evaluation.
//!
//! | file | its job |
//! | --- | --- |
//! | `evaluator` | the loop |
//! | `schedule` | whose turn is next |
//! | `layers`, `facts` | which triples that rule has seen, and which are its delta |
//! | `apply` | one turn, for each kind of rule |
//! | `specialize`, `joins` | joins the schema premises, which leaves rules with constant predicates |
//! | `kernels` | draws the conclusions of those, by their shape |
//! | `output`, `budget` | keeps the conclusions that are new, and bounds their number |
//! | `links`, `topmost` | a shortcut past `specialize` for rules such as rdfs7 and rdfs9 |
//! | `input`, `terms` | the terms that occur, and the rules about them |
//! | `partial`, `violations` | the same rules at work for retraction, and for finding contradictions |

mod apply;
mod budget;
mod context;
mod evaluator;
mod facts;
mod input;
mod joins;
mod kernels;
mod layers;
mod links;
mod output;
mod partial;
mod schedule;
mod specialize;
mod tally;
mod terms;
mod topmost;
mod violations;

pub use self::budget::{Budget, Stop};
pub use self::context::Evaluator;
pub use self::input::{Input, occurring, quoted};
pub use self::tally::Tally;
pub use self::violations::Violation;
