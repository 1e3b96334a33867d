//! The RDFS rules and the semi-naive evaluator that runs them. Ids only: no text, no I/O.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod components;
mod derivations;
mod evaluator;
mod facts;
mod input;
mod proof;
mod rule;
mod rules;
mod transitive;

pub use derivations::Prover;
pub use evaluator::{Evaluator, Tally};
pub use input::occurring;
pub use proof::Step;
pub use rule::{Rule, RuleSet};
