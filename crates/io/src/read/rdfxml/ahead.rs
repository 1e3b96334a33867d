//! Parses the children of `rdf:RDF` on all threads, by speculation.
//!
//! A block is put between the start of the document and the root's end tag, and is parsed as a
//! document of its own. That succeeds only if it holds whole top-level elements. Its statements
//! count if the document's own reader arrives between two such elements just where the block starts.
//! That reader takes every other block, and so it alone words the errors and warnings.

use std::collections::VecDeque;

use rayon::prelude::*;
use rdfs_reasoner_store::{Batch, Room};

use super::scanner::{Frame, Scanner};
use crate::limits::MOST_BYTES;
use crate::place::count_lines;
use crate::read::blocks::{Block, Blocks};
use crate::read::collector::Collector;
use crate::read::document::{Document, Notes};
use crate::read::terms::Terms;
use crate::read::xml::{Element, Events};
use crate::{Prefixes, Result};

/// The head is parsed again with each block, so a longer one would cost more than the threads gain.
const MOST_HEAD_BYTES: usize = 64 << 10;
/// Entities may make a block this many times as long, so that many blocks at once still fit memory.
const MOST_GROWTH: usize = 8;

/// Reads a whole document.
type Parse<'a> = &'a (dyn Fn(&mut Events<'_>, Collector<'_>) -> Result<Notes> + Sync);

/// Parses the blocks that the document's own reader has not yet reached.
pub(super) struct Ahead {
    /// The document up to the end of the root's start tag, and the root's end tag.
    head: Vec<u8>,
    tail: String,
    /// What the fast path needs to know of the head. It is `None` if that path cannot be used.
    frame: Option<Frame>,
    /// The numbers of the blocks that have been tried, each with its outcome.
    tried: VecDeque<(usize, Option<Piece>)>,
}

/// What a block gave when it was parsed on its own.
struct Piece {
    batches: Vec<Batch>,
    prefixes: Prefixes,
    lines: u64,
    expanded_bytes: usize,
}

impl Ahead {
    pub fn at_root(
        root: &Element,
        events: &mut Events<'_>,
        document: &Document<'_>,
    ) -> Option<Self> {
        let head = events.window()?.text_so_far().filter(|it| it.len() <= MOST_HEAD_BYTES)?.into();
        let frame = Frame::new(root, events, document).filter(|_| !document.options.tracks_lines);
        Some(Self {
            head,
            frame,
            tail: format!("</{}>", root.name.written),
            tried: VecDeque::new(),
        })
    }

    /// Takes as many blocks as parse on their own. The reader is between two top-level elements.
    pub fn read(
        &mut self,
        events: &mut Events<'_>,
        document: &Document<'_>,
        output: &mut Collector<'_>,
        parse: Parse<'_>,
    ) -> Result<()> {
        while let Some(window) = events.window().filter(|it| it.is_at_block_end())
            && let [next] = window.blocks.peek(1)[..]
        {
            let (number, blocks) = (next.number, &mut window.blocks);
            self.tried.retain(|(tried, _)| *tried >= number);
            if self.tried.is_empty() {
                self.tried = output.hand_on_beside(|| {
                    let round = blocks.peek(document.options.blocks_per_round());
                    let try_block =
                        |block: &Block| (block.number, self.piece(block, document, parse));
                    round.into_par_iter().with_max_len(1).map(try_block).collect()
                })?;
            }
            let Some(mut piece) = self.tried.front_mut().and_then(|(_, it)| it.take()) else {
                break;
            };
            if events.expanded_bytes() + piece.expanded_bytes > MOST_BYTES {
                break;
            }
            events.note_expanded(piece.expanded_bytes)?;
            events.prefixes().extend(&piece.prefixes);
            let lines_before = events.window().map_or(0, |it| it.skip_block(piece.lines));
            let head_lines = count_lines(&self.head);
            for (_, line) in piece.batches.iter_mut().flat_map(|it| &mut it.lines.triples) {
                *line = *line - head_lines + lines_before;
            }
            output.add_part(piece.batches);
        }
        Ok(())
    }

    /// Parses a block by the fast path, or else by the grammar. It is `None` if neither reads the
    /// block without an error or a warning.
    fn piece(&self, block: &Block, document: &Document<'_>, parse: Parse<'_>) -> Option<Piece> {
        if block.is_last {
            return None;
        }
        if let Some(frame) = &self.frame
            && let Some(piece) = block
                .with_text(|text| {
                    Ok(scan(
                        text,
                        block.number,
                        frame,
                        document,
                        allowance(self.head.len() + text.len()),
                    ))
                })
                .ok()?
        {
            return Some(piece);
        }
        let mut text = self.head.clone();
        block.append_to(&mut text).ok()?;
        let lines = count_lines(&text[self.head.len()..]);
        text.extend(self.tail.bytes());
        // Using up the rest of the limit on entities leaves this block only its allowance.
        let withheld = MOST_BYTES - allowance(text.len());
        let mut events = Events::new(Blocks::of(text), false);
        events.note_expanded(withheld).ok()?;

        let mut batches = Vec::new();
        let sink = &mut |more| {
            batches.extend(more);
            Ok(())
        };
        let notes = parse(&mut events, Collector::for_part(document, block.number, sink)).ok()?;
        let expanded_bytes = events.expanded_bytes() - withheld;
        notes.warnings.is_empty().then_some(Piece {
            batches,
            prefixes: notes.prefixes,
            lines,
            expanded_bytes,
        })
    }
}

/// How much text the entities in so many bytes may give.
fn allowance(bytes: usize) -> usize {
    MOST_BYTES.min(MOST_GROWTH * bytes)
}

fn scan(
    text: &[u8],
    number: usize,
    frame: &Frame,
    document: &Document<'_>,
    allowance: usize,
) -> Option<Piece> {
    let terms =
        Terms::new(document.scope.clone(), number, Batch::with_room(Room::for_bytes(text.len())));
    let scanner = Scanner::scan(text, frame, terms, allowance)?;
    Some(Piece {
        batches: vec![scanner.terms.batch],
        prefixes: scanner.prefixes,
        lines: count_lines(text),
        expanded_bytes: allowance - scanner.allowance,
    })
}
