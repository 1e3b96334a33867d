//! N-Triples and N-Quads. The dictionary holds canonical text, so a line is a few copies.

use std::io;

use rdfs_reasoner_store::{Chunk, DEFAULT_GRAPH, Dictionary, Id, Statements};

use super::job::{CHUNK_STATEMENTS, Job};
use super::ordered;
use crate::codec::Output;

/// The terms of this many statements are fetched together, which hides their cache misses.
const FETCHED_STATEMENTS: usize = 64;

pub(super) fn prepare<'a>(statements: Statements<'a>, dictionary: &'a Dictionary) -> Job<'a> {
    Box::new(move |output| lines(&[(&statements, dictionary)], output))
}

/// Writes each part in turn, with the terms of its own dictionary.
pub fn lines(parts: &[(&Statements<'_>, &Dictionary)], output: Output<'_>) -> io::Result<()> {
    let chunks = parts.iter().flat_map(|&(statements, dictionary)| {
        statements.chunks(CHUNK_STATEMENTS).map(move |chunk| (chunk, dictionary))
    });
    ordered::write(chunks, |(chunk, dictionary), out| push_lines(&chunk, dictionary, out), output)
}

pub fn push_lines(chunk: &Chunk<'_>, dictionary: &Dictionary, out: &mut Vec<u8>) {
    let mut triples = Vec::with_capacity(CHUNK_STATEMENTS);
    let mut graphs = Vec::<Id>::with_capacity(CHUNK_STATEMENTS);
    chunk.for_each(|quad| {
        triples.push(quad.triple);
        graphs.push(quad.graph);
    });
    let mut texts = Vec::new();
    for (triples, graphs) in
        triples.chunks(FETCHED_STATEMENTS).zip(graphs.chunks(FETCHED_STATEMENTS))
    {
        dictionary.fetch(triples.as_flattened(), &mut texts);
        for ((&[subject, predicate, object], triple), &graph) in
            texts.as_chunks().0.iter().zip(triples).zip(graphs)
        {
            for text in [subject, predicate] {
                out.extend_from_slice(text);
                out.push(b' ');
            }
            match object {
                [] => dictionary.push_text(triple[2], out),
                _ => out.extend_from_slice(object),
            }
            if graph != DEFAULT_GRAPH {
                out.push(b' ');
                dictionary.push_text(graph, out);
            }
            out.extend_from_slice(b" .\n");
        }
    }
}
