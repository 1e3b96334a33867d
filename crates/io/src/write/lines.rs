//! N-Triples and N-Quads. The dictionary holds canonical text, so a line is a few copies.

use std::io;

use rdfs_reasoner_store::{Chunk, DEFAULT_GRAPH, Dictionary, Id, Statements, Stretch};

use super::job::{CHUNK_STATEMENTS, Job};
use super::ordered;
use crate::codec::Output;

/// This many terms are fetched together, which hides their cache misses.
const FETCHED_TERMS: usize = 128;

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
    let mut terms = Terms { dictionary, ids: &ids, texts: Vec::new(), passed: 0 };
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
    /// The terms from the last fetch on.
    ids: &'a [Id],
    /// The texts of the first of `ids`. That of a triple term is empty, and has to be put together.
    texts: Vec<&'a [u8]>,
    /// How many of `texts` have been written.
    passed: usize,
}

impl Terms<'_> {
    #[inline(always)]
    fn push_next(&mut self, out: &mut Vec<u8>) {
        if self.passed == self.texts.len() {
            self.fetch();
        }
        match self.texts[self.passed] {
            [] => self.dictionary.push_text(self.ids[self.passed], out),
            text => out.extend_from_slice(text),
        }
        self.passed += 1;
    }

    #[cold]
    fn fetch(&mut self) {
        self.ids = &self.ids[std::mem::take(&mut self.passed)..];
        self.dictionary.fetch(&self.ids[..FETCHED_TERMS.min(self.ids.len())], &mut self.texts);
    }
}
