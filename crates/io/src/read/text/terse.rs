//! Turtle and TriG. Directives and braces are read here, and statements are handed on.

use std::sync::Arc;

use rdfs_reasoner_store::LocalId;

use super::context::Graph;
use super::lexer::{Kind, Token};
use super::piece::{Fault, Parser};
use super::rio::Deferred;
use super::unit::{self, Unit};
use super::{flat, oxttl, tokens};
use crate::iri::Base;
use crate::{Setting, format, names, phrase};

/// Parses to the end of the block, or to the start of a statement that goes on in the next.
pub(super) fn parse(parser: &mut Parser<'_>) -> Result<(), Fault> {
    let mut deferred = Deferred::default();
    let result = parse_units(parser, &mut deferred);
    // A fault in a deferred statement comes earlier in the text.
    deferred.parse(parser).and(result)
}

fn parse_units<'a>(parser: &mut Parser<'a>, deferred: &mut Deferred<'a>) -> Result<(), Fault> {
    let (text, mut tokens) = (parser.scanner.text, Vec::new());
    loop {
        if parser.scanner.context.graph != Graph::Broken {
            let graph = current_graph(parser);
            flat::scan(&mut parser.scanner, graph);
        }
        let unit = unit::next(text, parser.scanner.at, parser.block.is_last, &mut tokens);
        if matches!(unit, Unit::Directive | Unit::OpenGraph | Unit::CloseGraph) {
            deferred.parse(parser)?;
        }
        let result = match unit {
            Unit::End => return end(parser),
            Unit::Unfinished => return unfinished(parser, &tokens),
            Unit::Directive => directive(parser, &tokens),
            Unit::OpenGraph => open_graph(parser, &tokens),
            Unit::CloseGraph => close_graph(parser, &tokens[0]),
            Unit::Statement => statement(parser, &tokens, deferred),
            Unit::Broken => Err(broken(parser, &tokens)),
        };
        result.or_else(|fault| parser.skip(fault))?;
        parser.scanner.at = tokens.last().map_or(text.len(), |token| token.span.end);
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
            tokens::vet(parser, tokens).is_ok() && oxttl::is_statement(parser, tokens)
        }
        _ => false,
    }
}

