//! The fast paths of Turtle and TriG, against `oxttl`.
#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(init: common::use_one_thread(), |text: &str| {
    let block_bytes = [8, 64, 10_000][text.len() % 3];
    let text = format!("@prefix : <urn:e:> . PREFIX p: <http://p/#>\n{text}\n");
    common::assert_agrees(&text, rdfs_reasoner_io::Format::TriG, block_bytes);
});
