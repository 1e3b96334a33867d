//! N-Triples, N-Quads, Turtle and TriG, parsed block by block on all threads.
//!
//! Each block is parsed on a guess: that it starts a statement, in the context (prefixes, base,
//! open graph) that is known so far. The guess is proved once the block before it has been parsed
//! to its very end and has left that context. Otherwise the block is parsed again.
//!
//! Within a block, a fast path takes only what it is sure of. `lines` and `flat` scan ordinary
//! statements, `rio` takes those with brackets, and `oxttl` decides the rest and words the errors.

mod context;
mod flat;
mod lexer;
mod lines;
mod oxttl;
mod piece;
mod rio;
mod scanner;
mod terse;

mod tokens;
mod unit;

use std::collections::VecDeque;
use std::mem;

use rayon::prelude::*;

use self::context::Context;
use self::piece::{MOST_WARNINGS, Piece};
use super::blocks::{Block, Blocks, wave_width};
use super::{Document, Notes, Sink};
use crate::{Error, Format, Result, Setting, phrase};

pub(super) fn read(
    mut blocks: Blocks<'_>,
    format: Option<Format>,
    document: &Document<'_>,
    sink: Sink<'_>,
) -> Result<Notes> {
    let mut context = Context::at_start(format, document);
    let mut account = Account::default();
    let (mut queue, mut width, mut batches) = (VecDeque::new(), 1, Vec::new());
    loop {
        let parse_wave = || -> Result<Vec<Result<Piece>>> {
            for block in blocks.by_ref().take(usize::saturating_sub(width, queue.len())) {
                queue.push_back(block?);
            }
            let wave = queue.par_iter().take(width).with_max_len(1);
            Ok(wave.map(|block| piece::parse(block, &context, document)).collect())
        };
        // The last wave goes into the dictionary while this one is parsed.
        let (sunk, pieces) = rayon::join(|| sink(mem::take(&mut batches)), parse_wave);
        sunk?;
        let pieces = pieces?;
        if pieces.is_empty() {
            return Ok(account.close(format, document));
        }
        width = (2 * width).min(wave_width());
        for piece in pieces {
            queue.pop_front();
            let mut piece = piece.map_err(|error| error.after_lines(account.lines))?;
            account.enter(&mut piece, document);
            batches.push(piece.batch);
            let is_guess_wrong = piece.context != context || piece.unfinished.is_some();
            context = piece.context;
            if let Some(start) = piece.unfinished {
                glue(start, &mut queue, &mut blocks)?;
            }
            if is_guess_wrong {
                width = 1;
                break;
            }
        }
    }
}

/// Puts the start of a statement in front of the next blocks. Taking as much again each time keeps
/// the work on a long statement linear.
fn glue(mut text: Vec<u8>, queue: &mut VecDeque<Block>, blocks: &mut Blocks<'_>) -> Result<()> {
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

/// What the pieces so far add up to.
#[derive(Default)]
struct Account {
    notes: Notes,
    lines: u64,
    skipped: u64,
    has_quads: bool,
}

impl Account {
    fn enter(&mut self, piece: &mut Piece, document: &Document<'_>) {
        piece
            .prefixes
            .iter()
            .for_each(|(name, namespace)| self.notes.prefixes.declare(name, namespace));
        for fault in piece.faults.drain(..).take(MOST_WARNINGS - self.notes.warnings.len()) {
            document.warn(&mut self.notes, fault.after_lines(self.lines));
        }
        self.skipped += piece.skipped;
        self.lines += piece.lines;
        self.has_quads |= !piece.batch.quads.is_empty();
    }

    fn close(mut self, format: Option<Format>, document: &Document<'_>) -> Notes {
        if self.skipped > 0 {
            let plural = if self.skipped == 1 { "" } else { "s" };
            let message =
                format!("skipped {} statement{plural} that could not be read", self.skipped);
            document.warn(&mut self.notes, Error::syntax(message));
        }
        // A fourth term may be a slip, so the name is not overruled in silence.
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
