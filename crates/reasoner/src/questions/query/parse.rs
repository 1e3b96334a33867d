use std::ops::Range;

use rdfs_reasoner_io::{self as rdf_io, ErrorKind, Prefixes};
use rdfs_reasoner_store::canonical::{closing_quote, is_barred_from_iri};
use spargebra::{Query, SparqlParser};

use crate::{Error, Result};

const MOST_NESTING: usize = 1000;
const MOST_OPERATORS: usize = 100_000;
/// The libraries recurse once or more for each bracket and operator.
const STACK_BYTES_AN_OPERATOR: usize = if cfg!(debug_assertions) { 128 << 10 } else { 16 << 10 };

fn fault(kind: ErrorKind, message: &str, hint: &str, sparql: &str, span: Range<usize>) -> Error {
    Error(
        rdf_io::Error::new(kind, message)
            .with_hint(hint)
            .at(sparql.as_bytes(), span)
            .in_file("<query>"),
    )
}

/// The words, IRIs and signs of a query, without its strings and comments.
pub(super) fn tokens(sparql: &str) -> impl Iterator<Item = Range<usize>> {
    let (text, mut at) = (sparql.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
            let run =
                |test: fn(u8) -> bool| 1 + rest[1..].iter().take_while(|&&byte| test(byte)).count();
            let is_in_word =
                |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | 0x80..);
            let (length, is_token) = match rest {
                [b'#', ..] => (run(|byte| byte != b'\n' && byte != b'\r'), false),
                [quote @ (b'"' | b'\''), ..] => (string_length(rest, *quote), false),
                [b'<', ..] if rest.get(run(|byte| !is_barred_from_iri(byte))) == Some(&b'>') => {
                    (run(|byte| !is_barred_from_iri(byte)) + 1, true)
                }
                [first, ..] if is_in_word(*first) || b"?$@".contains(first) => {
                    (name_length(rest).unwrap_or_else(|| run(is_in_word)), true)
                }
                _ => (1, !rest[0].is_ascii_whitespace()),
            };
            at += length;
            if is_token {
                return Some(at - length..at);
            }
        }
    })
}

fn is_iri(token: &str) -> bool {
    token.len() > 1 && token.starts_with('<')
}

/// The length of the prefixed name that `text` starts with.
fn name_length(text: &[u8]) -> Option<usize> {
    let is_in_name =
        |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | 0x80..);
    // No prefix is this long, and the bound keeps `a.a.a.…` from being scanned again and again.
    let mut at = text.iter().take(256).take_while(is_in_name).count();
    (text.get(at) == Some(&b':') && !text[0].is_ascii_digit()).then_some(())?;
    loop {
        match &text[at..] {
            [b'\\', b'!'..=b'~', ..] => at += 2,
            [byte, ..] if is_in_name(&byte) || matches!(byte, b':' | b'%') => at += 1,
            _ => return Some(at),
        }
    }
}

fn string_length(text: &[u8], quote: u8) -> usize {
    let width = if text.starts_with(&[quote; 3]) { 3 } else { 1 };
    let mut at = width;
    while let Some(end) = closing_quote(text, at, quote) {
        if text[end..].starts_with(&text[..width]) {
            return end + width;
        }
        at = end + 1;
    }
    text.len()
}

/// Refuses what is never run, and says how much stack the rest needs.
pub(super) fn survey(sparql: &str) -> Result<usize> {
    let (mut depth, mut operators) = (0usize, 0);
    for span in tokens(sparql) {
        let token = &sparql[span.clone()];
        operators +=
            usize::from(token.ends_with(|c: char| c.is_ascii_punctuation()) && !is_iri(token));
        match token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            // Found here, since SILENT would hide the failure and a late one would follow results.
            _ if token.eq_ignore_ascii_case("service") => {
                let (message, hint) = (
                    "SERVICE is not supported, as nothing is ever fetched",
                    "download that data, and name it as one more file",
                );
                return Err(fault(ErrorKind::Unsupported, message, hint, sparql, span));
            }
            _ => {}
        }
        if depth > MOST_NESTING || operators > MOST_OPERATORS {
            let message =
                "the query passes the limit of 1,000 levels of nesting or 100,000 operators";
            return Err(fault(
                ErrorKind::Limit,
                message,
                "split it, or load its VALUES as data",
                sparql,
                span,
            ));
        }
    }
    Ok((operators + 16) * STACK_BYTES_AN_OPERATOR)
}

