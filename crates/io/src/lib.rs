//! RDF in and out: formats, compression and encodings.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod blank;
mod codec;
mod error;
mod format;
mod iri;
mod limits;
mod meter;
pub mod names;
mod prefixes;
pub mod read;
pub mod write;
pub mod xml;

pub use blank::Scope;
pub use error::{Error, ErrorKind, Place, Result, printable};
pub use format::Format;
pub use meter::Meter;
pub use prefixes::Prefixes;
