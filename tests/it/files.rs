//! Compression, encodings, misleading names, folders and zips.

use std::io::{Cursor, Write};

use rdfs_reasoner::{ErrorKind, ReadOptions, Strictness, WriteOptions};

use crate::rdfxml::xml;
use crate::support::*;

pub const CODECS: [&str; 4] = ["gz", "zst", "bz2", "xz"];

fn documents() -> [String; 4] {
    [
        "<urn:x:s> <urn:x:p> \"café\" .\n".into(),
        turtle(":s :p\n'café' ."),
        xml("", "<rdf:Description rdf:about='urn:x:s' e:p='café'/>"),
        "[{\"@id\": \"urn:x:s\",\n\"urn:x:p\": \"café\"}]".into(),
    ]
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

pub fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

pub fn compressed(trig: &str, codec: &str) -> Vec<u8> {
    let folder = Folder::new();
    let path = folder.path(&format!("out.nt.{codec}"));
    closure(trig, "none").write_path(&path, &WriteOptions::new()).unwrap();
    std::fs::read(path).unwrap()
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn content_decides_over_the_name_however_it_was_saved() {
    for text in documents() {
        let marked = format!("\u{FEFF}{text}");
        let saved = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            text.replace('\n', "\r").into(),
            format!("\r\n\r\n{text}").into(),
        ];
        for (content, name) in saved.iter().flat_map(|content| {
            ["a.owl", "A.NT", "a.n3", "a.jsonld", "<stdin>"].map(|name| (content, name))
        }) {
            assert_eq!(read(name, content), lines(":s :p 'café' ."), "{name}: {text}");
        }
    }
}

#[test]
fn another_encoding_must_be_named_or_declared() {
    let encoding = |label| ReadOptions::new().encoding(label).unwrap();
    for text in documents() {
        let line = text[..text.find('é').unwrap()].matches('\n').count() + 1;
        assert_says(
            &refusal("old", latin1(&text)),
            &[&format!("old:{line}:"), "ReadOptions::encoding"],
        );
        assert_eq!(
            read_with("old", latin1(&text), &encoding("latin1")).unwrap().0,
            lines(":s :p 'café' .")
        );
        assert_says(
            &refusal("old", utf16(&text, u16::to_le_bytes)),
            &["encoding` set to utf-16le"],
        );
    }
    let declared = xml(
        "<?xml version='1.0' encoding='windows-1252'?>",
        "<e:A rdf:about='urn:x:s' e:p='\u{80}'/>",
    );
    assert_eq!(read("a.rdf", latin1(&declared)), lines(":s a :A; :p '€' ."));
    let text = latin1(&("#\r\n".repeat(100_000) + "<urn:s> <urn:p> \"\u{81} \" ."));
    assert_says(
        &read_with("a.nt", text, &encoding("shift_jis")).unwrap_err(),
        &["a.nt:100001:18", "Shift_JIS"],
    );
}

#[test]
fn all_members_of_a_compressed_file_are_read_and_a_cut_one_is_refused() {
    for codec in CODECS {
        let both = [compressed(":s :p 1 .", codec), compressed(":s :p 2 .", codec)].concat();
        assert_eq!(read("download", &both), lines(":s :p 1, 2 ."), "{codec}");
        let error = read_with(
            "cut",
            &both[..both.len() - 3],
            &ReadOptions::new().strictness(Strictness::Lenient),
        )
        .unwrap_err();
        assert_says(&error, &["cut: ", "truncated"]);
    }
}

#[test]
fn a_folder_or_zip_gives_its_rdf_files_in_name_order() {
    let (one, two, packed) =
        (turtle("_:n :p 1 ."), turtle("_:n :p 2 ."), compressed(":s :p 3 .", "gz"));
    let members: [(&str, &[u8]); 7] = [
        ("in/b.ttl", two.as_bytes()),
        ("in/a/one.n3", one.as_bytes()),
        ("in/c.nt.gz", &packed),
        ("in/README.md", b"Hello."),
        ("in/package.json", b"{"),
        ("in/.hidden.ttl", b"?"),
        ("in/__MACOSX/b.ttl", b"?"),
    ];
    let folder = Folder::new();
    members.iter().for_each(|(name, content)| drop(folder.save(name, content)));
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("in/a/loop")).unwrap();
    folder.save("in.zip", zip(&members));
    for found in [
        lines_of(&folder.stdout("infer in --rules none")),
        lines_of(&folder.stdout("infer in.zip --rules none")),
        read("<stdin>", zip(&members)),
    ] {
        assert!(found.is_superset(&lines("_:n :p 1 .")));
        assert_eq!(up_to_labels(&found), up_to_labels(&lines("_:a :p 1 . _:b :p 2 . :s :p 3 .")));
    }
}

#[test]
fn a_zip_with_a_fault_says_where() {
    assert_says(&refusal("a.zip", zip(&[("in/bad.ttl", b"\n:a")])), &["a.zip/in/bad.ttl:2:"]);
    assert_says(&refusal("a.zip", zip(&[("notes.txt", b"")])), &["no RDF file"]);
    assert_says(&refusal("a.zip", &zip(&[("a.nt", b"")])[..60]), &["truncated"]);
    let nested = (0..9).fold(zip(&[("a.nt", b"")]), |inner, _| zip(&[("a.zip", &inner)]));
    assert_eq!(refusal("a.zip", nested).kind(), ErrorKind::Limit);
}

#[test]
fn what_is_not_rdf_is_named() {
    for (content, name) in [
        ("<!DOCTYPE html>\n<title>404</title>", "HTML"),
        ("<?xml version='1.0'?><html xmlns='http://www.w3.org/1999/xhtml'/>", "HTML"),
        ("version https://git-lfs.github.com/spec/v1\n", "LFS"),
        ("# saved\nPrefix(:=<urn:x:>)\nOntology()", "functional"),
        ("Prefix: : <urn:x:>\nOntology: <urn:x:o>\n", "Manchester"),
        ("<Ontology xmlns='http://www.w3.org/2002/07/owl#'/>", "OWL/XML"),
        ("<rss version='2.0'/>", "RSS 2.0"),
    ] {
        let error = refusal("a.owl", content);
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(name),
            "{error}"
        );
    }
}

#[test]
fn only_a_file_with_content_and_no_statement_gets_a_warning() {
    let warnings = |content| read_with("a.ttl", content, &ReadOptions::new()).unwrap().1.len();
    assert_eq!([warnings(""), warnings("# nothing yet\n")], [0, 1]);
}

#[test]
fn names_and_first_lines_are_not_taken_for_what_they_resemble() {
    let [.., document, _] = documents();
    assert_eq!(
        read("a.zip", zip(&[("a.rdf.xml", document.as_bytes()), ("pom.xml", b"<project/>")])).len(),
        1
    );
    assert_eq!(
        read("a.rdf", format!("<?xml-stylesheet title='encoding' type='text/xsl'?>{document}"))
            .len(),
        1
    );
    assert_says(&refusal("a.nt.gz", ""), &["truncated"]);
}
