//! Whatever some format can read, detection reads the same. Any other bytes get a printable error.
#![no_main]

mod common;

use common::{canonical, options, ours};
use rdfs_reasoner_io::Format;
use rdfs_reasoner_io::read::Strictness;

libfuzzer_sys::fuzz_target!(init: common::use_one_thread(), |bytes: &[u8]| {
    let read = |format, level| {
        let read = ours(bytes, &options(format, level, 10_000));
        read.map(|(quads, _)| canonical(quads)).map_err(|error| error.to_string())
    };
    let detected = read(None, Strictness::Normal);
    assert!(!detected.as_ref().is_err_and(|error| error.contains(char::is_control)), "{detected:?}");
    for format in [Format::TriG, Format::RdfXml] {
        if let Some(quads) = read(Some(format), Strictness::Strict).ok().filter(|it| !it.is_empty()) {
            assert_eq!(detected, Ok(quads), "{format:?}: {:?}", String::from_utf8_lossy(bytes));
        }
    }
});