pub(super) fn current_graph(parser: &mut Parser<'_>) -> Option<LocalId> {
    match &parser.scanner.context.graph {
        Graph::Named(spelling) => Some(parser.scanner.terms.batch.intern(spelling)),
        _ => None,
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

/// Gives up early on what more text cannot mend.
fn unfinished(parser: &mut Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let is_directive =
        tokens.first().is_some_and(|first| unit::starts_directive(first, parser.scanner.text));
    match tokens::vet(parser, if is_directive { &[] } else { tokens }) {
        Err(fault) if !parser.is_lenient() || fault.error.kind == crate::ErrorKind::Limit => {
            Err(fault)
        }
        _ => Ok(()),
    }
}

fn statement<'a>(
    parser: &mut Parser<'a>,
    tokens: &[Token],
    deferred: &mut Deferred<'a>,
) -> Result<(), Fault> {
    tokens::vet(parser, tokens)?;
    let has_dot = tokens.last().is_some_and(|last| last.kind == Kind::Dot);
    match parser.scanner.context.graph {
        Graph::Broken => Err(Fault::new(
            "this statement is in a graph whose name cannot be read",
            tokens[0].span.clone(),
        )),
        Graph::Outside if !has_dot => Err(broken(parser, tokens)),
        _ if deferred.take(tokens, parser.scanner.text) => Ok(()),
        _ => oxttl::parse_statement(parser, tokens),
    }
}

/// The first thing that is wrong with a statement that lacks its end.
fn broken(parser: &Parser<'_>, tokens: &[Token]) -> Fault {
    let fault = tokens::vet(parser, tokens).err();
    let last = tokens.last().cloned().unwrap_or(Token { kind: Kind::Stray, span: 0..0 });
    fault.unwrap_or_else(|| match last.kind {
        Kind::UnclosedLongString => Fault::new("this long string is never closed", last.span),
        _ => oxttl::fault_before_end(parser, tokens).unwrap_or_else(|| {
            Fault::new("this statement does not end with a dot", last.span.end..last.span.end)
                .with_hint("finish it and add ` .`, or check that the file is complete")
        }),
    })
}

fn directive(parser: &mut Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let text = parser.scanner.text;
    let written = tokens[0].text(text);
    let keyword = written.trim_start_matches('@').to_ascii_lowercase();
    let (name, rest) = match &tokens[1..] {
        [name, rest @ ..] if keyword == "prefix" && name.kind == Kind::Name => {
            (name.text(text).strip_suffix(':').filter(|name| names::is_prefix(name)), rest)
        }
        rest => (None, rest),
    };
    let (wanted, form) = match &*keyword {
        "prefix" => (Kind::Iri, "ex: <https://example.org/>"),
        "base" => (Kind::Iri, "<https://example.org/>"),
        _ => (Kind::String, "\"1.2\""),
    };
    let (kinds, dot) = if written.starts_with('@') {
        (&[wanted, Kind::Dot][..], " .")
    } else {
        (&[wanted][..], "")
    };
    let value = if !rest.iter().map(|token| &token.kind).eq(kinds)
        || keyword == "prefix" && name.is_none()
    {
        let span = tokens[0].span.start..tokens[tokens.len() - 1].span.end;
        Err(Fault::new(format!("this {written} directive is not well formed"), span)
            .with_hint(format!("write it as `{written} {form}{dot}`")))
    } else if parser.scanner.context.graph != Graph::Outside {
        Err(Fault::new("a directive cannot stand inside a graph", tokens[0].span.clone())
            .with_hint("move it in front of the graph, or add a missing `}`"))
    } else if wanted == Kind::String {
        return tokens::vet(parser, rest);
    } else {
        tokens::vet(parser, rest).and_then(|()| {
            tokens::iri_of(&rest[0], text, &parser.scanner.context, parser.scanner.is_strict)
        })
    };

    // After a directive that is skipped, the old value would give wrong triples.
    let (iri, context) =
        (value.as_ref().ok().map(|iri| iri.to_string()), &mut parser.scanner.context);
    match (name, iri) {
        (Some(name), Some(iri)) if context.prefixes.get(name) == Some(&iri) => {}
        (Some(name), iri) => {
            parser.scanner.names = Default::default();
            Arc::make_mut(&mut context.prefixes).remove(name);
            if let Some(iri) = iri {
                parser.prefixes.push((name.into(), iri.clone()));
                Arc::make_mut(&mut context.prefixes).insert(name.into(), iri);
            }
        }
        (None, iri) if keyword == "base" => {
            context.base = iri.map(Base::parse_unchecked).map(Arc::new)
        }
        (None, _) => {}
    }
    value.map(drop)
}

/// The tokens that name the graph in front of `{`, if they are well formed.
fn graph_name<'t>(parser: &Parser<'_>, tokens: &'t [Token]) -> Option<&'t [Token]> {
    let text = parser.scanner.text;
    let name = match &tokens[..tokens.len() - 1] {
        [keyword, name @ ..]
            if keyword.text(text).eq_ignore_ascii_case("graph") && !name.is_empty() =>
        {
            name
        }
        name => name,
    };
    match name {
        [] | [Token { kind: Kind::Iri | Kind::Name | Kind::Blank, .. }] => Some(name),
        [open, close] if (open.text(text), close.text(text)) == ("[", "]") => Some(name),
        _ => None,
    }
}

fn open_graph(parser: &mut Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let (text, brace) = (parser.scanner.text, tokens[tokens.len() - 1].span.clone());
    let outer = std::mem::replace(&mut parser.scanner.context.graph, Graph::Broken);
    tokens::vet(parser, tokens)?;
    let Some(name) = graph_name(parser, tokens) else {
        return Err(Fault::new("`{` must follow a graph's name, or stand alone", brace).with_hint(
            "end the statement before it with a dot; Notation3 formulas cannot be read",
        ));
    };
    if name.is_empty()
        && parser.document.options.format.is_none()
        && format::has_extension(parser.document.name, "n3")
    {
        return Err(Fault::new(
            "in Notation3 this starts a formula, whose statements are not asserted",
            brace,
        )
        .with_hint(phrase![
            "take the rules out, pass ",
            Setting::Lenient,
            " to skip them, or ",
            (Setting::InputFormat, "trig"),
            " if this is a graph"
        ]));
    }
    if !parser.scanner.context.allows_graphs {
        return Err(Fault::new("Turtle has no graphs", brace)
            .with_hint(phrase!["pass ", (Setting::InputFormat, "trig")]));
    }
    let scanner = &mut parser.scanner;
    let id = match name {
        [] => None,
        [label] if label.kind == Kind::Blank => Some(scanner.terms.blank(&label.text(text)[2..])),
        [iri] => Some(scanner.terms.iri(&tokens::iri_of(
            iri,
            text,
            &scanner.context,
            scanner.is_strict,
        )?)),
        _ => Some(scanner.terms.anonymous()),
    };
    scanner.context.graph =
        id.map_or(Graph::Default, |id| Graph::Named(scanner.terms.batch.text(id).into()));
    if outer != Graph::Outside {
        return Err(Fault::new("this graph starts inside another", brace)
            .with_hint("close the one before it with `}`"));
    }
    Ok(())
}

fn close_graph(parser: &mut Parser<'_>, brace: &Token) -> Result<(), Fault> {
    match std::mem::replace(&mut parser.scanner.context.graph, Graph::Outside) {
        Graph::Outside => Err(Fault::new("this `}` closes no graph", brace.span.clone())),
        _ => Ok(()),
    }
}
