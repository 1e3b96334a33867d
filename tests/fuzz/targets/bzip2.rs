//! The fast path reads each block of bzip2 that the library writes. With a byte changed, it reads
//! what the library reads, or declines.
#![no_main]

// The fast path is private to its crate, and the reader around it would hide that it declines.
#[allow(dead_code)]
#[path = "../../../crates/io/src/codec/bzip2/bits.rs"]
mod bits;
#[path = "../../../crates/io/src/codec/bzip2/block.rs"]
mod block;
#[path = "../../../crates/io/src/codec/bzip2/burrows_wheeler.rs"]
mod burrows_wheeler;
#[path = "../../../crates/io/src/codec/bzip2/huffman.rs"]
mod huffman;

use std::io::Read;

use bzip2::Compression;
use bzip2::bufread::{BzDecoder, BzEncoder};

fn read(mut reader: impl Read) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    reader.read_to_end(&mut text).ok().map(|_| text)
}

libfuzzer_sys::fuzz_target!(|input: (u16, u8, &[u8])| {
    let (place, change, text) = input;
    if text.is_empty() || text.len() > 50_000 {
        return;
    }
    let mut bytes = read(BzEncoder::new(text, Compression::fast())).unwrap();
    let start = 8 * bits::HEADER.len();
    let is_end = |&at: &usize| bits::read(&bytes, at, bits::MARK_BITS) == bits::END_MARK;
    let end = (start..8 * bytes.len() - bits::MARK_BITS - bits::CHECKSUM_BITS + 1).rfind(is_end);
    let extent = start..end.unwrap();
    assert_eq!(block::decompress(&bytes, extent.clone()).unwrap(), text);

    let after_mark = (start + bits::MARK_BITS) / 8;
    let place = after_mark + usize::from(place) % (bytes.len() - after_mark);
    bytes[place] ^= change;
    if let Some(text) = block::decompress(&bytes, extent.clone()) {
        let mut stream = bits::Stream::new();
        stream.push_block(&bytes, extent);
        assert_eq!(read(BzDecoder::new(&stream.finish()[..])), Some(text));
    }
});
