//! The library reads back whatever we compress for gzip.
#![no_main]

// The compressor is private to its crate.
#[path = "../../../crates/io/src/codec/gzip/block.rs"]
mod block;
#[path = "../../../crates/io/src/codec/gzip/deflate.rs"]
mod deflate;
#[path = "../../../crates/io/src/codec/gzip/huffman.rs"]
mod huffman;
#[path = "../../../crates/io/src/codec/gzip/matcher.rs"]
mod matcher;

use std::io::Read;

libfuzzer_sys::fuzz_target!(|input: (u16, &[u8])| {
    let (cut, text) = input;
    let cut = usize::from(cut).min(text.len());
    let pieces = [deflate::deflate(&text[..cut], 0), deflate::deflate(text, cut)];
    let bytes = [&pieces.concat()[..], &block::LAST].concat();
    let mut read = Vec::new();
    flate2::read::DeflateDecoder::new(&bytes[..]).read_to_end(&mut read).unwrap();
    assert_eq!(read, text);
});
