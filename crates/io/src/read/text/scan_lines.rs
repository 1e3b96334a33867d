//! The fast path for N-Triples and N-Quads.

use rdfs_reasoner_store::LocalId;

use super::scanner::{MOST_SCANNED_NESTING, Scanner};

pub(super) fn line_length(text: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

/// The IRI last seen as the subject, the predicate or the graph, as written and with its id. The
/// next line often has it again, and comparing is cheaper than hashing.
#[derive(Clone, Copy, Default)]
pub(super) struct Recent<'a>(Option<(&'a [u8], LocalId)>);

/// Scans up to the line's end, or returns `None` and adds nothing if it is not sure of the line.
#[inline]
pub(super) fn scan_line<'a>(scanner: &mut Scanner<'a>, recent: &mut [Recent<'a>; 3]) -> Option<()> {
    skip_spaces(scanner);
    if is_at_line_end(scanner) {
        return Some(());
    }
    let subject = node(scanner, &mut recent[0])?;
    skip_spaces(scanner);
    if scanner.peek()? != b'<' {
        return None;
    }
    let predicate = node(scanner, &mut recent[1])?;
    skip_spaces(scanner);
    let object = object(scanner, 0)?;
    skip_spaces(scanner);
    let mut graph = None;
    if scanner.peek()? != b'.' && scanner.context.allows_graphs {
        graph = Some(node(scanner, &mut recent[2])?);
        skip_spaces(scanner);
    }
    if !scanner.eat(b'.') {
        return None;
    }
    skip_spaces(scanner);
    if !is_at_line_end(scanner) {
        return None;
    }
    scanner.terms.batch.add([subject, predicate, object], graph);
    Some(())
}

/// `depth` triple terms are open.
#[inline]
fn object(scanner: &mut Scanner<'_>, depth: usize) -> Option<LocalId> {
    match scanner.rest() {
        [b'<', b'<', ..] => triple_term(scanner, depth),
        [b'<', ..] => scanner.iri(),
        [b'"', ..] => scanner.literal(),
        _ => scanner.blank(),
    }
}

#[inline(never)]
fn triple_term(scanner: &mut Scanner<'_>, depth: usize) -> Option<LocalId> {
    if depth == MOST_SCANNED_NESTING || !scanner.eat_text("<<(") {
        return None;
    }
    skip_spaces(scanner);
    let subject = node(scanner, &mut Recent::default())?;
    skip_spaces(scanner);
    let predicate = if scanner.peek()? == b'<' { scanner.iri()? } else { return None };
    skip_spaces(scanner);
    let object = object(scanner, depth + 1)?;
    skip_spaces(scanner);
    scanner.eat_text(")>>").then(|| scanner.terms.batch.triple_term([subject, predicate, object]))
}

/// Scans an IRI or a blank node.
#[inline]
fn node<'a>(scanner: &mut Scanner<'a>, recent: &mut Recent<'a>) -> Option<LocalId> {
    let rest = scanner.rest();
    match recent.0 {
        Some((raw, id)) if rest.starts_with(raw) => {
            scanner.at += raw.len();
            Some(id)
        }
        _ if rest.starts_with(b"<") => {
            let id = scanner.iri()?;
            recent.0 = Some((&rest[..rest.len() - scanner.rest().len()], id));
            Some(id)
        }
        _ => scanner.blank(),
    }
}

#[inline]
fn skip_spaces(scanner: &mut Scanner<'_>) {
    while let Some(b' ' | b'\t') = scanner.peek() {
        scanner.at += 1;
    }
}

/// Steps over a comment, if one is next, and returns whether the line ends here.
#[inline]
fn is_at_line_end(scanner: &mut Scanner<'_>) -> bool {
    if scanner.peek() == Some(b'#') {
        scanner.at += line_length(scanner.rest());
    }
    matches!(scanner.peek(), None | Some(b'\n' | b'\r'))
}
