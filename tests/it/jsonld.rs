//! The traps of JSON-LD.

use rdfs_reasoner::{ReadOptions, Strictness};

use crate::support::*;

#[test]
fn a_remote_context_comes_from_a_local_file() {
    let folder = Folder::new();
    folder.save(
        "a.jsonld",
        r#"{"@context": "https://example.org/c?v=1", "@id": "urn:x:s", "@type": "A"}"#,
    );
    assert_says(
        &folder.refusal("infer a.jsonld"),
        &["a.jsonld:1:14", "--context https://example.org/c?v=1=FILE"],
    );
    let run = "infer a.jsonld --rules none --context https://example.org/c?v=1=local.json";
    assert_says(&folder.refusal(run), &["local.json"]);
    folder.save("local.json", "\u{FEFF}{\"@context\": {\"@vocab\": \"urn:x:\"}}");
    assert_eq!(lines_of(&folder.stdout(run)), lines(":s a :A ."));
}

#[test]
fn all_under_a_key_without_an_iri_is_left_out_with_a_warning() {
    let text = r#"{"@id": "urn:x:s", "k": {"@id": "urn:x:hidden", "urn:x:p": 1}, "l": {"@list": [1]},
        "urn:x:p": {"@context": {"k": "urn:x:k"}, "@id": "urn:x:o", "k": {"@id": "urn:x:shown", "urn:x:p": 2}}}"#;
    let (found, warnings) = read_with("a.jsonld", text, &ReadOptions::new()).unwrap();
    assert_eq!(found, lines(":s :p :o . :o :k :shown . :shown :p 2 ."));
    assert_says(&warnings[0], &["`k`, `l`"]);
    assert_says(
        &read_with("a.json", r#"{"name": "x"}"#, &ReadOptions::new()).unwrap().1[0],
        &["no RDF statement", "@context"],
    );
}

#[test]
fn a_frowned_on_term_is_kept_or_refused_but_never_dropped() {
    let text = "[{\"@id\": \"urn:x:s\", \"urn:x:p\": 1},\n{\"@id\": \"urn:x:a#b#c\", \"urn:x:p\": 2},\n{}]";
    assert_eq!(read("a.jsonld", text), lines(":s :p 1 . <urn:x:a#b#c> :p 2 ."));
    assert_says(
        &read_with("a.jsonld", text, &ReadOptions::new().strictness(Strictness::Strict))
            .unwrap_err(),
        &["a.jsonld:2:"],
    );
}

#[test]
fn errors_have_their_line() {
    assert_says(
        &refusal("a.jsonld", "{\"@graph\": [\n{\"@id\": \"urn:a\"},\n{\"@id\": 7},\n{}]}"),
        &["a.jsonld:3:", "@id"],
    );
    assert_says(&refusal("a.jsonld", "{\"@id\": \"urn:a\",\n\"urn:p\" 1}"), &["a.jsonld:2:"]);
}

#[test]
fn labels_are_kept_and_made_up_the_same_each_time() {
    let text = r#"{"@id": "_:mine", "urn:x:p": [{"urn:x:p": 1}, {"@id": "_:not a label"}]}"#;
    assert_eq!(read("a.jsonld", text), read("a.jsonld", text));
    assert_eq!(read("a.jsonld", text).iter().filter(|line| line.starts_with("_:mine ")).count(), 2);
}

#[test]
fn an_unmapped_key_has_no_effect_at_all() {
    for extra in [
        r#""caf\u00e9": {"@id": "urn:x:x", "urn:x:p": 1}"#,
        r#""a": 1, "b": [{}, "}"]"#,
        r#""a": {"urn:x:p": {"@value": "x", "@language": "en_US"}}"#,
    ] {
        let graph = r#""@graph": [{"@id": "urn:x:s", "urn:x:p": 1}]"#;
        for text in [format!("{{{extra}, {graph}}}"), format!("{{{graph}, {extra}}}")] {
            assert_eq!(read("a.jsonld", &text), lines(":s :p 1 ."), "{text}");
        }
    }
}

#[test]
fn what_trips_the_library_does_not_crash_the_program() {
    let chain: String = (0..3000).map(|n| format!("\"t{n}\": \"t{}:x\", ", n + 1)).collect();
    assert_eq!(
        read(
            "a.jsonld",
            format!(r#"{{"@context": {{{chain} "t3000": "http://x/"}}, "t2999": 1}}"#)
        )
        .len(),
        1
    );

    let folder = Folder::new();
    folder.save(
        "a.jsonld",
        r#"{"@context": {"l": {"@id": "urn:x:l", "@container": "@graph"}}, "l": {"@list": [1]}}"#,
    );
    assert!(folder.refusal("infer a.jsonld").starts_with("error: a.jsonld:1:"));
}

#[test]
fn a_context_beside_the_document_is_named_as_it_is_there() {
    let folder = Folder::new();
    folder.save("a.jsonld", r#"{"@context": "c.json", "@id": "urn:x:s", "@type": "A"}"#);
    folder.save("c.json", r#"{"@context": {"@vocab": "urn:x:"}}"#);
    assert_eq!(
        lines_of(&folder.stdout("infer a.jsonld --rules none --context c.json=c.json")),
        lines(":s a :A .")
    );
}
