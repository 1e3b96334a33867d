//! The RDFS rules and the semi-naive evaluator that runs them. Ids only: no text, no I/O.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod components;
mod derivations;
mod evaluator;
mod facts;
mod input;
mod proof;
mod prover;
mod retraction;
mod rule;
mod rules;
mod search;
mod topmost;
mod transitive;

pub use evaluator::{Evaluator, Tally};
pub use input::{occurring, quoted};
pub use proof::Step;
pub use prover::Prover;
pub use rule::{Rule, RuleSet};
