use std::io::{self, Read};

use rdfs_reasoner::{ErrorKind, Input, ReadOptions, Strictness};

use crate::rdfxml::xml;
use crate::support::*;

fn nested(depth: usize) -> [(&'static str, String); 6] {
    let wrap = |open: &str, core: &str, close: &str| {
        [open.repeat(depth), core.into(), close.repeat(depth)].concat()
    };
    let quote = ("<e:p rdf:parseType='Triple'><rdf:Description>", "</rdf:Description></e:p>");
    [
        ("brackets.ttl", turtle(&format!(":a :p {} .", wrap("[ :p ", "1", " ]")))),
        ("lists.ttl", turtle(&format!(":a :p {} .", wrap("( ", "1", " )")))),
        ("annotations.ttl", turtle(&format!(":a :p 1 {} .", wrap("{| :p 1 ", "", " |}")))),
        (
            "terms.nt",
            format!("<urn:a> <urn:p> {} .", wrap("<<( <urn:a> <urn:p> ", "<urn:z>", " )>>")),
        ),
        (
            "terms.rdf",
            xml("", &format!("<e:A rdf:version='1.2'>{}</e:A>", wrap(quote.0, "<e:p/>", quote.1))),
        ),
        ("objects.jsonld", wrap("{\"urn:p\":", "1", "}")),
    ]
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    for (name, text) in nested(1000) {
        assert!(!read(name, text).is_empty(), "{name}");
    }
    for (name, text) in nested(1001) {
        let error = refusal(name, text);
        assert!(error.kind() == ErrorKind::Limit && error.message().contains("limit"), "{error}");
    }
}

/// A line that never ends, which is quick to make in a build without optimization.
struct Endless(Vec<u8>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.as_slice().read(buffer)
    }
}

#[test]
fn a_line_without_end_is_refused_even_when_lenient() {
    let input = b"\n<urn:s> <urn:p> \"".chain(Endless(vec![b'a'; 1 << 20]));
    let options = ReadOptions::new().strictness(Strictness::Lenient);
    assert_says(
        &reasoner("none").load([Input::reader("a.nt", input)], &options).unwrap_err(),
        &["a.nt:2:1", "limit"],
    );
}

#[test]
fn a_term_may_span_many_blocks() {
    let long = ":no :such :triple .\\n".repeat(60_000);
    let text =
        format!(":s :p '''{}''' .\n@prefix : <urn:x:new> . :s a :A .", long.replace("\\n", "\n"));
    assert_eq!(read("a.ttl", turtle(&text)), lines(&format!(":s :p '{long}' . :news a :newA .")));
}
