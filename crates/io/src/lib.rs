//! RDF in and out: formats, compression and encodings.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

pub mod api;
mod blank;
mod codec;
mod error;
mod file_id;
mod format;
pub mod iri;
mod limits;
mod meter;
pub mod names;
mod phrase;
mod place;
mod prefixes;
mod printable;
pub mod read;
mod setting;
pub mod write;
pub mod xml;

pub use blank::Scope;
pub use error::{Error, ErrorKind, Result};
pub use file_id::{FileId, real_path};
pub use format::{Format, format_names, output_format_names, without_compression};
pub use meter::Meter;
pub use phrase::Phrase;
pub use prefixes::Prefixes;
pub use printable::printable;
pub use setting::Setting;
