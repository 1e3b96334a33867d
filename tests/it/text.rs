//! The traps of N-Triples, N-Quads, Turtle and TriG.

use rdfs_reasoner::{Error, Format, ReadOptions, Strictness};

use crate::support::*;

const LINE: &str = "<urn:x:s> <urn:x:p> <urn:x:o> .\n";

fn level(strictness: Strictness) -> ReadOptions {
    ReadOptions::new().strictness(strictness)
}

fn line_of(error: &Error) -> Option<u64> {
    error.location().map(|at| at.line())
}

#[test]
fn spellings_of_one_term_are_one_term() {
    let text = format!(
        r#":s :p "\u00E9", "é", "é"^^xsd:string, "a"@en-GB, "a"@en-gb, "\uD83C\uDF75", "🍵", "7"^^xsd:int, "007"^^<{XSD}int> ."#
    );
    assert_eq!(
        read("a.ttl", turtle(&text)),
        lines(r#":s :p "é", "a"@en-gb, "🍵", "7"^^xsd:int, "007"^^xsd:int ."#)
    );
}

#[test]
fn the_line_formats_may_announce_their_version() {
    let quad = "<urn:x:s> <urn:x:p> <urn:x:o> <urn:x:g> .\n";
    for (name, format, line) in [("a.nt", Format::NTriples, LINE), ("a.nq", Format::NQuads, quad)] {
        let text = format!("VERSION \"1.2\" # first\n{line}VERSION \"1.2-basic\"\n");
        let forced = level(Strictness::Strict).format(format);
        assert_eq!(read(name, &text), read(name, line));
        assert_eq!(read("a.txt", &text), read(name, line));
        assert_eq!(read_with(name, &text, &forced).unwrap().0, read(name, line));
        for bad in ["VERSION '1.2'", "VERSION \"1.2\" .", "VERSION 1.2", "@version \"1.2\" ."] {
            assert_eq!(line_of(&read_with(name, bad, &forced).unwrap_err()), Some(1), "{bad}");
        }
    }
}

#[test]
fn a_dot_ends_a_statement_only_where_no_name_goes_on() {
    for (text, expected) in [
        (r#":s :p "x"^^:a.\-b ."#, r#":s :p "x"^^<urn:x:a.-b> ."#),
        (r":s :p :a..\-b .", ":s :p <urn:x:a..-b> ."),
        (r":s.\-t :p.\-q ( :a.\-b ) .", "<urn:x:s.-t> <urn:x:p.-q> ( <urn:x:a.-b> ) ."),
        (":s :p true.:t :p false.:u :p 1.", ":s :p true . :t :p false . :u :p 1 ."),
    ] {
        assert_eq!(up_to_labels(&read("a.ttl", turtle(text))), up_to_labels(&lines(expected)));
    }
}

#[test]
fn frowned_on_terms_are_kept_unless_strict() {
    for term in [
        "<urn:a#b#c>",
        "<urn:100%>",
        r"<urn:a\u0020b>",
        "\"x\"@zh-classical",
        &format!("\"x\"^^<{RDF}langString>"),
    ] {
        let line = format!("<urn:s> <urn:p> {term}");
        for (name, text) in [
            ("a.nt", format!("{line} .")),
            ("a.ttl", format!("PREFIX : <urn:> {line}, [ :p {term} ] .")),
        ] {
            assert!(read(name, &text).contains(&line), "{text}");
            assert_says(
                &read_with(name, &text, &level(Strictness::Strict)).unwrap_err(),
                &[name, ":1:"],
            );
        }
    }
}

#[test]
fn what_the_grammar_forbids_is_refused_at_any_level() {
    for bad in [
        ":s :p <urn:a b> .",
        ":s :p 'a\nb' .",
        ":s :p :a\\z .",
        ":s :p 'a'@en- .",
        ":s :p [ :a 1 :b 2 ] .",
        ":s :p '\\uD800' .",
        "_:a. :p 1 .",
    ] {
        assert_eq!(line_of(&refusal("a.ttl", turtle(bad))), Some(2), "{bad}");
    }
}

#[test]
fn every_kind_of_line_end_counts_once_in_json_lines() {
    assert_eq!(line_of(&refusal("a.jsonl", "{}\r\r\n{}\r{}\n{bad\n")), Some(5));
}

#[test]
fn an_error_far_into_a_file_has_its_line_and_column() {
    let folder = Folder::new();
    for (name, end) in [("lf.nt", "\n"), ("crlf.nt", "\r\n"), ("cr.ttl", "\r")] {
        let text = (LINE.repeat(30_000) + "<urn:é> <urn:p> <a b> .\n" + LINE).replace('\n', end);
        assert_says(
            &reasoner("none").load_path(folder.save(name, &text)).unwrap_err(),
            &[":30001:17:"],
        );
        assert_says(&refusal(name, &text), &[":30001:17:"]);
    }
}

#[test]
fn a_relative_iri_needs_a_base_in_the_line_formats() {
    let (folder, text) = (Folder::new(), "<> <urn:x:p> <b> .\n");
    assert_says(
        &reasoner("none").load_path(folder.save("a.nt", text)).unwrap_err(),
        &["ReadOptions::base"],
    );
    let (found, _) =
        read_with("a.nt", text, &ReadOptions::new().base("http://x/a").unwrap()).unwrap();
    assert_eq!(found, lines("<http://x/a> :p <http://x/b> ."));
    folder.save("a b.ttl", text);
    assert_says(
        &String::from_utf8(folder.stdout("infer 'a b.ttl' --rules none")).unwrap(),
        &["<file:///", "/a%20b.ttl> "],
    );
}

#[test]
fn a_document_may_turn_out_to_be_turtle_late() {
    let lines_first = LINE.repeat(20_000);
    assert_eq!(
        read("<stdin>", lines_first.clone() + "<urn:x:s> a\n 1 ."),
        lines(":s :p :o; a 1 .")
    );
    assert_eq!(read("a.nt", lines_first.clone() + &turtle(":s a 1 .")), lines(":s :p :o; a 1 ."));
    assert_says(
        &refusal("a.nt", lines_first + "<urn:x:s> a 1 ."),
        &[":20001:", "format` set to turtle"],
    );
}

#[test]
fn a_chosen_format_is_not_corrected() {
    let from =
        |format, text: &str| read_with("a", text, &ReadOptions::new().format(format)).is_ok();
    let (quad, graph) = ("<urn:s> <urn:p> <urn:o> <urn:g> .", "<urn:g> { <urn:s> <urn:p> 1 }");
    assert!(
        from(Format::NQuads, quad) && !from(Format::NTriples, quad) && !from(Format::TriG, quad)
    );
    assert!(
        from(Format::TriG, graph) && !from(Format::Turtle, graph) && !from(Format::NQuads, graph)
    );
    assert_says(&read_with("a.nt", quad, &ReadOptions::new()).unwrap().1[0], &["named graphs"]);
}

#[test]
fn lenient_skips_just_the_bad_statements_and_counts_them() {
    let bad: [&[u8]; 7] = [
        b"<urn:t> <urn:p> \"open .",
        b"<urn:a b> <urn:p> <urn:o> .",
        b"<urn:t> <urn:p> .",
        b"<urn:t> <urn:p> \"\xE9\" .",
        b"<urn:t> <urn:p> <urn:open .",
        b"error 502 .",
        b"<urn:t> <urn:p> [ <urn:q> ( 1 ] .",
    ];
    let good = |n| format!("<urn:x:s> <urn:x:p> \"{n}\" .\n");
    let text: Vec<u8> = bad
        .iter()
        .enumerate()
        .flat_map(|(n, bad)| [good(n).as_bytes(), bad, b"\n"].concat())
        .chain(good(7).into_bytes())
        .collect();
    for name in ["a.nt", "a.ttl", "<stdin>"] {
        let (found, warnings) = read_with(name, &text, &level(Strictness::Lenient)).unwrap();
        assert_eq!(found, lines(&(0..8).map(good).collect::<String>()), "{name}");
        assert_eq!(Vec::from_iter(warnings.iter().filter_map(line_of)), [2, 4, 6, 8, 10], "{name}");
        assert_says(&warnings[5], &["skipped 7 statements"]);
    }
}

#[test]
fn lenient_makes_up_no_triple() {
    for (text, kept) in [
        (":a :p 1 ; :q . :b :p 2 .", ":b :p 2 ."),
        (":a :p 1\n@prefix : <urn:x:new> .\n:b :p 2 .", ":newb :newp 2 ."),
        ("@prefix : <urn:a b> .\n:a :p 1 . rdf:b rdf:p 2 .", "rdf:b rdf:p 2 ."),
        ("<urn:a b> { :a :p 1 } :g { :b :p 2 . :c }", ":g { :b :p 2 }"),
    ] {
        assert_eq!(
            read_with("a.trig", turtle(text), &level(Strictness::Lenient)).unwrap().0,
            lines(kept),
            "{text}"
        );
    }
}

#[test]
fn the_premise_of_a_notation3_rule_is_not_asserted() {
    let text = turtle("{ :a :b :c } => { :d :e :f } .\n:s :p 1 .");
    assert_says(&refusal("rules.n3", &text), &["formula"]);
    assert_eq!(
        read_with("rules.n3", &text, &level(Strictness::Lenient)).unwrap().0,
        lines(":s :p 1 .")
    );
}

#[test]
fn a_directive_that_runs_into_its_name_is_refused() {
    for directive in ["@prefixex: <urn:y:> .", "@baseX <urn:y:> ."] {
        let text = turtle(&format!("{directive}\n:a :p [] ."));
        assert_eq!(refusal("a.ttl", text).location().map(|at| at.line()), Some(2));
    }
}

#[test]
fn an_xml_declaration_does_not_decode_another_format() {
    for label in ["latin1", "unheard-of"] {
        let folder = Folder::new();
        folder
            .save("a", format!("<?xml version='1.0' encoding='{label}'?>\n<a:s> <a:p> \"é\" .\n"));
        let written = folder.stdout("infer a --from nquads --lenient --rules none --quiet");
        assert_eq!(written, "<a:s> <a:p> \"é\" .\n".as_bytes());
    }
}

#[test]
fn dot_segments_go_wherever_they_come_from() {
    let options = ReadOptions::new().base("http://e.org/a/./b/../c/d").unwrap();
    for (reference, expected) in
        [("../o", "e.org/a/o"), ("#o", "e.org/a/./b/../c/d#o"), ("//f.org/a/../o", "f.org/o")]
    {
        for (name, text) in [
            ("a.nt", format!("<urn:s> <urn:p> <{reference}> .")),
            ("a.ttl", format!("PREFIX : <urn:> :s :p <{reference}> .")),
            ("a.ttl", format!("[ <urn:p> <{reference}> ] .")),
            ("a.ttl", format!("<urn:s> <urn:p> <{reference}> ~ .")),
            (
                "a.rdf",
                crate::rdfxml::xml("", &format!("<e:A><e:p rdf:resource='{reference}'/></e:A>")),
            ),
            ("a.jsonld", format!(r#"{{"urn:p": {{"@id": "{reference}"}}}}"#)),
        ] {
            let (found, _) = read_with(name, &text, &options).unwrap();
            assert!(
                found.iter().any(|line| line.ends_with(&format!(" <http://{expected}>"))),
                "{text}: {found:?}"
            );
        }
    }
}
