//! What the writers of all formats share.

use std::io;

use crate::codec::Output;

/// Writes a document that is known to be writable.
pub(super) type Job<'a> = Box<dyn FnMut(Output<'_>) -> io::Result<()> + 'a>;

/// This much text is worth a system call.
pub(super) const SPILL_BYTES: usize = 1 << 16;

/// Writes what `buffer` has gathered, once that is enough.
pub(super) fn spill(buffer: &mut Vec<u8>, output: Output<'_>) -> io::Result<()> {
    if buffer.len() >= SPILL_BYTES {
        output.write_all(buffer)?;
        buffer.clear();
    }
    Ok(())
}
