//! From files to batches of statements, through a pipeline of small stages. `reader` runs the first
//! three, and `parse` the rest.
//!
//! | stage | module |
//! | --- | --- |
//! | list and open | `folder`, `source`, `bytes` |
//! | decompress, and open archives | `unpack`, `codec`, `archive`, `zip`, `tar` |
//! | pass over what is not RDF | `sniff` |
//! | decode | `decode` |
//! | detect the format | `detect` |
//! | cut at line ends | `blocks` |
//! | parse | `text`, `rdfxml`, `jsonld`, `page`; the second and the last read through `xml` |
//!
//! A file of rules is opened, decompressed and decoded in the same way, and then goes to [`n3`].

#[cfg(any(feature = "tar", feature = "zip"))]
mod archive;
mod blocks;
mod bytes;
pub mod catalog;
#[cfg(any(feature = "jsonld", feature = "rdfxml"))]
mod collector;
mod cuts;
mod decode;
mod detect;
mod document;
mod folder;
#[cfg(feature = "jsonld")]
mod jsonld;
mod options;
#[cfg(feature = "html")]
mod page;
mod parse;
#[cfg(feature = "rdfxml")]
mod rdfxml;
mod reader;
mod rereadable;
mod skipped;
mod sniff;
mod source;
mod summary;
#[cfg(feature = "tar")]
mod tar;
mod terms;
mod text;
mod unpack;
pub mod validate;
#[cfg(feature = "rdfxml")]
mod xml;
#[cfg(feature = "zip")]
mod zip;

pub use self::document::{Notes, Sink};
pub use self::options::{Options, Strictness};
pub use self::reader::{Reader, sources_at};
pub use self::rereadable::Rereadable;
pub use self::source::Source;
pub use self::summary::Summary;
pub use self::terms::Terms;
pub use self::text::n3;
pub use self::unpack::decompressed;
#[cfg(feature = "rdfxml")]
pub use self::xml::canonical_xml;
