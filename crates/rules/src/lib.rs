//! Rules as data, and all that is read off them. It works on ids, and does no I/O.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `rule` | what a rule is, and the notation that declares one |
//! | `builtin` | the tables of built-in rules, one line each |
//! | `program` | a set of rules, each analysed to find the kernel that suits its shape |
//! | `lists` | how the lists in OWL's axioms are read |
//! | `forward` | the semi-naive evaluator, which closes a graph |
//! | `backward` | proofs, and retraction |
//! | `sharing` | which triples the pieces of a stream must share |
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod backward;
mod builtin;
mod forward;
mod lists;
mod program;
mod rule;
mod sharing;
#[cfg(test)]
mod tests;

pub use backward::{Prover, Step};
pub use builtin::{AxiomKind, RuleSet};
pub use forward::{Budget, Evaluator, Input, Stop, Tally, Violation, occurring, quoted};
pub use program::Program;
pub use rule::{Comparison, NotationError, Rule, Test};
pub use sharing::Sharing;
