//! The traps of JSON-LD.

use rdfs_reasoner::{Format, ReadOptions, Strictness};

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
        &read_with("a.json", r#"{"name": "x"}"#, &ReadOptions::new()).unwrap().1[1],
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
fn a_long_chain_of_terms_and_a_list_as_a_graph_are_read() {
    let chain: String = (0..3000).map(|n| format!("\"t{n}\": \"t{}:x\", ", n + 1)).collect();
    assert_eq!(
        read(
            "a.jsonld",
            format!(r#"{{"@context": {{{chain} "t3000": "http://x/"}}, "t2999": 1}}"#)
        )
        .len(),
        1
    );

    let text =
        r#"{"@context": {"l": {"@id": "urn:x:l", "@container": "@graph"}}, "l": {"@list": [1]}}"#;
    let (found, warnings) = read_with("a.jsonld", text, &ReadOptions::new()).unwrap();
    assert_eq!(up_to_labels(&found), up_to_labels(&lines("[] :l [] .")));
    assert_says(&warnings[0], &["belong to no property"]);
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

/// About `:s`, with every key under `urn:x:`.
fn about_s(terms: &str, body: &str) -> String {
    format!(r#"{{"@context": {{{terms} "@vocab": "urn:x:"}}, "@id": "urn:x:s", {body}}}"#)
}

#[test]
fn each_feature_gives_its_statements() {
    for (terms, body, expected) in [
        (
            "",
            r#""p": [1.0, 1e21, -0.50, 12345678901234567890, true, null]"#,
            ":s :p 1, 1.0E21, -5.0E-1, 12345678901234567890, true .",
        ),
        (
            "",
            r#""p": [{"@value": "a", "@language": "AR", "@direction": "rtl"}, {"@value": "b", "@language": ""}]"#,
            ":s :p 'a'@ar--rtl, 'b' .",
        ),
        (
            r#""p": {"@type": "@json"},"#,
            r#""p": {"b": [1.50, "\u000a\/"], "a": null}"#,
            r#":s :p '{"a":null,"b":[1.5,"\\n/"]}'^^rdf:JSON ."#,
        ),
        (r#""p": {"@container": "@list"},"#, r#""p": [1, [2], []]"#, ":s :p ( 1 ( 2 ) () ) ."),
        (
            r#""p": {"@container": "@language"},"#,
            r#""p": {"de": ["a"], "@none": "b"}"#,
            ":s :p 'a'@de, 'b' .",
        ),
        (r#""p": {"@container": "@type"},"#, r#""p": {"A": "urn:x:o"}"#, ":s :p :o . :o a :A ."),
        (
            r#""p": {"@container": ["@graph", "@id"]},"#,
            r#""p": {"urn:x:g": {"@id": "urn:x:o", "q": 1}}"#,
            ":s :p :g . :g { :o :q 1 }",
        ),
        (
            r#""p": {"@container": "@index", "@index": "k"},"#,
            r#""p": {"a": {"@id": "urn:x:o"}}"#,
            ":s :p :o . :o :k 'a' .",
        ),
        (
            r#""of": {"@reverse": "p"}, "n": "@nest","#,
            r#""n": {"of": {"@id": "urn:x:o"}}, "@included": {"@id": "urn:x:i", "q": 1}"#,
            ":o :p :s . :i :q 1 .",
        ),
        (
            r#""m": {"@container": "@index"}, "A": {"@context": {"p": "urn:x:inner"}},"#,
            r#""m": {"k": {"@id": "urn:x:o", "p": 1, "q": {"@id": "urn:x:below", "p": 2}}}, "@type": "A""#,
            ":s a :A ; :m :o . :o :inner 1 ; :q :below . :below :p 2 .",
        ),
    ] {
        assert_eq!(
            up_to_labels(&read("a.jsonld", about_s(terms, body))),
            up_to_labels(&lines(expected)),
            "{body}"
        );
    }
}

#[test]
fn all_that_is_dropped_is_named_once_unless_the_context_means_it() {
    for (terms, body, says) in [
        (
            "",
            r#""p": [{"@value": "a", "@language": "en_US"}, {"@value": "b", "@language": "en_US"}]"#,
            "tags: `en_US` ",
        ),
        (r#""@base": null,"#, r#""p": {"@id": "relative"}"#, "`relative`"),
        ("", r#""_:p": 1"#, "blank nodes: `_:p`"),
        ("", r#""@colour": 1, "p": {"@value": null, "@size": 1}"#, "`@colour`, `@size`"),
        (r#""p": null,"#, r#""p": 1"#, ""),
    ] {
        let text = about_s(terms, &format!(r#"{body}, "q": 1"#));
        let (found, warnings) = read_with("a.jsonld", text, &ReadOptions::new()).unwrap();
        assert_eq!(
            (found, warnings.len()),
            (lines(":s :q 1 ."), usize::from(!says.is_empty())),
            "{body}"
        );
        warnings.iter().for_each(|warning| assert_says(warning, &["a.jsonld:1:", says]));
    }
}

#[test]
fn json_that_is_ill_formed_is_refused_where_it_goes_wrong() {
    for text in [
        "[1,\n]",
        "{\"a\": 1,\n}",
        "[1\n2]",
        "[\n01]",
        "[\n1.]",
        "[\n\"\\x\"]",
        "[\n\"\\ud800\"]",
        "[\n\"a\tb\"]",
        "[\n\"a",
        "{}\n{}",
        "{\"a\"\n}",
        "[\nnul]",
    ] {
        let error = read_with("a", text, &ReadOptions::new().format(Format::JsonLd)).unwrap_err();
        assert_eq!(error.location().map(|at| at.line()), Some(2), "{text}: {error}");
    }
}

#[test]
fn contexts_that_include_each_other_end() {
    let folder = Folder::new();
    folder.save(
        "a.jsonld",
        r#"{"@context": "urn:c", "@id": "urn:x:s", "p": {"@id": "urn:x:o", "p": 1}}"#,
    );
    folder.save(
        "c.json",
        r#"{"@context": {"p": {"@id": "urn:x:p", "@context": ["urn:c", "urn:c"]}}}"#,
    );
    let arguments = "infer a.jsonld --rules none --context urn:c=c.json";
    assert_eq!(lines_of(&folder.stdout(arguments)), lines(":s :p :o . :o :p 1 ."));
    assert_says(&folder.refusal(&format!("{arguments} -o c.json")), &["context", "would be lost"]);
    folder.save("c.json", "{\"@context\":\n[\"urn:c\", \"urn:c\"]}");
    assert_says(&folder.refusal(arguments), &["c.json:2:", "limit"]);
}

#[test]
fn a_context_that_lines_repeat_gives_each_its_own_meaning() {
    // These differ only in the middle, which is not what a remembered context is looked up by.
    let gap = " ".repeat(300);
    let line = |name: &str| {
        format!(r#"{{"@context": {{{gap}"p": "urn:x:{name}"{gap}}}, "@id": "_:b", "p": 1}}"#)
    };
    let text = [line("a"), line("b"), String::new(), line("a"), r#"{"@id": "_:b", "p": 2}"#.into()]
        .join("\r\n");
    assert_eq!(read("a.ndjson", text), lines("_:b :a 1 ; :b 1 ."));
}

#[test]
fn a_bad_line_is_named_or_skipped_whole() {
    let text = "{\"@id\": \"urn:x:s\", \"urn:x:p\": 1}\n[{\"urn:x:p\": 2}, {\"@id\": 7}]\n{\"@id\": \"urn:x:s\", \"urn:x:p\": 3}";
    assert_says(&refusal("a.jsonl", text), &["a.jsonl:2:"]);
    let (found, warnings) =
        read_with("a.jsonl", text, &ReadOptions::new().strictness(Strictness::Lenient)).unwrap();
    assert_eq!((found, warnings.len()), (lines(":s :p 1, 3 ."), 2));
    assert_says(&refusal("a.jsonld", text), &["a.jsonld:2:", "jsonl"]);
    assert_eq!(read("a.jsonl", "{\n\"@id\": \"urn:x:s\",\n\"urn:x:p\": 1\n}"), lines(":s :p 1 ."));
}
