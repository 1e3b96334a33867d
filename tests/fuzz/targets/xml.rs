//! The XML pass and the grammar of RDF/XML: against themselves in other blocks, and `oxrdfxml`.
#![no_main]

mod common;

use common::{BASE, canonical, options, ours};
use oxrdfxml::RdfXmlParser;
use rdfs_reasoner::oxrdf::{Dataset, GraphName};
use rdfs_reasoner_io::Format;
use rdfs_reasoner_io::read::{Strictness, canonical_xml};

const NAMESPACES: &str =
    r#"xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e:""#;
/// Where `oxrdfxml` is known to misread.
const DISPUTED: [&str; 8] = ["<!", "<?", "\r", "xml:", "parseType", "rdf:type", "xmlns", "&"];

libfuzzer_sys::fuzz_target!(init: common::use_one_thread(), |text: &str| {
    if let Some(once) = canonical_xml(text) {
        assert_eq!(canonical_xml(&once).as_ref(), Some(&once), "{text:?}");
    }
    // What comes before a bar is the prolog.
    let (prolog, body) = text.split_once('|').unwrap_or(("", text));
    let document = format!("{prolog}<rdf:RDF {NAMESPACES}>{body}</rdf:RDF>");
    let read = |level, block_bytes| {
        let read = ours(document.as_bytes(), &options(Some(Format::RdfXml), level, block_bytes));
        // Which of several faults is found first may depend on the blocks.
        read.map(|(quads, _)| canonical(quads)).map_err(drop)
    };
    let whole = read(Strictness::Normal, 10_000);
    assert_eq!(read(Strictness::Normal, 8), whole, "{document:?}");
    let Ok(strict) = read(Strictness::Strict, 10_000) else { return };
    assert_eq!(Ok(&strict), whole.as_ref(), "{document:?}");

    let is_plain = !DISPUTED.iter().any(|it| text.contains(it)) && !text.contains(['\t', '\n']);
    let theirs = RdfXmlParser::new().with_base_iri(BASE).unwrap().for_slice(&document);
    let theirs = theirs.map(|triple| triple.map(|it| it.in_graph(GraphName::DefaultGraph)));
    if is_plain && let Ok(quads) = theirs.collect::<Result<Dataset, _>>() {
        assert_eq!(strict, canonical(quads), "{document:?}");
    }
});
