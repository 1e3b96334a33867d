//! From statements to bytes. All that a format cannot hold is found before the first byte goes out.

mod destination;
mod draft;
mod file;
mod janitor;
mod job;
#[cfg(feature = "jsonld")]
mod jsonld;
mod lines;
#[cfg(any(feature = "jsonld", feature = "rdfxml"))]
mod neighbours;
mod ordered;
#[cfg(feature = "rdfxml")]
mod rdfxml;
mod sort;
mod turtle;
mod turtle_blanks;
mod turtle_spellings;
mod turtle_term;
mod unchecked;
mod writer;

pub use self::destination::Destination;
pub use self::lines::lines;
pub use self::turtle_term::turtle_term;
pub use self::unchecked::check_terms;
pub use self::writer::{Writer, check_graph};
