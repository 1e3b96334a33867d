//! JSON-LD: only JSON is taken, strict reading takes no more, and cutting into slices changes nothing.
#![no_main]

mod common;

use common::{canonical, count, options, ours};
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
    let in_slices_of = |bytes| {
        let read = ours(text.as_bytes(), &options(Some(Format::JsonLd), Strictness::Normal, bytes));
        read.map(|(quads, _)| canonical(quads)).ok()
    };
    assert_eq!(in_slices_of(8), in_slices_of(1 << 20), "{text:?}");
    read(Format::JsonLines, Strictness::Lenient);
});
