//! Parses the statements that the fast path leaves, such as those with long strings, by
//! `rio_turtle`, which no other module uses.
//!
//! It is faster than `oxttl`, but knows only RDF 1.1 and lets a few mistakes through. So it gets
//! only the statements that [`is_safe`] passes, and never words an error.

use std::ops::Range;

use hashbrown::HashSet;
use oxrdf::{LiteralRef, NamedNodeRef};
use rdfs_reasoner_store::{LocalId, Mark};
use rio_api::model::{Literal, Term, Triple};
use rio_api::parser::TriplesParser;
use rio_turtle::{TurtleError, TurtleParser};

use super::fault::Fault;
use super::lexer::{Kind, Lexer, Token};
use super::parser::Parser;
use super::{oxttl, positions};
use crate::read::terms::Terms;

/// How the labels that `rio_turtle` makes up begin.
const MADE_UP: &str = "riog";
/// The labels that it makes up repeat after 10⁸, which this much text cannot reach.
const MOST_BYTES: usize = 32 << 20;
/// The library recurses, and refuses to go deeper than 128.
const MOST_NESTING: usize = 64;

/// Statements put aside, so that one parser serves all that share their context.
#[derive(Default)]
pub(super) struct Deferred<'a> {
    spans: Vec<Range<usize>>,
    text: String,
    prefixes: HashSet<&'a str>,
}

impl<'a> Deferred<'a> {
    /// Takes a statement whose tokens have been checked, if `rio_turtle` is sure to either read it
    /// right or refuse it. Returns whether it was taken.
    pub fn take(&mut self, tokens: &[Token], text: &'a str) -> bool {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return false };
        let span = first.span.start..last.span.end;
        if self.text.len() + span.len() > MOST_BYTES || !is_safe(tokens, text) {
            return false;
        }
        self.prefixes.extend(oxttl::prefixes_in(tokens, text));
        self.text.extend([&text[span.clone()], if last.kind == Kind::Dot { "\n" } else { " .\n" }]);
        self.spans.push(span);
        true
    }

    /// Parses what was taken. If any of it is refused, `oxttl` decides on each statement.
    pub fn parse(&mut self, parser: &mut Parser<'_>) -> Result<(), Fault> {
        if self.spans.is_empty() {
            return Ok(());
        }
        let Self { spans, text, prefixes } = std::mem::take(self);
        let document = oxttl::prelude(&parser.scanner.context, prefixes) + &text;
        let graph = parser.current_graph();
        let terms = &mut parser.scanner.terms;
        let mark = terms.batch.mark();
        let marks = add_statements(&document, graph, terms);
        terms.forget_made_up_labels();
        if let Some(marks) = marks {
            if parser.document.options.tracks_lines {
                // The directives gave no triples, and each statement gave at least one.
                for (span, marks) in spans.into_iter().zip(marks.windows(2)) {
                    positions::record_between(parser, span, marks[0]..marks[1]);
                }
            }
            return Ok(());
        }
        terms.batch.roll_back(mark);
        for span in spans {
            let tokens: Vec<Token> =
                Lexer::new(&parser.scanner.text[..span.end], span.start).collect();
            if let Err(fault) = oxttl::parse_statement(parser, &tokens) {
                parser.skip(fault)?;
            }
        }
        Ok(())
    }
}

/// Returns a mark for the start of the first statement and for the end of each, or `None` if the
/// library refuses one.
fn add_statements(document: &str, graph: Option<LocalId>, terms: &mut Terms) -> Option<Vec<Mark>> {
    let mut parser = TurtleParser::new(document.as_bytes(), None);
    let mut marks = vec![terms.batch.mark()];
    let mut is_complete = true;
    while !parser.is_end() {
        let count = terms.batch.len();
        let step = parser.parse_step(&mut |triple| {
            match ids(triple, terms) {
                Some(triple) => terms.batch.add(triple, graph),
                None => is_complete = false,
            }
            Ok::<_, TurtleError>(())
        });
        step.ok()?;
        if terms.batch.len() > count {
            marks.push(terms.batch.mark());
        }
    }
    is_complete.then_some(marks)
}

/// Whether the statement is RDF 1.1, and free of the mistakes that `rio_turtle` lets through: a
/// missing `;` inside `[ ]`, and keywords that run into their neighbours.
fn is_safe(tokens: &[Token], text: &str) -> bool {
    // For each open bracket, how many more terms may come before a separator.
    let mut room = vec![usize::MAX];
    let mut before = Kind::Dot;
    for token in tokens {
        let (raw, Some(left)) = (token.text(text), room.last_mut()) else { return false };
        let is_term = match token.kind {
            Kind::Word if !matches!(raw, "a" | "true" | "false") => return false,
            Kind::Blank if raw[2..].starts_with(MADE_UP) => return false,
            Kind::At if raw.contains("--") => return false,
            // It would take `@prefixex:` for a directive.
            Kind::At if !matches!(before, Kind::String | Kind::LongString) => return false,
            Kind::Open | Kind::Close if raw.len() > 1 => return false,
            Kind::Tilde => return false,
            Kind::Semicolon => {
                *left = 2;
                false
            }
            Kind::Comma => {
                *left = 1;
                false
            }
            Kind::At | Kind::Carets | Kind::Dot | Kind::Close => false,
            _ => before != Kind::Carets,
        };
        let Some(rest) = left.checked_sub(is_term.into()) else { return false };
        *left = rest;
        match token.kind {
            Kind::Open if room.len() > MOST_NESTING => return false,
            Kind::Open => room.push(if raw == "[" { 2 } else { usize::MAX }),
            Kind::Close => drop(room.pop()),
            _ => {}
        }
        before = token.kind;
    }
    true
}

fn ids(triple: Triple<'_>, terms: &mut Terms) -> Option<[LocalId; 3]> {
    let mut id = |term: Term<'_>| match term {
        Term::NamedNode(node) => Some(terms.iri(node.iri)),
        Term::BlankNode(node) if node.id.starts_with(MADE_UP) => Some(terms.made_up(node.id)),
        Term::BlankNode(node) => Some(terms.blank(node.id)),
        Term::Literal(literal) => Some(terms.literal(match literal {
            Literal::Simple { value } => LiteralRef::new_simple_literal(value),
            Literal::LanguageTaggedString { value, language } => {
                LiteralRef::new_language_tagged_literal_unchecked(value, language)
            }
            Literal::Typed { value, datatype } => {
                LiteralRef::new_typed_literal(value, NamedNodeRef::new_unchecked(datatype.iri))
            }
        })),
        Term::Triple(_) => None,
    };
    Some([id(triple.subject.into())?, id(triple.predicate.into())?, id(triple.object)?])
}
