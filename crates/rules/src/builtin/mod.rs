//! The built-in rules. To add one, add a line to the table in `rdfs.rs`.

mod declaration;
mod rdfs;
mod set;

pub use self::set::RuleSet;
