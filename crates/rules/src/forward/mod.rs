//! Runs the rules forward, from premises to conclusions. Start reading at `evaluator.rs`.

mod apply;
mod budget;
mod context;
mod evaluator;
mod facts;
mod input;
mod joins;
mod kernels;
mod links;
mod output;
mod specialize;
mod terms;
mod topmost;
mod violations;

pub use self::budget::{Budget, Stop};
pub use self::context::Evaluator;
pub use self::evaluator::Tally;
pub use self::input::{Input, occurring, quoted};
pub use self::violations::Violation;
