//! Parses one block, given the context that it is assumed to start in.

use rdfs_reasoner_store::{Batch, Room};

use super::context::{Context, Syntax};
use super::fault::Fault;
use super::parser::Parser;
use super::scanner::Scanner;
use super::{lines, turtle};
use crate::place::{count_chars, count_lines, lines_at};
use crate::read::blocks::Block;
use crate::read::decode;
use crate::read::document::Document;
use crate::read::options::Strictness;
use crate::read::terms::Terms;
use crate::{Error, Result, Setting, phrase};

/// What a block held. The line numbers in its batch and its faults count from the start of the block.
pub(super) struct ParsedBlock {
    pub batch: Batch,
    pub lines: u64,
    /// The context at the end of the block.
    pub context: Context,
    /// The start of a statement that goes on in the next block.
    pub unfinished: Option<Vec<u8>>,
    pub prefixes: Vec<(String, String)>,
    pub skipped: u64,
    /// Why the first few statements were skipped.
    pub faults: Vec<Error>,
}

/// `room` is what an earlier block has needed, if there was one.
pub(super) fn parse(
    block: &Block,
    context: &Context,
    room: Option<Room>,
    document: &Document<'_>,
) -> Result<ParsedBlock> {
    block.with_text(|bytes| {
        let mut masked = String::new();
        let mut bad_bytes = Vec::new();
        let text = match decode::utf8(bytes) {
            Ok(text) => text,
            Err(_) if document.options.strictness == Strictness::Lenient => {
                mask(bytes, &mut masked, &mut bad_bytes)
            }
            Err(error) => return Err(error),
        };
        let room = room.map_or_else(|| Room::for_bytes(text.len()), |it| it.within(text.len()));
        let batch = Batch::with_room(room);
        let terms = Terms::new(document.scope.clone(), block.number, batch);
        let scanner = Scanner::new(text, terms, context.clone(), document.is_strict());

        let mut parser = Parser {
            scanner,
            document,
            block,
            prefixes: Vec::new(),
            bad_bytes: &bad_bytes,
            skipped: 0,
            faults: Vec::new(),
            positions: Vec::new(),
        };

        let located = |fault: Fault| fault.error.at(bytes, fault.span);
        let lines = parse_text(&mut parser).map_err(|fault| {
            located(fault.with_hint(phrase![
                "mend it, or pass ",
                Setting::Lenient,
                " to skip the statements that cannot be read"
            ]))
        })?;
        let Parser { mut scanner, prefixes, skipped, faults, positions, .. } = parser;
        scanner.terms.batch.lines.triples = lines_at(bytes, positions);
        Ok(ParsedBlock {
            unfinished: (scanner.at < bytes.len()).then(|| rest_in_its_column(bytes, scanner.at)),
            batch: scanner.terms.batch,
            lines,
            context: scanner.context,
            prefixes,
            skipped,
            faults: faults.into_iter().map(located).collect(),
        })
    })
}

/// Returns the number of lines parsed. A block may start as lines and go on as Turtle.
fn parse_text(parser: &mut Parser<'_>) -> Result<u64, Fault> {
    let mut lines = 0;
    if parser.scanner.context.syntax != Syntax::Turtle {
        lines += lines::parse(parser)?;
    }
    if parser.scanner.context.syntax == Syntax::Turtle {
        let start = parser.scanner.at;
        turtle::parse(parser)?;
        lines += count_lines(&parser.scanner.text.as_bytes()[start..parser.scanner.at]);
    }
    Ok(lines)
}

/// Puts NUL in place of each byte that is not UTF-8. No fast path takes a NUL, and the others
/// refuse a statement with one of `bad_bytes` in it.
fn mask<'a>(bytes: &[u8], masked: &'a mut String, bad_bytes: &mut Vec<usize>) -> &'a str {
    for chunk in bytes.utf8_chunks() {
        masked.push_str(chunk.valid());
        for _ in chunk.invalid() {
            bad_bytes.push(masked.len());
            masked.push('\0');
        }
    }
    masked
}

/// The text from `at` on, indented so that errors in it get the right column.
fn rest_in_its_column(text: &[u8], at: usize) -> Vec<u8> {
    let line_start = memchr::memrchr2(b'\n', b'\r', &text[..at]).map_or(0, |end| end + 1);
    let mut rest = vec![b' '; count_chars(&text[line_start..at])];
    rest.extend_from_slice(&text[at..]);
    rest
}
