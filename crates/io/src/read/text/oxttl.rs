//! Parses one line or statement with `oxttl`, which knows all of RDF 1.2 and so has the last word.
//!
//! The callers have already checked the tokens, so the library only has to judge their order.

use std::ops::Range;

use hashbrown::HashSet;
use oxrdf::{Quad, Triple};
use oxttl::{NQuadsParser, NTriplesParser, TurtleParser, TurtleSyntaxError};
use rdfs_reasoner_store::canonical;

use super::context::Context;
use super::fault::Fault;
use super::lexer::{Kind, Lexer, Token};
use super::parser::Parser;
use super::{positions, resolve};

/// Adds the statement on a line of N-Triples or N-Quads. Turtle's parser cannot stand in here, as
/// it knows no quads and takes much that the line formats refuse.
pub(super) fn parse_line(parser: &mut Parser<'_>, line: Range<usize>) -> Result<(), Fault> {
    let parse = |text: &str| -> Result<Vec<Quad>, TurtleSyntaxError> {
        if parser.scanner.context.allows_graphs {
            return NQuadsParser::new().lenient().for_slice(text).collect();
        }
        let triples = NTriplesParser::new().lenient().for_slice(text);
        triples.map(|triple| Ok(triple?.in_graph(oxrdf::GraphName::DefaultGraph))).collect()
    };
    let text = format!("{}\n", &parser.scanner.text[line.clone()]);
    let mut quads = parse(&text).map_err(|error| fault(&error, 0, line.clone()))?;
    if parser.scanner.context.base.is_some() {
        // The library's line parsers take no base, so the line is parsed again with IRIs resolved.
        quads = parse(&with_absolute_iris(parser, line.clone())?)
            .map_err(|error| fault(&error, 0, line))?;
    }
    for quad in &quads {
        parser.scanner.terms.add(quad.as_ref());
    }
    Ok(())
}

fn with_absolute_iris(parser: &Parser<'_>, span: Range<usize>) -> Result<String, Fault> {
    let text = parser.scanner.text;
    let mut out = String::new();
    for token in Lexer::new(&text[..span.end], span.start) {
        match token.kind {
            Kind::Iri => canonical::push_iri(
                &mut out,
                &resolve::iri_of(&token, text, &parser.scanner.context, false)?,
            ),
            _ => out.push_str(token.text(text)),
        }
        out.push(' ');
    }
    Ok(out + "\n")
}

/// Adds the triples of one Turtle statement to the current graph.
pub(super) fn parse_statement(parser: &mut Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let triples = triples(parser, tokens)?;
    let text = parser.scanner.text;
    let graph = parser.current_graph();
    let labels = tokens.iter().filter(|token| token.kind == Kind::Blank);
    let labels: HashSet<&str> = labels.map(|token| &token.text(text)[2..]).collect();
    let terms = &mut parser.scanner.terms;
    let mark = terms.batch.mark();
    for triple in &triples {
        let triple = [
            triple.subject.as_ref().into(),
            triple.predicate.as_ref().into(),
            triple.object.as_ref(),
        ];
        let triple = triple.map(|term| terms.term(term, &|label| labels.contains(label)));
        terms.batch.add(triple, graph);
    }
    terms.forget_made_up_labels();
    if let (Some(first), Some(last)) = (tokens.first(), tokens.last()) {
        positions::record(parser, first.span.start..last.span.end, mark);
    }
    Ok(())
}

pub(super) fn is_statement(parser: &Parser<'_>, tokens: &[Token]) -> bool {
    triples(parser, tokens).is_ok()
}

/// What is wrong with the tokens, other than that they stop too soon.
pub(super) fn fault_before_end(parser: &Parser<'_>, tokens: &[Token]) -> Option<Fault> {
    let end = tokens.last()?.span.end;
    triples(parser, tokens).err().filter(|fault| fault.span.start < end)
}

