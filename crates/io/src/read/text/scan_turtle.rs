//! The fast path for Turtle and TriG: statements without brackets, which is what dumps are made of.

use rdfs_reasoner_store::{LocalId, vocab};

use super::context::Graph;
use super::lexer::after_space;
use super::scanner::Scanner;
use crate::names;

/// Scans the next statement into `graph`, and returns where it starts. If it is not sure of the
/// statement, it stops in front of it and adds nothing.
#[inline]
pub(super) fn scan(scanner: &mut Scanner<'_>, graph: Option<LocalId>) -> Option<usize> {
    skip_space(scanner);
    let start = scanner.at;
    let mark = scanner.terms.batch.mark();
    if statement(scanner, graph).is_none() {
        scanner.at = start;
        scanner.terms.batch.roll_back(mark);
        return None;
    }
    Some(start)
}

/// Scans one statement: a subject, and its lists of predicates and objects.
#[inline]
fn statement(scanner: &mut Scanner<'_>, graph: Option<LocalId>) -> Option<()> {
    let subject = match scanner.peek()? {
        b'<' => scanner.iri(),
        b'_' => scanner.blank(),
        _ => name(scanner, |_, _| None),
    }?;
    loop {
        skip_space(scanner);
        let predicate = if scanner.peek()? == b'<' { scanner.iri() } else { name(scanner, verb) }?;
        loop {
            skip_space(scanner);
            let object = object(scanner)?;
            scanner.terms.batch.add([subject, predicate, object], graph);
            skip_space(scanner);
            if !scanner.eat(b',') {
                break;
            }
        }
        let mut goes_on = false;
        while scanner.eat(b';') {
            skip_space(scanner);
            goes_on = true;
        }
        match scanner.rest() {
            // This dot starts a number, and does not end the statement.
            [b'.', b'0'..=b'9', ..] => return None,
            [b'.', ..] => {
                scanner.at += 1;
                return Some(());
            }
            [b'}', ..] if scanner.context.graph != Graph::Outside => return Some(()),
            _ if goes_on => {}
            _ => return None,
        }
    }
}

#[inline]
fn object(scanner: &mut Scanner<'_>) -> Option<LocalId> {
    match scanner.peek()? {
        b'<' => scanner.iri(),
        b'"' => scanner.literal(),
        b'_' => scanner.blank(),
        b'0'..=b'9' | b'+' | b'-' | b'.' => {
            let (datatype, length) = names::number(scanner.rest())?;
            let value = scanner.take(length);
            Some(scanner.bare_literal(value, datatype))
        }
        _ => name(scanner, |scanner, word| {
            matches!(word, "true" | "false").then(|| scanner.bare_literal(word, "boolean"))
        }),
    }
}

/// A prefixed name, or what `keyword` makes of another word.
#[inline]
fn name<'a>(
    scanner: &mut Scanner<'a>,
    keyword: impl FnOnce(&mut Scanner<'a>, &'a str) -> Option<LocalId>,
) -> Option<LocalId> {
    let word = scanner.word();
    // In `:a.\-b` the name goes on after the dot.
    if let [b'.', b'.' | b'\\', ..] = scanner.rest() {
        return None;
    }
    keyword(scanner, word).or_else(|| scanner.prefixed(word))
}

/// Interns `rdf:type` for the keyword `a`.
fn verb(scanner: &mut Scanner<'_>, word: &str) -> Option<LocalId> {
    if word != "a" {
        return None;
    }
    Some(scanner.terms.intern_with(|out| out.extend(["<", vocab::iri(vocab::TYPE), ">"])))
}

#[inline]
fn skip_space(scanner: &mut Scanner<'_>) {
    scanner.at = after_space(scanner.text.as_bytes(), scanner.at);
}
