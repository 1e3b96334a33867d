//! Any bytes, as an archive or as compressed data, end within the limits.
#![no_main]

mod common;

use common::{count, options};
use rdfs_reasoner_io::read::Strictness;

libfuzzer_sys::fuzz_target!(init: common::use_one_thread(), |bytes: &[u8]| {
    // A wrong checksum would stop nearly every changed tar at its first header.
    let mut bytes = bytes.to_vec();
    for block in bytes.chunks_exact_mut(512).filter(|block| block[257..262] == *b"ustar") {
        block[148..156].fill(b' ');
        let sum: u32 = block.iter().copied().map(u32::from).sum();
        block[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
    }
    let read = |level| count("a", &bytes, &options(None, level, 10_000)).ok();
    let (normal, lenient) = (read(Strictness::Normal), read(Strictness::Lenient));
    assert!(normal.is_none() || lenient.is_some());
});
