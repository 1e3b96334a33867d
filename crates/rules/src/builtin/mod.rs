//! The built-in rules. To add one, add a line to the table in `rdfs.rs` or `owl.rs`.

mod axioms;
mod declaration;
mod owl;
mod rdfs;
mod set;

pub use self::axioms::AxiomKind;
pub use self::set::RuleSet;
