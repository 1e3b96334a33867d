//! Any page ends within the limits, as HTML and as XHTML.
#![no_main]

mod common;

use common::{count, options};
use rdfs_reasoner_io::Format;
use rdfs_reasoner_io::read::Strictness;

libfuzzer_sys::fuzz_target!(init: common::use_one_thread(), |bytes: &[u8]| {
    for name in ["a.html", "a.xhtml"] {
        let read = |level| count(name, bytes, &options(Some(Format::Html), level, 64)).ok();
        let normal = read(Strictness::Normal);
        assert!(normal.is_none() || read(Strictness::Lenient) == normal);
    }
});
