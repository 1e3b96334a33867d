//! The RDFS rules and the semi-naive evaluator that runs them. Ids only: no text, no I/O.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod components;
mod evaluator;
mod facts;
mod input;
mod rule;
mod rules;
mod transitive;

pub use evaluator::{Evaluator, Tally};
pub use rule::{Rule, RuleSet};
