//! The scanner of N-Triples and N-Quads, against `oxttl`.
#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(init: common::use_one_thread(), |text: &str| {
    let block_bytes = [8, 64, 10_000][text.len() % 3];
    common::assert_agrees(&format!("\n{text}\n"), rdfs_reasoner_io::Format::NQuads, block_bytes);
});
