//! A folder with any files and links in it ends, and reads as a tar of the same files does.
#![no_main]

mod common;

use std::collections::BTreeMap;
use std::fs;

use rdfs_reasoner::{Input, ReadOptions, Reasoner, Rules, Strictness};

const NAMES: [&str; 10] = [
    "a.xml", "b.json", "c.nt", "d.zip", "e/f.rdf", "e/.g.ttl", "e/h.html", "i.jsonl", "j.xml.gz",
    "k.tar",
];
const LINKS: [(&str, &str); 4] =
    [("e/up", ".."), ("self", "."), ("loop", "loop"), ("gone.json", "nowhere")];

// Each file is a byte that chooses its name, and its content. The byte 0xFE stands between them.
libfuzzer_sys::fuzz_target!(init: common::use_one_thread(), |bytes: &[u8]| {
    let parts = bytes.split(|&byte| byte == 0xFE).filter_map(<[u8]>::split_first);
    let files = BTreeMap::from_iter(parts.map(|(&name, content)| (NAMES[usize::from(name) % NAMES.len()], content)));
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("e")).unwrap();
    let mut tar = tar::Builder::new(Vec::new());
    for (name, content) in files {
        fs::write(folder.path().join(name), content).unwrap();
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        tar.append_data(&mut header, name, content).unwrap();
    }
    for (name, target) in &LINKS[..bytes.len() % 5] {
        std::os::unix::fs::symlink(target, folder.path().join(name)).unwrap();
    }
    let tar = tar.into_inner().unwrap();
    for level in [Strictness::Normal, Strictness::Lenient] {
        let read = |input| {
            let mut reasoner = Reasoner::new().with_rules(Rules::NONE);
            reasoner.load([input], &ReadOptions::new().strictness(level).base("urn:base/").unwrap()).ok()?;
            Some(reasoner.saturate().unwrap().is_empty())
        };
        assert_eq!(read(Input::path(folder.path())), read(Input::reader("a.tar", tar.as_slice())));
    }
});
