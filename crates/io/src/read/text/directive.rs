//! Turtle's directives: `@prefix`, `@base` and `@version`, and their forms without the `@`.

use std::sync::Arc;

use super::context::Graph;
use super::fault::Fault;
use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::{resolve, tokens};
use crate::iri::Base;
use crate::names;

/// Applies the directive that `tokens` make up to the parser's context.
pub(super) fn parse(parser: &mut Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let text = parser.scanner.text;
    let keyword = tokens[0].text(text).trim_start_matches('@').to_ascii_lowercase();
    let (name, rest) = match &tokens[1..] {
        [name, rest @ ..] if keyword == "prefix" && name.kind == Kind::Name => {
            (name.text(text).strip_suffix(':').filter(|name| names::is_prefix(name)), rest)
        }
        rest => (None, rest),
    };
    let checked = check(parser, tokens, &keyword, name, rest);
    if keyword == "version" {
        return checked;
    }
    let scanner = &parser.scanner;
    let iri =
        checked.and_then(|()| resolve::iri_of(&rest[0], text, &scanner.context, scanner.is_strict));

    // If lenient reading skips the directive, the old value would give wrong triples. So a fault
    // leaves the prefix or the base undefined.
    let value = iri.as_deref().ok();
    if let Some(name) = name {
        set_prefix(parser, name, value);
    } else if keyword == "base" {
        parser.scanner.context.base = value.map(|iri| Arc::new(Base::parse_unchecked(iri.into())));
    }
    iri.map(drop)
}

/// Checks the directive's form and its place. `rest` is what follows the keyword and the `name`.
fn check(
    parser: &Parser<'_>,
    tokens: &[Token],
    keyword: &str,
    name: Option<&str>,
    rest: &[Token],
) -> Result<(), Fault> {
    let written = tokens[0].text(parser.scanner.text);
    let (wanted, form) = match keyword {
        "prefix" => (Kind::Iri, "ex: <https://example.org/>"),
        "base" => (Kind::Iri, "<https://example.org/>"),
        _ => (Kind::String, "\"1.2\""),
    };
    let (kinds, dot) = if written.starts_with('@') {
        (&[wanted, Kind::Dot][..], " .")
    } else {
        (&[wanted][..], "")
    };
    if !rest.iter().map(|token| &token.kind).eq(kinds) || keyword == "prefix" && name.is_none() {
        let span = tokens[0].span.start..tokens[tokens.len() - 1].span.end;
        return Err(Fault::new(format!("this {written} directive is not well formed"), span)
            .with_hint(format!("write it as `{written} {form}{dot}`")));
    }
    if parser.scanner.context.graph != Graph::Outside {
        return Err(Fault::new("a directive cannot stand inside a graph", tokens[0].span.clone())
            .with_hint("move it in front of the graph, or add a missing `}`"));
    }
    tokens::check(parser, rest)
}

fn set_prefix(parser: &mut Parser<'_>, name: &str, namespace: Option<&str>) {
    let prefixes = &mut parser.scanner.context.prefixes;
    // Files that were joined repeat their prefixes, and that need not cost a copy of the map.
    if namespace.is_some() && prefixes.get(name).map(String::as_str) == namespace {
        return;
    }
    parser.scanner.names = Default::default();
    let prefixes = Arc::make_mut(prefixes);
    prefixes.remove(name);
    if let Some(namespace) = namespace {
        prefixes.insert(name.into(), namespace.into());
        parser.prefixes.push((name.into(), namespace.into()));
    }
}
