//! Finds where in a Turtle statement each of its triples stands, which is where its object starts.
//!
//! The libraries give no positions, but they give the triples of one predicate in the order in
//! which their objects end. So the tokens are walked for a queue of objects for each predicate,
//! and each triple takes the next from its queue. This runs only if the caller tracks lines.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashMap;
use rdfs_reasoner_store::vocab::{self, FIRST, TYPE};
use rdfs_reasoner_store::{LocalId, Mark, canonical};

use super::lexer::{Kind, Lexer, Token};
use super::parser::Parser;
use super::resolve;

/// The positions of the objects of each predicate. Blank nodes have a queue of their own, since
/// the libraries differ on when they give the triple that leads to a list.
type Queues = HashMap<(LocalId, bool), VecDeque<usize>>;

/// The statement itself, or an open bracket in it.
struct Level {
    expects: Expects,
    predicate: Option<LocalId>,
    /// Where the bracket opened, unless it is an annotation, which is no term.
    start: Option<usize>,
    /// What is inside `<< >>` is not asserted.
    is_quoted: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Expects {
    Subject,
    Predicate,
    Object,
    /// Any number of objects, as the items of a list.
    Items,
    Punctuation,
}

/// Notes the positions of the triples added since `mark`, which the statement at `span` gave.
#[inline]
pub(super) fn record(parser: &mut Parser<'_>, span: Range<usize>, mark: Mark) {
    if parser.document.options.tracks_lines {
        record_between(parser, span, mark..parser.scanner.terms.batch.mark());
    }
}

/// As [`record`], for a statement whose triples others have followed.
pub(super) fn record_between(parser: &mut Parser<'_>, span: Range<usize>, marks: Range<Mark>) {
    let mut position = span.start;
    let has_one_line = !parser.scanner.text[span.clone()].contains(['\n', '\r']);
    let mut queues = if has_one_line { Queues::new() } else { objects(parser, span) };
    let batch = &parser.scanner.terms.batch;
    for triple in batch.triples_between(marks.start, marks.end) {
        let queue = queues.get_mut(&(triple[1], batch.text(triple[2]).starts_with('_')));
        // A triple that is only implied, such as an `rdf:rest`, goes with the one before it.
        position = queue.and_then(VecDeque::pop_front).unwrap_or(position);
        parser.positions.push((triple, position));
    }
}

fn objects(parser: &Parser<'_>, span: Range<usize>) -> Queues {
    let text = parser.scanner.text;
    let mut queues = Queues::new();
    let mut level =
        Level { expects: Expects::Subject, predicate: None, start: None, is_quoted: false };
    let mut outer = Vec::new();
    let mut before = Kind::Dot;
    for token in Lexer::new(&text[..span.end], span.start) {
        let raw = token.text(text);
        // Where the term that this token completes starts, and whether it is a blank node.
        let mut term = None;
        match token.kind {
            Kind::Open => {
                let inner = Level {
                    expects: if raw == "(" { Expects::Items } else { Expects::Predicate },
                    predicate: id_of(parser, vocab::iri(FIRST)),
                    start: (raw != "{|").then_some(token.span.start),
                    is_quoted: level.is_quoted || raw.starts_with('<'),
                };
                outer.push(std::mem::replace(&mut level, inner));
            }
            Kind::Close => {
                let Some(around) = outer.pop() else { break };
                let is_blank = raw != ")>>" && !(raw == ")" && before == Kind::Open);
                term = std::mem::replace(&mut level, around).start.map(|start| (start, is_blank));
            }
            Kind::Semicolon => level.expects = Expects::Predicate,
            Kind::Comma => level.expects = Expects::Object,
            Kind::At | Kind::Carets | Kind::Tilde | Kind::Dot => {}
            _ if before == Kind::Carets => {}
            _ if level.expects == Expects::Predicate => {
                level.predicate = predicate(parser, &token);
                level.expects = Expects::Object;
            }
            kind => term = Some((token.span.start, kind == Kind::Blank)),
        }
        before = token.kind;
        let Some((start, is_blank)) = term else { continue };
        if matches!(level.expects, Expects::Object | Expects::Items)
            && !level.is_quoted
            && let Some(predicate) = level.predicate
        {
            queues.entry((predicate, is_blank)).or_default().push_back(start);
        }
        level.expects = match level.expects {
            Expects::Subject => Expects::Predicate,
            Expects::Items => Expects::Items,
            _ => Expects::Punctuation,
        };
    }
    queues
}

fn predicate(parser: &Parser<'_>, token: &Token) -> Option<LocalId> {
    let scanner = &parser.scanner;
    match token.kind {
        Kind::Word => id_of(parser, vocab::iri(TYPE)),
        Kind::Iri | Kind::Name => {
            id_of(parser, &resolve::iri_of(token, scanner.text, &scanner.context, false).ok()?)
        }
        _ => None,
    }
}

fn id_of(parser: &Parser<'_>, iri: &str) -> Option<LocalId> {
    let mut text = String::new();
    canonical::push_iri(&mut text, iri);
    parser.scanner.terms.batch.get(&text)
}
