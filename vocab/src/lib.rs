//! The terms that the rules name, and the axioms, read from the Turtle files beside this crate.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod axioms;
pub mod names;
mod terms;

pub use axioms::{CONTAINER_AXIOMS, RDF_12_AXIOMS, RDF_AXIOMS, RDFS_AXIOMS};
pub use terms::*;