pub(super) fn parse(sparql: &str, prefixes: &Prefixes, base: Option<&str>) -> Result<Query> {
    let based = base.and_then(|base| SparqlParser::new().with_base_iri(base).ok());
    let (has_base, mut parser) = (based.is_some(), based.unwrap_or_default());
    // One whose namespace is no valid IRI is reported as undeclared, if it is used.
    for (name, namespace) in
        prefixes.iter().filter(|(_, namespace)| oxrdf::NamedNodeRef::new(namespace).is_ok())
    {
        parser = parser.with_prefix(name, namespace).unwrap_or_default();
    }
    parser
        .parse_query(sparql)
        .map_err(|error| explain(&error.to_string(), sparql, prefixes, has_base))
}

/// The library's message is `error at LINE:COLUMN: expected …`, and a list that is no help.
fn explain(message: &str, sparql: &str, prefixes: &Prefixes, mut has_base: bool) -> Error {
    let refuse =
        |message: &str, hint: &str, span| fault(ErrorKind::Syntax, message, hint, sparql, span);
    let mut declared = Vec::from_iter(prefixes.iter().map(|(name, _)| name).chain(["_"]));
    let mut before = "";
    for span in tokens(sparql) {
        let token = &sparql[span.clone()];
        has_base |= token.eq_ignore_ascii_case("base");
        match token.split_once(':') {
            None if is_iri(token) && !has_base => {
                return refuse(
                    &format!("the IRI {token} is relative"),
                    "write it in full, or start the query with BASE <…>",
                    span,
                );
            }
            _ if is_iri(token) => {}
            Some((name, _)) if before.eq_ignore_ascii_case("prefix") => declared.push(name),
            Some((name, _)) if !declared.contains(&name) => {
                return refuse(
                    &format!("the prefix `{name}:` is not declared"),
                    &format!(
                        "start the query with PREFIX {name}: <…>, write an IRI in <angle brackets>, or use {}",
                        prefixes.listed()
                    ),
                    span,
                );
            }
            None if ["insert", "delete", "drop", "clear", "load"]
                .contains(&&*token.to_ascii_lowercase()) =>
            {
                return refuse(
                    "this is an update, not a query",
                    "write SELECT, ASK, CONSTRUCT or DESCRIBE",
                    span,
                );
            }
            _ => {}
        }
        before = token;
    }
    // `spargebra` gives the position only as part of its message.
    let position = || {
        let (line, rest) = message.strip_prefix("error at ")?.split_once(':')?;
        let (column, expected) = rest.split_once(": ")?;
        let start: usize = sparql
            .split_inclusive('\n')
            .take(line.parse::<usize>().ok()?.checked_sub(1)?)
            .map(str::len)
            .sum();
        let offset =
            sparql[start..].char_indices().nth(column.parse::<usize>().ok()?.checked_sub(1)?);
        Some((offset.map_or(sparql.len(), |(offset, _)| start + offset), expected))
    };
    // Among the grammar's symbols, the list may have a sentence that says what is really wrong.
    let is_sentence = |item: &&str| {
        item.split(' ').filter(|word| word.bytes().all(|it| it.is_ascii_alphabetic())).count() > 2
    };
    let position = position().map(|(at, expected)| {
        (
            at,
            expected
                .trim_start_matches("expected ")
                .trim_start_matches("one of ")
                .split(", ")
                .find(is_sentence),
        )
    });
    match position {
        Some((at, Some(why))) if why.contains("unbound") => {
            let hint =
                "beside an aggregate, each other selected variable must be named in GROUP BY";
            refuse(why, hint, at..at + 1)
        }
        Some((at, Some(why))) => refuse(why, "mend the query", at..at + 1),
        Some((at, _)) if at == sparql.len() => {
            refuse("the query ends too soon", "finish it, and close its brackets", at..at + 1)
        }
        Some((at, _)) => refuse(
            "the query cannot be read",
            "look here or a little before for a misspelt keyword, a missing dot or prefix, \
             an expression without (… AS ?name), or clauses out of order",
            at..at + 1,
        ),
        None => refuse(message, "mend the query", 0..1),
    }
}
