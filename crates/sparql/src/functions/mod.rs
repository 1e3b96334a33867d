//! SPARQL's functions: their names, and what they give for the values of their arguments.

mod call;
mod environment;
mod signature;
mod strings;
mod terms;
mod times;

pub use self::call::call;
pub use self::environment::Environment;
pub use self::signature::{Function, Signature};
pub use self::strings::search;
