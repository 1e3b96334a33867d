//! The stated limits on input, and the errors for passing them.

use crate::{Error, ErrorKind};

/// For one term or line, and for all that XML entities expand to.
pub const MOST_BYTES: usize = 256 << 20;
pub const MOST_NESTING: usize = 1000;

pub fn too_long(what: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("this {what} passes the limit of 256 MiB"))
        .with_hint("look for a missing closing quote or line end, or split the value")
}

pub fn too_deep() -> Error {
    Error::new(ErrorKind::Limit, "the nesting here passes the limit of 1,000 levels")
        .with_hint("give the inner nodes names, and describe them at the top level")
}
