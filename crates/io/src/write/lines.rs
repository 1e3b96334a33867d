//! N-Triples and N-Quads. The dictionary holds canonical text, so a line is a few copies.

use std::io;

use rdfs_reasoner_store::{Chunk, DEFAULT_GRAPH, Dictionary, Statements, Stretch, Texts};

use super::job::{CHUNK_STATEMENTS, Job};
use super::ordered;
use crate::codec::Output;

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

/// What neighbouring lines share is put together once, and is then copied in one piece.
fn push_lines(chunk: &Chunk<'_>, dictionary: &Dictionary, out: &mut Vec<u8>) {
    let (stretches, ids) = chunk.stretches();
    let mut terms = Terms { dictionary, texts: dictionary.texts(&ids) };
    let mut shared = Vec::new();
    for (graph, stretch) in stretches {
        let push_end = |out: &mut Vec<u8>| {
            if graph != DEFAULT_GRAPH {
                out.push(b' ');
                dictionary.push_text(graph, out);
            }
            out.extend_from_slice(b" .\n");
        };
        let push_predicate = |predicate, out: &mut Vec<u8>| {
            out.push(b' ');
            dictionary.push_text(predicate, out);
            out.push(b' ');
        };
        shared.clear();
        match stretch {
            Stretch::OneObject { predicate, count } => {
                push_predicate(predicate, &mut shared);
                terms.push_next(&mut shared);
                push_end(&mut shared);
                for _ in 0..count {
                    terms.push_next(out);
                    out.extend_from_slice(&shared);
                }
            }
            Stretch::OneSubject { predicate, count } => {
                // The end of one line, and the start of the next.
                push_end(&mut shared);
                let end = shared.len();
                terms.push_next(&mut shared);
                push_predicate(predicate, &mut shared);
                for line in 0..count {
                    out.extend_from_slice(&shared[if line == 0 { end } else { 0 }..]);
                    terms.push_next(out);
                }
                push_end(out);
            }
            Stretch::OnePredicate { predicate, count } => {
                push_predicate(predicate, &mut shared);
                for _ in 0..count {
                    terms.push_next(out);
                    out.extend_from_slice(&shared);
                    terms.push_next(out);
                    push_end(out);
                }
            }
        }
    }
}

/// The terms that a chunk lists, in order.
struct Terms<'a> {
    dictionary: &'a Dictionary,
    texts: Texts<'a>,
}

impl Terms<'_> {
    #[inline(always)]
    fn push_next(&mut self, out: &mut Vec<u8>) {
        match self.texts.next().expect("a chunk lists all terms of its stretches") {
            // The text of a triple term has to be put together.
            (id, []) => self.dictionary.push_text(id, out),
            (_, text) => out.extend_from_slice(text),
        }
    }
}
