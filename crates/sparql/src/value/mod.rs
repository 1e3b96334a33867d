//! What expressions compute with, and SPARQL's operators on it.

mod cast;
mod compare;
mod key;
mod operators;
mod order;
mod term;

pub use self::key::Side;
pub use self::order::SortKey;
pub use self::term::{Meaning, Value};
