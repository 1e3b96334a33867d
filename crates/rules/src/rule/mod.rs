//! What a rule is.
//!
//! Nearly every rule is an [`Implication`]: triples that follow from other triples. The few that
//! are about terms, such as "each `rdf:_n` that occurs is a property", are [`TermClause`]s.

pub(crate) mod atoms;
mod definition;
mod notation;
mod terms;

pub use self::definition::Rule;
pub(crate) use self::definition::{Definition, Implication, Test};
pub use self::notation::NotationError;
pub(crate) use self::notation::parse_atoms;
pub(crate) use self::terms::{ITS_DATATYPE, TERM, TermClause, Terms};
