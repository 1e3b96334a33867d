//! N-Triples and N-Quads, line by line, and the decision that a document is Turtle after all.

use std::ops::Range;

use super::context::{Switch, Syntax};
use super::fault::Fault;
use super::lexer::{Kind, Lexer, Token};
use super::parser::Parser;
use super::scan_lines::{Recent, line_length, scan_line};
use super::unit::Unit;
use super::{oxttl, positions, tokens, turtle, unit};
use crate::{Setting, phrase};

/// A statement that is still unfinished after this much text is taken for a bad line.
const MOST_LOOKAHEAD_BYTES: usize = 1 << 20;

/// Parses to the end of the block, or to a line that shows it to be Turtle. Returns the number of
/// lines parsed.
pub(super) fn parse(parser: &mut Parser<'_>) -> Result<u64, Fault> {
    let (mut lines, mut recent) = (0, [Recent::default(); 3]);
    while parser.scanner.at < parser.scanner.text.len() {
        let start = parser.scanner.at;
        let mark = parser.scanner.terms.batch.mark();
        if scan_line(&mut parser.scanner, &mut recent).is_none() {
            parser.scanner.at = start;
            let line = start..start + line_length(parser.scanner.rest());
            if let Err(fault) = parse_unusual_line(parser, line.clone()) {
                match verdict(parser, line.clone()) {
                    Verdict::BadLine => parser.skip(fault)?,
                    Verdict::Undecided => break,
                    Verdict::Turtle => {
                        parser.scanner.context.switch_to_turtle(parser.document);
                        return Ok(lines);
                    }
                }
            }
            parser.scanner.at = line.end;
        }
        positions::record(parser, start..start, mark);
        parser.scanner.eat(b'\r');
        parser.scanner.eat(b'\n');
        lines += 1;
    }
    // Turtle has no quads, so a document that has had one stays in lines.
    if !parser.scanner.terms.batch.quads.is_empty() {
        parser.scanner.context.syntax = Syntax::Lines(Switch::Never);
    }
    Ok(lines)
}

fn tokens_of(parser: &Parser<'_>, line: Range<usize>) -> Vec<Token> {
    Lexer::new(&parser.scanner.text[..line.end], line.start).collect()
}

/// Parses a line that the fast path did not take.
fn parse_unusual_line(parser: &mut Parser<'_>, line: Range<usize>) -> Result<(), Fault> {
    let tokens = tokens_of(parser, line.clone());
    if is_version_directive(&tokens, parser.scanner.text) {
        return tokens::check(parser, &tokens);
    }
    if let Some(token) = tokens.iter().find(|token| is_only_turtle(parser, token)) {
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
    tokens::check(parser, &tokens)?;
    oxttl::parse_line(parser, line)
}

/// Whether the line is `VERSION "…"`, the one directive that RDF 1.2 gives the line formats. It
/// changes nothing about how the rest is read, and `oxttl` knows it only in Turtle.
fn is_version_directive(tokens: &[Token], text: &str) -> bool {
    let [keyword, version] = tokens else { return false };
    keyword.text(text) == "VERSION"
        && version.kind == Kind::String
        && version.text(text).starts_with('"')
}

/// Whether Turtle and TriG have this token, and the line formats do not.
fn is_only_turtle(parser: &Parser<'_>, token: &Token) -> bool {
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

/// What a line that is no statement turns out to be.
enum Verdict {
    BadLine,
    Turtle,
    /// The statement goes on in the next block.
    Undecided,
}

/// Decides what a line that is no statement says about the document.
fn verdict(parser: &Parser<'_>, line: Range<usize>) -> Verdict {
    let Syntax::Lines(switch) = parser.scanner.context.syntax else { return Verdict::Turtle };
    let batch = &parser.scanner.terms.batch;
    if switch == Switch::Never || !batch.quads.is_empty() {
        return Verdict::BadLine;
    } else if switch == Switch::Always {
        return Verdict::Turtle;
    }
    let on_line = tokens_of(parser, line.clone());
    let is_first = parser.block.number == 0 && batch.is_empty() && parser.skipped == 0;
    let is_plainly_turtle =
        on_line.first().is_some_and(|it| unit::starts_directive(it, parser.scanner.text))
            || on_line.last().is_some_and(|it| {
                matches!(it.kind, Kind::Semicolon | Kind::Comma | Kind::OpenGraph)
            });
    if switch == Switch::IfPlainly && !is_first && !is_plainly_turtle {
        return Verdict::BadLine;
    }
    let mut tokens = Vec::new();
    let unit = unit::next(parser.scanner.text, line.start, parser.block.is_last, &mut tokens);
    // It is an error either way, and Turtle's parser has the better words for it.
    let looks_like_turtle =
        is_plainly_turtle || on_line.iter().any(|token| is_only_turtle(parser, token));
    match unit {
        _ if looks_like_turtle
            && !parser.is_lenient()
            && (switch == Switch::IfReadable || is_plainly_turtle) =>
        {
            Verdict::Turtle
        }
        Unit::Unfinished if parser.scanner.text.len() - line.start < MOST_LOOKAHEAD_BYTES => {
            Verdict::Undecided
        }
        _ if turtle::is_readable(parser, unit, &tokens) => Verdict::Turtle,
        _ => Verdict::BadLine,
    }
}
