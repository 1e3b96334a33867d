//! Finds the local file that each `owl:imports` stands for.

mod catalogs;
mod folders;
mod options;
mod search;

pub(crate) use self::folders::summarize;
pub use self::options::Imports;
pub(crate) use self::search::Search;