fn triples(parser: &Parser<'_>, tokens: &[Token]) -> Result<Vec<Triple>, Fault> {
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return Ok(Vec::new()) };
    let text = parser.scanner.text;
    let span = first.span.start..last.span.end;
    let prelude = prelude(&parser.scanner.context, prefixes_in(tokens, text).collect());
    let parse = |statement: &str| {
        let end = if last.kind == Kind::Dot { "\n" } else { " .\n" };
        let triples = TurtleParser::new()
            .lenient()
            .for_slice(&[&prelude, statement, end].concat())
            .collect::<Result<_, _>>();
        triples.map_err(|error| {
            with_missing_separator(fault(&error, prelude.len(), span.clone()), &error, tokens, text)
        })
    };
    let triples = parse(&text[span.clone()])?;
    if parser.scanner.context.can_libraries_resolve(tokens, text) {
        return Ok(triples);
    }
    parse(&with_absolute_iris(parser, span.clone())?)
}

/// `oxttl` notices a missing `.` or `;` at the next token, which may be many lines further on.
fn with_missing_separator(
    fault: Fault,
    error: &TurtleSyntaxError,
    tokens: &[Token],
    text: &str,
) -> Fault {
    let before = tokens.iter().rfind(|token| token.span.end <= fault.span.start);
    let is_on_a_new_line =
        before.is_some_and(|it| text[it.span.end..fault.span.start].contains(['\n', '\r']));
    if is_on_a_new_line && expects_dot(error) {
        return fault.with_hint("the statement before this needs a `.`, `;` or `,` at its end");
    }
    fault
}

pub(super) fn prefixes_in<'a>(tokens: &[Token], text: &'a str) -> impl Iterator<Item = &'a str> {
    let names = tokens.iter().filter(|token| token.kind == Kind::Name);
    names.filter_map(|token| Some(token.text(text).split_once(':')?.0))
}

/// The directives to put in front of a statement, so that a library knows the base and `prefixes`.
pub(super) fn prelude(context: &Context, prefixes: HashSet<&str>) -> String {
    let mut out = String::new();
    let prefixes = prefixes.into_iter().filter_map(|name| context.prefixes.get_key_value(name));
    let directives = prefixes.map(|(name, iri)| (format!("PREFIX {name}: "), iri.as_str()));
    for (start, iri) in
        directives.chain(context.base.iter().map(|base| ("BASE ".into(), base.as_str())))
    {
        out.push_str(&start);
        canonical::push_iri(&mut out, iri);
        out.push('\n');
    }
    out
}

/// Places the library's error in the block. It was given `prelude` bytes of directives, and then
/// the text at `span`.
fn fault(error: &TurtleSyntaxError, prelude: usize, span: Range<usize>) -> Fault {
    let at = |offset: u64| (span.start + (offset as usize).saturating_sub(prelude)).min(span.end);
    Fault::new(reworded(error), at(error.location().start.offset)..at(error.location().end.offset))
}

// A `TurtleSyntaxError` has no kind, only a message, so the two functions below have to match on
// its text. If `oxttl` changes its wording, an error loses its polish but is still reported.

fn expects_dot(error: &TurtleSyntaxError) -> bool {
    error.message().contains("dot is expected")
}

/// The message in the style of our own: in lower case, with the token quoted, and without dumps of
/// the library's internal types.
fn reworded(error: &TurtleSyntaxError) -> String {
    const INVALID: &str = " is not a valid";
    let mut message = error.message().to_owned();
    let starts_with_word = matches!(message.as_bytes(), [b'A'..=b'Z', b'a'..=b'z' | b' ', ..]);
    if starts_with_word && !message.contains(INVALID) {
        message[..1].make_ascii_lowercase();
    }
    let message = message.split(", found Iri").next().unwrap_or_default();
    let message = message.replace("quads must", "a statement must");
    match message.split_once(INVALID) {
        Some((token, rest)) => {
            format!("`{token}`{INVALID}{}", rest.split(": ").next().unwrap_or(rest))
        }
        None => message,
    }
}
