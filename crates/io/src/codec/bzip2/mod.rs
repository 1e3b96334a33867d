//! bzip2, with its blocks compressed and decompressed side by side.
//!
//! A stream is a header, blocks, and an end that has a checksum of the blocks' checksums. The blocks
//! are independent, but are packed bit after bit. The library sees each as a stream of its own.

mod bits;
mod read;
mod segments;
mod write;

pub use self::read::decompress;
pub use self::write::compress;
