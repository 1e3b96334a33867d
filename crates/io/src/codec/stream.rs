//! The readers and writers that a codec goes between.

use std::io::{self, Read, Write};

pub(crate) type Stream<'a> = Box<dyn Read + Send + 'a>;
pub(crate) type Output<'a> = &'a mut (dyn Write + Send);
/// Writes all of the content to the writer that it is given.
pub(crate) type Content<'a> = &'a mut dyn FnMut(Output<'_>) -> io::Result<()>;
