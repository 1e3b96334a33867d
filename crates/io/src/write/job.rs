//! What the writers of all formats share.

use std::io;

use crate::codec::Output;

/// The text of about this many statements stays in the cache until it is written.
pub(super) const CHUNK_STATEMENTS: usize = 2048;

/// Writes a document that is known to be writable.
pub(super) type Job<'a> = Box<dyn FnMut(Output<'_>) -> io::Result<()> + 'a>;
