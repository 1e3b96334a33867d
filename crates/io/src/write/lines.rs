//! N-Triples and N-Quads. The dictionary holds canonical text, so a line is a few copies.

use rdfs_reasoner_store::{Chunk, DEFAULT_GRAPH, Dictionary, Quad, Statements};

use super::{Job, ordered};

/// The text of this many statements stays in the cache until it is written.
const CHUNK_STATEMENTS: usize = 2048;

pub(super) fn prepare<'a>(statements: Statements<'a>, dictionary: &'a Dictionary) -> Job<'a> {
    Box::new(move |output| {
        let format = |chunk: Chunk<'_>, out: &mut Vec<u8>| {
            chunk.for_each(|quad| push_line(quad, dictionary, out))
        };
        ordered::write(statements.chunks(CHUNK_STATEMENTS), format, output)
    })
}

#[inline]
fn push_line(quad: Quad, dictionary: &Dictionary, out: &mut Vec<u8>) {
    for term in quad.triple {
        dictionary.spell(term, out);
        out.push(b' ');
    }
    if quad.graph != DEFAULT_GRAPH {
        dictionary.spell(quad.graph, out);
        out.push(b' ');
    }
    out.extend_from_slice(b".\n");
}
