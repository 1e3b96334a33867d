//! SPARQL over the closure: the public face of `rdfs-reasoner-sparql`, and the formats of results.

mod absent;
mod aligned;
mod cells;
mod dataset;
mod format;
mod options;
mod prepared;
mod results;
mod source;
mod table;
mod write;

pub use self::format::ResultsFormat;
pub use self::options::QueryOptions;
pub use self::prepared::Query;
pub use self::results::{QueryResults, Solutions, Triples};
pub use self::write::ResultsOptions;
