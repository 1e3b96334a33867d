//! XML as resolved events, for RDF/XML, XHTML and catalogs.
//!
//! `quick_xml` finds the tokens. Entities, namespaces, line ends and well-formedness are done here.

pub mod canonical;
mod catalog;
mod declarations;
mod dtd;
mod entities;
mod events;
mod namespaces;
mod strict;
mod window;

pub use self::canonical::canonical_xml;
pub(super) use self::entities::character;
pub(super) use self::events::{Event, Events};
pub(super) use self::namespaces::{Element, Name, XML};
pub(super) use self::window::check_characters;
