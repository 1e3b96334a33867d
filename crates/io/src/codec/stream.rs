//! The readers and writers that a codec goes between.

use std::io::{self, Read, Write};

pub(crate) type Stream<'a> = Box<dyn Read + Send + 'a>;
pub(super) type Input<'a> = io::BufReader<Stream<'a>>;
pub(crate) type Output<'a> = &'a mut (dyn Write + Send);
/// Writes all of the content to the writer that it is given.
pub(crate) type Content<'a> = &'a mut dyn FnMut(Output<'_>) -> io::Result<()>;

/// How many threads a codec is to use: as many as the current pool has, up to where more would only
/// wait for the one that reads or writes the stream.
#[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
pub(super) fn thread_count() -> usize {
    rayon::current_num_threads().min(32)
}
