//! bzip2, with its blocks compressed and decompressed side by side.
//!
//! A stream is a header, blocks, and an end that has a checksum of the blocks' checksums. The blocks
//! are independent, but are packed bit after bit. `block` decompresses one. The library, which
//! compresses them and reads those that `block` declines, sees each as a stream of its own.

mod bits;
mod block;
mod burrows_wheeler;
mod huffman;
mod read;
mod segments;
#[cfg(test)]
mod tests;
mod write;

pub use self::read::decompress;
pub use self::write::compress;
