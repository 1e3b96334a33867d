//! For the formats in which a statement's text depends only on the statements next to it.

use std::io;
use std::ops::Range;

use rdfs_reasoner_store::Quad;

use super::job::CHUNK_STATEMENTS;
use super::ordered;
use crate::codec::Output;

/// A statement, with what it shares with the one before it and the one after it.
#[derive(Clone, Copy)]
pub(super) struct Neighboured {
    pub quad: Quad,
    pub before: Option<Shared>,
    pub after: Option<Shared>,
}

/// How much two statements have in common. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shared {
    Nothing,
    Graph,
    Subject,
    Predicate,
}

impl Shared {
    pub fn between(a: &Quad, b: &Quad) -> Self {
        match (a.graph == b.graph, a.triple[0] == b.triple[0], a.triple[1] == b.triple[1]) {
            (false, ..) => Self::Nothing,
            (_, false, _) => Self::Graph,
            (.., false) => Self::Subject,
            _ => Self::Predicate,
        }
    }
}

/// Formats grouped statements on all threads. What `format` writes for one may depend only on its
/// neighbours, so they can be cut anywhere.
pub(super) fn write_each(
    quads: &[Quad],
    format: impl Fn(Neighboured, &mut String) + Sync,
    output: Output<'_>,
) -> io::Result<()> {
    let format_chunk = |chunk: Range<usize>, out: &mut Vec<u8>| {
        // The buffer is empty, and is turned into a string only for its memory.
        let mut text = String::from_utf8(std::mem::take(out)).unwrap_or_default();
        for (at, &quad) in chunk.clone().zip(&quads[chunk]) {
            let before = quads[..at].last().map(|other| Shared::between(other, &quad));
            let after = quads.get(at + 1).map(|other| Shared::between(other, &quad));
            format(Neighboured { quad, before, after }, &mut text);
        }
        *out = text.into_bytes();
    };
    let starts = (0..quads.len()).step_by(CHUNK_STATEMENTS);
    ordered::write(
        starts.map(|start| start..quads.len().min(start + CHUNK_STATEMENTS)),
        format_chunk,
        output,
    )
}
