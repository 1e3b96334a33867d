use proptest::prelude::*;
use proptest::sample::select;
use rdfs_reasoner::oxrdf::Literal;
use rdfs_reasoner::{ErrorKind, Format, ReadOptions, Strictness, WriteOptions};

use crate::support::*;

/// TriG with awkward text, and blank nodes that form lists, trees and cycles by chance.
fn document(format: Format) -> impl Strategy<Value = String> {
    let fixed = |choices: &'static [&str]| select(choices).prop_map(String::from);
    let node = move || {
        fixed(&[
            "_:a",
            "_:b",
            "_:1",
            "_:_1",
            "_:e",
            ":s",
            "<urn:x:a.>",
            "<http://x/a?b&c='d'>",
            "<rdf:first>",
            "rdf:nil",
        ])
    };
    let text = r#"[a"'\\<>&\]\t\r\n é\u{85}\u{2028}\u{1F375}]{0,6}"#
        .prop_map(|text| Literal::from(text).to_string());
    let literal = (
        text,
        fixed(&["", "@en-gb", "@ar--rtl", "^^xsd:integer", "^^rdf:XMLLiteral", "^^rdf:JSON"]),
    )
        .prop_map(|(text, suffix)| text + &suffix);
    let other = fixed(&[
        "01",
        "1.0",
        "-1e0",
        "true",
        "'1'^^xsd:decimal",
        "'1.'^^xsd:decimal",
        "( 1 ( ) ( _:a ) )",
        "[ :p [] ]",
    ]);
    let quoted = fixed(if format == Format::JsonLd {
        &["1"]
    } else {
        &["<<( _:a :p <<( :s a _:b )>> )>>", "<<( :s :p 'x'@en--ltr )>>"]
    });
    let object = prop_oneof![6 => node(), 3 => literal, 2 => other, 1 => quoted];
    let predicate = fixed(&["a", "rdf:first", "rdf:rest", "rdf:_2", ":p", "<http://x/1é.b>"]);
    let graph = fixed(if matches!(format, Format::NQuads | Format::TriG | Format::JsonLd) {
        &["", "", ":g", "_:a"]
    } else {
        &[""]
    });
    let statement = (graph, node(), predicate, object)
        .prop_map(|(g, s, p, o)| format!("{g} {{ {s} {p} {o} }}\n"));
    prop::collection::vec(statement, 0..8).prop_map(|statements| statements.concat())
}

fn formats() -> impl Strategy<Value = Format> {
    select(vec![
        Format::NTriples,
        Format::NQuads,
        Format::Turtle,
        Format::TriG,
        Format::RdfXml,
        Format::JsonLd,
    ])
}

proptest! {
    #![proptest_config(seeded(900))]

    #[test]
    fn what_is_written_reads_back((format, text) in formats().prop_flat_map(|it| (Just(it), document(it))), sort: bool) {
        let output = bytes(&closure(&text, "none"), &WriteOptions::new().format(format).sort(sort)).unwrap();
        let strict = ReadOptions::new().format(format).strictness(Strictness::Strict);
        for options in [strict, ReadOptions::new()] {
            let (back, _) = read_with("written", &output, &options).unwrap();
            prop_assert_eq!(up_to_labels(&back), up_to_labels(&lines(&text)), "{}", String::from_utf8_lossy(&output));
        }
    }

    #[test]
    fn sorted_lines_are_in_byte_order(text in document(Format::NQuads)) {
        let output = bytes(&closure(&text, "rdfs4a"), &WriteOptions::new().sort(true)).unwrap();
        prop_assert!(output.split_inclusive(|&byte| byte == b'\n').is_sorted());
    }
}

fn as_turtle(text: &str) -> String {
    let output = bytes(&closure(text, "none"), &WriteOptions::new().format(Format::TriG)).unwrap();
    assert_eq!(read("out.trig", &output).len(), lines(text).len());
    String::from_utf8(output).unwrap()
}

#[test]
fn terms_of_any_length_and_number_get_their_prefixes() {
    let long = "n".repeat(300);
    let many = String::from_iter((0..5000).map(|n| format!(":s :p :o{n} .")));
    let text = as_turtle(&format!("{many} :{long} :p \"{long}\"^^xsd:token, <urn:{long}> ."));
    assert_says(
        &text,
        &["@prefix xsd:", &format!(":{long} :p \"{long}\"^^xsd:token, <urn:{long}> .")],
    );
    assert_eq!(text.matches(" :o").count(), 5000);
}

#[test]
fn only_well_formed_lists_are_folded() {
    assert!(as_turtle(":s :p ( :a ( :b ) 1 ) .").ends_with(":s :p ( :a ( :b ) 1 ) .\n"));
    for broken in [
        ":s :p _:l . :t :p _:l . _:l rdf:first :a ; rdf:rest rdf:nil .",
        ":s :p [ rdf:first :a ; rdf:rest rdf:nil ; :note 1 ] .",
        ":s :p [ rdf:first :a, :b ; rdf:rest rdf:nil ] .",
        ":s :p [ rdf:first :a ; rdf:rest :end ] .",
        ":s :p _:l . :g { _:l rdf:first :a ; rdf:rest rdf:nil }",
        "_:l rdf:first :a ; rdf:rest _:l .",
        "_:l rdf:first _:l ; rdf:rest rdf:nil .",
    ] {
        assert!(as_turtle(broken).contains("rdf:first"), "{broken}");
    }
}

#[test]
fn long_chains_and_lists_are_written_without_deep_nesting() {
    let chain: String =
        (0..5000).map(|n| format!("_:n{n} rdf:first 1 ; rdf:rest _:n{} .\n", n + 1)).collect();
    assert!(as_turtle(&chain).lines().all(|line| line.len() < 100));
    assert!(!as_turtle(&format!(":s :p ({}) .", " 1".repeat(5000))).contains("_:"));
}

#[test]
fn what_a_format_cannot_hold_is_refused_before_any_byte() {
    for (format, text, named) in [
        (Format::RdfXml, ":s <http://x/407> 1 .", "x/407"),
        (Format::RdfXml, ":s rdf:li 1 .", "#li"),
        (Format::RdfXml, ":s :p '\\u0001' .", "U+0001"),
        (Format::JsonLd, ":s :p <<( :a :b :c )>> .", "triple term"),
    ] {
        let mut output = Vec::new();
        let error = closure(text, "none")
            .write(&mut output, &WriteOptions::new().format(format))
            .unwrap_err();
        assert_says(&error, &[named]);
        assert_eq!((error.kind(), output.len()), (ErrorKind::Unwritable, 0));
    }
}
