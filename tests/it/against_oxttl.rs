//! Our readers beside `oxttl` reading the whole document, for property tests and fuzz targets.

use oxttl::{NQuadsParser, TriGParser};
use rdfs_reasoner::oxrdf::dataset::CanonicalizationAlgorithm;
use rdfs_reasoner::oxrdf::{Dataset, GraphName, NamedOrBlankNode, Quad};
use rdfs_reasoner_io::read::{Notes, Options, Reader, Source, Strictness};
use rdfs_reasoner_io::{Format, Meter, Result, Scope};
use rdfs_reasoner_store::{Assertions, Batch, DEFAULT_GRAPH, Dictionary};

pub const BASE: &str = "http://base/a/b";

pub fn ours(text: &[u8], options: &Options) -> Result<(Dataset, Notes)> {
    let (mut dictionary, mut assertions) = (Dictionary::default(), Assertions::default());
    let sink = &mut |batches: Vec<Batch>| Ok(assertions.absorb(&batches, &mut dictionary)?);
    let notes = Reader::new(options, &Meter::default())
        .read(vec![(Source::stream("test", text), Scope::first())], sink)?;
    let (default, named) = assertions.into_graphs();
    let quads = default
        .iter()
        .map(|triple| (DEFAULT_GRAPH, triple))
        .chain(named.iter().map(|it| (it.graph, it.triple)));
    let quads = quads.map(|(graph, triple)| {
        let name = (graph != DEFAULT_GRAPH)
            .then(|| NamedOrBlankNode::try_from(dictionary.term(graph)).unwrap());
        dictionary
            .triple(triple)
            .unwrap()
            .in_graph(name.map_or(GraphName::DefaultGraph, Into::into))
    });
    Ok((quads.collect(), notes))
}

pub fn options(format: Option<Format>, level: Strictness, block_bytes: usize) -> Options {
    let mut options = Options::default();
    (options.format, options.strictness, options.block_bytes) = (format, level, block_bytes);
    if format != Some(Format::NQuads) {
        options.set_base(BASE).unwrap();
    }
    options
}

pub fn canonical(mut dataset: Dataset) -> Vec<String> {
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    let mut lines: Vec<_> = dataset.iter().map(|quad| quad.to_string()).collect();
    lines.sort();
    lines
}

/// Under `Strict` both take the same documents. What they take, every level reads the same, also
/// with no format named. Lenient reading never fails on UTF-8.
pub fn assert_agrees(text: &str, format: Format, block_bytes: usize) {
    // That is taken for UTF-16.
    if text.bytes().take(4).any(|byte| byte == 0) {
        return;
    }
    // The grammars allow these, and `oxttl` does not.
    let is_beyond_oxttl = match format {
        Format::NQuads => text.contains("VERSION"),
        _ => text.contains("true.:") || text.contains("false.:"),
    };
    if is_beyond_oxttl {
        return;
    }
    let expected: Result<Vec<Quad>, _> = match format {
        Format::NQuads => NQuadsParser::new().for_slice(text).collect(),
        _ => TriGParser::new().with_base_iri(BASE).unwrap().for_slice(text).collect(),
    };
    let expected = expected.map(|quads| canonical(quads.into_iter().collect()));
    let read = |format, level| {
        let read = ours(text.as_bytes(), &options(format, level, block_bytes));
        read.map(|(all, _)| canonical(all)).map_err(|error| error.to_string())
    };
    let strict = read(Some(format), Strictness::Strict);
    assert_eq!(strict.as_ref().ok(), expected.as_ref().ok(), "{text:?}: {strict:?} {expected:?}");
    let lenient = read(Some(format), Strictness::Lenient);
    assert!(lenient.is_ok(), "{text:?}: {lenient:?}");
    if expected.is_ok() {
        assert_eq!([&lenient, &read(None, Strictness::Normal)], [&strict; 2], "{text:?}");
    }
}
