//! From files to batches of statements, through a pipeline of small stages. `reader` runs it.
//!
//! | stage | module |
//! | --- | --- |
//! | open | `source`, `bytes`, `archive` |
//! | decompress | `codec` |
//! | decode | `decode` |
//! | detect | `detect` |
//! | cut at line ends | `blocks` |
//! | parse | `text`, `rdfxml`, `jsonld` |

#[cfg(feature = "zip")]
mod archive;
mod blocks;
mod bytes;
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
mod terms;
mod text;
pub mod validate;

pub use self::document::{Notes, Sink};
pub use self::options::{Options, Strictness};
#[cfg(feature = "rdfxml")]
pub use self::rdfxml::canonical_xml;
pub use self::reader::Reader;
pub use self::rereadable::Rereadable;
pub use self::source::Source;
pub use self::terms::Terms;
