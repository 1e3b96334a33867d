//! Parses one block.

use std::ops::Range;

use rdfs_reasoner_store::Batch;

use super::context::{Context, Syntax};
use super::scanner::Scanner;
use super::{lines, terse};
use crate::place::{count_chars, count_lines};
use crate::read::blocks::Block;
use crate::read::{Document, Strictness, Terms, decode};
use crate::{Error, ErrorKind, Phrase, Result, Setting, phrase};

/// How many skipped statements of a document are shown.
pub(super) const MOST_WARNINGS: usize = 5;

/// What a block held. Lines count from its start.
pub(super) struct Piece {
    pub batch: Batch,
    pub lines: u64,
    /// As the block leaves it.
    pub context: Context,
    /// A statement that goes on in the next block.
    pub unfinished: Option<Vec<u8>>,
    pub prefixes: Vec<(String, String)>,
    pub skipped: u64,
    /// Why the first few were skipped.
    pub faults: Vec<Error>,
}

/// An error, and the bytes of the block that it is about.
pub(super) struct Fault {
    pub error: Error,
    pub span: Range<usize>,
}

impl Fault {
    pub fn new(message: impl Into<Phrase>, span: Range<usize>) -> Self {
        Self { error: Error::syntax(message), span }
    }

    pub fn with_hint(self, hint: impl Into<Phrase>) -> Self {
        Self { error: self.error.with_hint(hint), ..self }
    }
}

/// The state of parsing a block.
pub(super) struct Parser<'a> {
    pub scanner: Scanner<'a>,
    pub document: &'a Document<'a>,
    pub block: &'a Block,
    pub prefixes: Vec<(String, String)>,
    /// Where the block had bytes that are not UTF-8, ascending.
    pub bad_bytes: &'a [usize],
    pub skipped: u64,
    faults: Vec<Fault>,
}

impl Parser<'_> {
    pub fn is_lenient(&self) -> bool {
        self.document.options.strictness == Strictness::Lenient
    }

    /// Notes that a statement is left out, or gives the fault back if that is not allowed.
    pub fn skip(&mut self, fault: Fault) -> Result<(), Fault> {
        if !self.is_lenient() || fault.error.kind == ErrorKind::Limit {
            return Err(fault);
        }
        self.skipped += 1;
        // Statements with brackets are parsed after the others, so faults come out of order.
        let at = self.faults.partition_point(|other| other.span.start <= fault.span.start);
        self.faults.insert(at, fault);
        self.faults.truncate(MOST_WARNINGS);
        Ok(())
    }
}

pub(super) fn parse(block: &Block, context: &Context, document: &Document<'_>) -> Result<Piece> {
    block.with_text(|bytes| {
        let (mut masked, mut bad_bytes) = (String::new(), Vec::new());
        let text = match decode::utf8(bytes) {
            Ok(text) => text,
            Err(_) if document.options.strictness == Strictness::Lenient => {
                mask(bytes, &mut masked, &mut bad_bytes)
            }
            Err(error) => return Err(error),
        };
        let terms = Terms::new(document.scope.clone(), block.number, Batch::for_bytes(text.len()));
        let scanner = Scanner::new(text, terms, context.clone(), document.is_strict());
        let (prefixes, faults) = Default::default();
        let mut parser = Parser {
            scanner,
            document,
            block,
            prefixes,
            bad_bytes: &bad_bytes,
            skipped: 0,
            faults,
        };

        let located = |fault: Fault| fault.error.at(bytes, fault.span);
        let lines = parse_text(&mut parser).map_err(|fault| {
            located(fault.with_hint(phrase![
                "mend it, or pass ",
                Setting::Lenient,
                " to skip the statements that cannot be read"
            ]))
        })?;
        let Parser { scanner, prefixes, skipped, faults, .. } = parser;
        Ok(Piece {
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

/// Returns the number of lines parsed.
fn parse_text(parser: &mut Parser<'_>) -> Result<u64, Fault> {
    let mut lines = 0;
    if parser.scanner.context.syntax != Syntax::Terse {
        lines += lines::parse(parser)?;
    }
    if parser.scanner.context.syntax == Syntax::Terse {
        let start = parser.scanner.at;
        terse::parse(parser)?;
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
