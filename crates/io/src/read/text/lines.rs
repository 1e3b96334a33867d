//! N-Triples and N-Quads.

use std::ops::Range;

use rdfs_reasoner_store::LocalId;

use super::context::{Syntax, Turn};
use super::lexer::{Kind, Lexer, Token};
use super::piece::{Fault, Parser};
use super::scanner::Scanner;
use super::unit::Unit;
use super::{oxttl, terse, tokens, unit};
use crate::{Setting, phrase};

/// Parses to the end of the block, or to a line that shows it to be terse. Counts the lines.
pub(super) fn parse(parser: &mut Parser<'_>) -> Result<u64, Fault> {
    let (mut lines, mut recent) = (0, [Recent::default(); 3]);
    while parser.scanner.at < parser.scanner.text.len() {
        let start = parser.scanner.at;
        if scan_line(&mut parser.scanner, &mut recent).is_none() {
            parser.scanner.at = start;
            let line = start..start + line_length(parser.scanner.rest());
            if let Err(fault) = parse_unusual_line(parser, line.clone()) {
                match verdict(parser, line.clone()) {
                    Verdict::BadLine => parser.skip(fault)?,
                    Verdict::Undecided => break,
                    Verdict::Terse => {
                        parser.scanner.context.turn_terse(parser.document);
                        return Ok(lines);
                    }
                }
            }
            parser.scanner.at = line.end;
        }
        parser.scanner.eat(b'\r');
        parser.scanner.eat(b'\n');
        lines += 1;
    }
    if !parser.scanner.terms.batch.quads.is_empty() {
        parser.scanner.context.syntax = Syntax::Lines(Turn::Never);
    }
    Ok(lines)
}

fn line_length(text: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

/// The IRI last seen in one position. The next line often has it again.
#[derive(Clone, Copy, Default)]
struct Recent<'a>(Option<(&'a [u8], LocalId)>);

/// Scans up to the line's end.
#[inline]
fn scan_line<'a>(scanner: &mut Scanner<'a>, recent: &mut [Recent<'a>; 3]) -> Option<()> {
    skip_spaces(scanner);
    if is_at_line_end(scanner) {
        return Some(());
    }
    let subject = node(scanner, &mut recent[0])?;
    skip_spaces(scanner);
    let predicate = (scanner.peek()? == b'<').then(|| node(scanner, &mut recent[1]))??;
    skip_spaces(scanner);
    let object = match scanner.peek()? {
        b'<' => scanner.iri(),
        b'"' => scanner.literal(),
        _ => scanner.blank(),
    }?;
    skip_spaces(scanner);
    let mut graph = None;
    if scanner.peek()? != b'.' && scanner.context.allows_graphs {
        graph = Some(node(scanner, &mut recent[2])?);
        skip_spaces(scanner);
    }
    scanner.eat(b'.').then_some(())?;
    skip_spaces(scanner);
    is_at_line_end(scanner).then(|| scanner.terms.batch.add([subject, predicate, object], graph))
}

#[inline]
fn node<'a>(scanner: &mut Scanner<'a>, recent: &mut Recent<'a>) -> Option<LocalId> {
    let rest = scanner.rest();
    match recent.0 {
        Some((raw, id)) if rest.starts_with(raw) => {
            scanner.at += raw.len();
            Some(id)
        }
        _ if rest.starts_with(b"<") => {
            let id = scanner.iri()?;
            recent.0 = Some((&rest[..rest.len() - scanner.rest().len()], id));
            Some(id)
        }
        _ => scanner.blank(),
    }
}

#[inline]
fn skip_spaces(scanner: &mut Scanner<'_>) {
    while let Some(b' ' | b'\t') = scanner.peek() {
        scanner.at += 1;
    }
}

/// Also steps over a comment.
#[inline]
fn is_at_line_end(scanner: &mut Scanner<'_>) -> bool {
    if scanner.peek() == Some(b'#') {
        scanner.at += line_length(scanner.rest());
    }
    matches!(scanner.peek(), None | Some(b'\n' | b'\r'))
}

fn tokens_of(parser: &Parser<'_>, line: Range<usize>) -> Vec<Token> {
    Lexer::new(&parser.scanner.text[..line.end], line.start).collect()
}

fn parse_unusual_line(parser: &mut Parser<'_>, line: Range<usize>) -> Result<(), Fault> {
    let tokens = tokens_of(parser, line.clone());
    if let Some(token) = tokens.iter().find(|token| is_only_terse(parser, token)) {
        let message =
            format!("N-Triples and N-Quads do not allow `{}`", token.text(parser.scanner.text));
        let hint = phrase![
            "mend it, pass ",
            (Setting::InputFormat, "turtle"),
            " if the file is Turtle, or ",
            Setting::Lenient,
            " to skip such lines"
        ];
        return Err(Fault::new(message, token.span.clone()).with_hint(hint));
    }
    tokens::vet(parser, &tokens)?;
    oxttl::parse_line(parser, line)
}

fn is_only_terse(parser: &Parser<'_>, token: &Token) -> bool {
    match token.kind {
        Kind::Word => unit::is_keyword(token.text(parser.scanner.text)),
        Kind::String => token.text(parser.scanner.text).starts_with('\''),
        Kind::Open | Kind::Close => !matches!(token.text(parser.scanner.text), "<<(" | ")>>"),
        Kind::Name | Kind::Number | Kind::LongString | Kind::UnclosedLongString | Kind::Tilde => {
            true
        }
        Kind::Semicolon | Kind::Comma | Kind::OpenGraph | Kind::CloseGraph => true,
        _ => false,
    }
}

enum Verdict {
    BadLine,
    Terse,
    /// The statement goes on in the next block.
    Undecided,
}

/// Decides what a line that is no statement says about the document.
fn verdict(parser: &Parser<'_>, line: Range<usize>) -> Verdict {
    let (Syntax::Lines(turn), batch) = (parser.scanner.context.syntax, &parser.scanner.terms.batch)
    else {
        return Verdict::Terse;
    };
    if turn == Turn::Never || !batch.quads.is_empty() {
        return Verdict::BadLine;
    } else if turn == Turn::Always {
        return Verdict::Terse;
    }
    let on_line = tokens_of(parser, line.clone());
    let is_first = parser.block.number == 0 && batch.is_empty() && parser.skipped == 0;
    let is_plainly_terse =
        on_line.first().is_some_and(|it| unit::starts_directive(it, parser.scanner.text))
            || on_line.last().is_some_and(|it| {
                matches!(it.kind, Kind::Semicolon | Kind::Comma | Kind::OpenGraph)
            });
    if turn == Turn::IfPlainly && !is_first && !is_plainly_terse {
        return Verdict::BadLine;
    }
    let mut tokens = Vec::new();
    let unit = unit::next(parser.scanner.text, line.start, parser.block.is_last, &mut tokens);
    // It is an error either way, and Turtle's parser has the better words for it.
    let looks_terse = is_plainly_terse || on_line.iter().any(|token| is_only_terse(parser, token));
    match unit {
        _ if looks_terse
            && !parser.is_lenient()
            && (turn == Turn::IfReadable || is_plainly_terse) =>
        {
            Verdict::Terse
        }
        Unit::Unfinished if parser.scanner.text.len() - line.start < 1 << 20 => Verdict::Undecided,
        _ if terse::is_readable(parser, unit, &tokens) => Verdict::Terse,
        _ => Verdict::BadLine,
    }
}
