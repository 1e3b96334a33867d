//! Cuts what is written into pieces, for threads to compress.

use std::io;

use super::stream::Content;

/// Gives `take` what is written to it, in pieces of one size.
struct Cutter<F> {
    piece: Vec<u8>,
    size: usize,
    take: F,
}

impl<F: FnMut(Vec<u8>) -> io::Result<()>> io::Write for Cutter<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.piece.len() == self.size {
            (self.take)(std::mem::replace(&mut self.piece, Vec::with_capacity(self.size)))?;
        }
        let count = bytes.len().min(self.size - self.piece.len());
        self.piece.extend_from_slice(&bytes[..count]);
        Ok(count)
    }

    /// A piece ends only where it is full, so that the output depends on the text alone.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Cuts the content into pieces of `size`, and gives each to `take`. The last may be shorter.
pub fn cut(
    content: Content<'_>,
    size: usize,
    take: impl FnMut(Vec<u8>) -> io::Result<()> + Send,
) -> io::Result<()> {
    let mut cutter = Cutter { piece: Vec::new(), size, take };
    content(&mut cutter)?;
    if cutter.piece.is_empty() { Ok(()) } else { (cutter.take)(cutter.piece) }
}
