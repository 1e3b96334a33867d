//! Parses the blocks of one document on all threads, by speculation.
//!
//! Each block is parsed on a guess: that it starts a statement, in the context (prefixes, base,
//! open graph) that is known so far. The guess is proved once the block before it has been parsed
//! to its very end and has left that context. Otherwise the block is parsed again.

use std::collections::VecDeque;
use std::mem;

use rayon::prelude::*;
use rdfs_reasoner_store::Room;

use super::block::{self, ParsedBlock};
use super::context::Context;
use crate::read::blocks::{Block, Blocks};
use crate::read::document::{Document, Notes, Sink};
use crate::read::skipped::Skipped;
use crate::{Error, Format, Result, Setting, phrase};

/// Reads a document in any of the four formats. `format` is `None` if nothing says which it is.
pub fn read(
    mut blocks: Blocks<'_>,
    format: Option<Format>,
    document: &Document<'_>,
    sink: Sink<'_>,
) -> Result<Notes> {
    let mut context = Context::at_start(format, document);
    let mut totals = Totals::default();
    let mut queue = VecDeque::new();
    let mut batches = Vec::new();
    let mut room = None;
    // This many blocks are parsed in a round. It doubles while the guesses hold and goes back to
    // one when they fail, so that a document with directives all through it wastes little.
    let mut width = 1;
    loop {
        let parse_round = || -> Result<Vec<Result<ParsedBlock>>> {
            for block in blocks.by_ref().take(usize::saturating_sub(width, queue.len())) {
                queue.push_back(block?);
            }
            let round = queue.par_iter().take(width).with_max_len(1);
            Ok(round.map(|block| block::parse(block, &context, room, document)).collect())
        };
        // The previous round goes into the dictionary while this one is parsed.
        let (handed_on, results) = rayon::join(|| sink(mem::take(&mut batches)), parse_round);
        handed_on?;
        let results = results?;
        if results.is_empty() {
            return Ok(totals.into_notes(format, document));
        }
        width = (2 * width).min(document.options.blocks_per_round());
        for parsed in results {
            queue.pop_front();
            let mut parsed = parsed.map_err(|error| error.after_lines(totals.lines))?;
            totals.add(&mut parsed);
            room = Some(Room::like(&parsed.batch));
            batches.push(parsed.batch);
            let is_guess_wrong = parsed.context != context || parsed.unfinished.is_some();
            context = parsed.context;
            if let Some(start) = parsed.unfinished {
                carry_over(start, &mut queue, &mut blocks)?;
            }
            if is_guess_wrong {
                width = 1;
                break;
            }
        }
    }
}

/// Puts the start of an unfinished statement in front of the next blocks. The text at least doubles
/// each time, which keeps the work on a very long statement linear.
fn carry_over(
    mut text: Vec<u8>,
    queue: &mut VecDeque<Block>,
    blocks: &mut Blocks<'_>,
) -> Result<()> {
    let enough = 2 * text.len();
    while let Some(block) = queue.pop_front().map(Ok).or_else(|| blocks.next()).transpose()? {
        block.append_to(&mut text)?;
        if text.len() >= enough || block.is_last {
            queue.push_front(block.replaced(text));
            break;
        }
    }
    Ok(())
}

/// What the blocks so far add up to.
#[derive(Default)]
struct Totals {
    notes: Notes,
    lines: u64,
    skipped: Skipped,
    has_quads: bool,
}

impl Totals {
    fn add(&mut self, parsed: &mut ParsedBlock) {
        for (name, namespace) in &parsed.prefixes {
            self.notes.prefixes.declare(name, namespace);
        }
        for fault in parsed.faults.drain(..) {
            self.skipped.keep(|| fault.after_lines(self.lines));
        }
        for (_, line) in &mut parsed.batch.lines.triples {
            *line += self.lines;
        }
        self.skipped.count += parsed.skipped;
        self.lines += parsed.lines;
        self.has_quads |= !parsed.batch.quads.is_empty();
    }

    fn into_notes(mut self, format: Option<Format>, document: &Document<'_>) -> Notes {
        self.skipped.report("statement", document, &mut self.notes);
        // A fourth term on a line may be a mistake, so the file's name is not overruled in silence.
        if let Some(format) = format.filter(|format| self.has_quads && !format.has_graphs()) {
            let message =
                format!("the file has named graphs, though its name says {}", format.title());
            let hint = phrase![
                "if that is a mistake, ",
                (Setting::InputFormat, format.keyword()),
                " shows where"
            ];
            document.warn(&mut self.notes, Error::syntax(message).with_hint(hint));
        }
        self.notes
    }
}
