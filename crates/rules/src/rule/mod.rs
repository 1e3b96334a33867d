//! What a rule is.
//!
//! Nearly every rule is an [`Implication`]: triples that follow from other triples. One that has
//! premises for each item of a list is a [`Family`] of those. The few that are about terms, such as
//! "each `rdf:_n` that occurs is a property", are [`TermClause`]s.

pub(crate) mod atoms;
mod comparison;
mod definition;
mod family;
mod implication;
mod notation;
mod terms;

pub use self::comparison::{Comparison, Test};
pub(crate) use self::definition::Definition;
pub use self::definition::Rule;
pub(crate) use self::family::{Family, Layout};
pub(crate) use self::implication::{HAS_CELL, Implication};
pub use self::notation::NotationError;
pub(crate) use self::notation::parse_atoms;
pub(crate) use self::terms::{ITS_DATATYPE, TERM, TermClause, Terms};
