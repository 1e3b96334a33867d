//! Turtle and TriG: chooses the way by which each statement is read.
//!
//! The fast path goes as far as it can. The unit at which it stops is cut into tokens, and goes to
//! `directive`, to `graph`, to `rio` if that is sure to read it right, or else to `oxttl`.

use super::context::Graph;
use super::fault::Fault;
use super::graph::{close_graph, graph_name, open_graph};
use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::rio::Deferred;
use super::unit::{self, Unit};
use super::{directive, oxttl, positions, scan_turtle, tokens};
use crate::ErrorKind;

/// Parses to the end of the block, or to the start of a statement that goes on in the next.
pub(super) fn parse(parser: &mut Parser<'_>) -> Result<(), Fault> {
    let mut deferred = Deferred::default();
    let result = parse_units(parser, &mut deferred);
    // A fault in a deferred statement comes earlier in the text, so it is the one to report.
    deferred.parse(parser).and(result)
}

fn parse_units<'a>(parser: &mut Parser<'a>, deferred: &mut Deferred<'a>) -> Result<(), Fault> {
    let text = parser.scanner.text;
    let mut tokens = Vec::new();
    loop {
        if parser.scanner.context.graph != Graph::Broken {
            scan_statements(parser);
        }
        let unit = unit::next(text, parser.scanner.at, parser.block.is_last, &mut tokens);
        // The deferred statements must be parsed in the context that they were written in.
        if matches!(unit, Unit::Directive | Unit::OpenGraph | Unit::CloseGraph) {
            deferred.parse(parser)?;
        }
        let result = match unit {
            Unit::End => return end(parser),
            Unit::Unfinished => return unfinished(parser, &tokens),
            Unit::Directive => directive::parse(parser, &tokens),
            Unit::OpenGraph => open_graph(parser, &tokens),
            Unit::CloseGraph => close_graph(parser, &tokens[0]),
            Unit::Statement => statement(parser, &tokens, deferred),
            Unit::Broken => Err(broken(parser, &tokens)),
        };
        if let Err(fault) = result {
            parser.skip(fault)?;
        }
        parser.scanner.at = tokens.last().map_or(text.len(), |token| token.span.end);
    }
}

/// Takes the fast path as far as it goes.
fn scan_statements(parser: &mut Parser<'_>) {
    let graph = parser.current_graph();
    loop {
        let mark = parser.scanner.terms.batch.mark();
        let Some(start) = scan_turtle::scan(&mut parser.scanner, graph) else { return };
        positions::record(parser, start..parser.scanner.at, mark);
    }
}

/// Whether a unit at the start of a document would be read without a fault.
pub(super) fn is_readable(parser: &Parser<'_>, unit: Unit, tokens: &[Token]) -> bool {
    match unit {
        Unit::Directive => {
            tokens.iter().any(|token| matches!(token.kind, Kind::Iri | Kind::String))
        }
        Unit::OpenGraph => graph_name(parser, tokens).is_some(),
        Unit::Statement => {
            tokens::check(parser, tokens).is_ok() && oxttl::is_statement(parser, tokens)
        }
        _ => false,
    }
}

fn end(parser: &mut Parser<'_>) -> Result<(), Fault> {
    let end = parser.scanner.text.len();
    parser.scanner.at = end;
    if parser.block.is_last && parser.scanner.context.graph != Graph::Outside {
        let fault = Fault::new("the file ends inside a graph", end..end);
        parser.skip(fault.with_hint("add the closing `}`, or check that the file is complete"))?;
    }
    Ok(())
}

/// Checks the start of a statement that goes on in the next block. A bad token is reported now,
/// since more text cannot mend it and the statement may run on to the end of a large file.
fn unfinished(parser: &mut Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let is_directive =
        tokens.first().is_some_and(|first| unit::starts_directive(first, parser.scanner.text));
    match tokens::check(parser, if is_directive { &[] } else { tokens }) {
        Err(fault) if !parser.is_lenient() || fault.error.kind == ErrorKind::Limit => Err(fault),
        _ => Ok(()),
    }
}

fn statement<'a>(
    parser: &mut Parser<'a>,
    tokens: &[Token],
    deferred: &mut Deferred<'a>,
) -> Result<(), Fault> {
    tokens::check(parser, tokens)?;
    let text = parser.scanner.text;
    let has_dot = tokens.last().is_some_and(|last| last.kind == Kind::Dot);
    match parser.scanner.context.graph {
        Graph::Broken => Err(Fault::new(
            "this statement is in a graph whose name cannot be read",
            tokens[0].span.clone(),
        )),
        Graph::Outside if !has_dot => Err(broken(parser, tokens)),
        _ if parser.scanner.context.can_libraries_resolve(tokens, text)
            && deferred.take(tokens, text) =>
        {
            Ok(())
        }
        _ => oxttl::parse_statement(parser, tokens),
    }
}

/// The first thing that is wrong with a statement that lacks its end.
fn broken(parser: &Parser<'_>, tokens: &[Token]) -> Fault {
    if let Err(fault) = tokens::check(parser, tokens) {
        return fault;
    }
    let last = tokens.last().cloned().unwrap_or(Token { kind: Kind::Stray, span: 0..0 });
    if last.kind == Kind::UnclosedLongString {
        return Fault::new("this long string is never closed", last.span);
    }
    if let Some(fault) = oxttl::fault_before_end(parser, tokens) {
        return fault;
    }
    Fault::new("this statement does not end with a dot", last.span.end..last.span.end)
        .with_hint("finish it and add ` .`, or check that the file is complete")
}
