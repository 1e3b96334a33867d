//! JSON-LD: only JSON is taken, and stricter reading takes less, and the same.
#![no_main]

mod common;

use common::{count, options};
use rdfs_reasoner_io::Format;
use rdfs_reasoner_io::read::Strictness;

libfuzzer_sys::fuzz_target!(init: common::use_one_thread(), |text: &str| {
    let read = |format, level| count("a", text.as_bytes(), &options(Some(format), level, 64)).ok();
    let normal = read(Format::JsonLd, Strictness::Normal);
    let json = text.trim_start_matches('\u{FEFF}');
    if normal.is_some() && !json.trim_ascii().is_empty() {
        let parsed = serde_json::from_str::<serde_json::Value>(json);
        assert!(parsed.err().is_none_or(|it| it.to_string().contains("recursion")), "{text:?}");
    }
    let strict = read(Format::JsonLd, Strictness::Strict);
    assert!(strict.is_none() || strict == normal, "{text:?}");
    read(Format::JsonLines, Strictness::Lenient);
});
