//! Rules as data, and all that is read off them. It works on ids, and does no I/O.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `rule` | what a rule is, and the notation that declares one |
//! | `builtin` | the table of built-in rules, one line each |
//! | `program` | a set of rules, each analysed to find the kernel that suits its shape |
//! | `forward` | the semi-naive evaluator, which closes a graph |
//! | `backward` | proofs, and retraction |
//! | `sharing` | which triples the pieces of a stream must share |
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod backward;
mod builtin;
mod forward;
mod program;
mod rule;
mod sharing;
#[cfg(test)]
mod tests;

pub use backward::{Prover, Step};
pub use builtin::RuleSet;
pub use forward::{Budget, Evaluator, Input, Stop, Tally, occurring, quoted};
pub use program::Program;
pub use rule::{NotationError, Rule};
pub use sharing::Sharing;
