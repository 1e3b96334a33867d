//! From files to batches of statements, through a pipeline of small stages. `reader` runs it.
//!
//! | stage | module |
//! | --- | --- |
//! | open | `source`, `bytes`, `archive` |
//! | decompress | `unpack`, `codec` |
//! | decode | `decode` |
//! | detect | `detect` |
//! | cut at line ends | `blocks` |
//! | parse | `text`, `rdfxml`, `jsonld` |
//!
//! A file of rules goes through the first three stages too, and then to [`n3`].

#[cfg(feature = "zip")]
mod archive;
mod blocks;
mod bytes;
pub mod catalog;
mod decode;
mod detect;
mod document;
#[cfg(feature = "jsonld")]
mod jsonld;
mod options;
#[cfg(feature = "rdfxml")]
mod rdfxml;
mod reader;
mod rereadable;
mod source;
mod summary;
mod terms;
mod text;
mod unpack;
pub mod validate;

pub use self::document::{Notes, Sink};
pub use self::options::{Options, Strictness};
#[cfg(feature = "rdfxml")]
pub use self::rdfxml::canonical_xml;
pub use self::reader::Reader;
pub use self::rereadable::Rereadable;
pub use self::source::Source;
pub use self::summary::Summary;
pub use self::terms::Terms;
pub use self::text::n3;
