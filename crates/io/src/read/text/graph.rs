//! TriG's braces, which open and close a graph.

use super::context::Graph;
use super::fault::Fault;
use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::{resolve, tokens};
use crate::{Setting, format, phrase};

/// The tokens that name the graph in front of `{`, if they are well formed.
pub(super) fn graph_name<'t>(parser: &Parser<'_>, tokens: &'t [Token]) -> Option<&'t [Token]> {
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

/// Opens the graph whose name and `{` are `tokens`. After a fault in its name the graph is
/// [`Graph::Broken`], so that lenient reading puts its statements nowhere rather than elsewhere.
pub(super) fn open_graph(parser: &mut Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let text = parser.scanner.text;
    let brace = tokens[tokens.len() - 1].span.clone();
    let outer = std::mem::replace(&mut parser.scanner.context.graph, Graph::Broken);
    tokens::check(parser, tokens)?;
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
            "pass the file with ",
            Setting::RuleFile,
            " to run its rules, ",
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
        [iri] => Some(scanner.terms.iri(&resolve::iri_of(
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

pub(super) fn close_graph(parser: &mut Parser<'_>, brace: &Token) -> Result<(), Fault> {
    match std::mem::replace(&mut parser.scanner.context.graph, Graph::Outside) {
        Graph::Outside => Err(Fault::new("this `}` closes no graph", brace.span.clone())),
        _ => Ok(()),
    }
}
