//! The values of literals: which lexical forms a datatype has, when two of them stand for the same
//! value, which other datatypes hold that value, and how values are ordered. With the feature
//! `arithmetic` it also computes with numbers, times and durations.
//!
//! ```
//! use rdfs_reasoner_values::Datatype;
//!
//! let xsd = |name| Datatype::named(&format!("http://www.w3.org/2001/XMLSchema#{name}")).unwrap();
//! let seven = xsd("decimal").value("7.00").unwrap();
//! assert_eq!(xsd("byte").value("+007").as_ref(), Some(&seven));
//! assert!(xsd("positiveInteger").holds(&seven));
//! assert_eq!(xsd("byte").value("128"), None);
//! ```
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

#[cfg(feature = "arithmetic")]
pub mod arithmetic;
mod datatype;
mod json;
mod number;
mod order;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod time;

pub use datatype::{Canonicalize, Datatype, Value};
