//! JSON-LD, by `oxjsonld`. A context may come after the data it is for, so a document is read whole.

mod json;
mod library;

use std::collections::BTreeSet;

use hashbrown::HashSet;
use oxrdf::{Quad, Term};
use rdfs_reasoner_store::Batch;

use super::blocks::{Blocks, within_limit};
use super::{Document, Notes, Sink, Terms, decode};
use crate::{Error, Prefixes, Result};

pub(super) fn read(blocks: Blocks<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let mut bytes = Vec::new();
    for block in blocks {
        block?.append_to(&mut bytes)?;
    }
    let text = decode::utf8(within_limit(&bytes)?)?;
    if text.trim_ascii().is_empty() {
        return Ok(Notes::default());
    }
    let (labels, depth) = json::survey(text)?;
    let Reading { batch, prefixes, unmapped, .. } = library::with_stack_for(depth, || {
        let first = Reading::of(text, &labels, document)
            .map_err(|error| library::locate(error, text, document))?;
        if !first.has_unmapped_nodes {
            return Ok(first);
        }
        let second =
            Reading::of(&without_unmapped(text, &first.unmapped, document), &labels, document)?;
        Ok(Reading { unmapped: first.unmapped, ..second })
    })?;
    let mut notes = Notes { prefixes, warnings: Vec::new() };
    if !unmapped.is_empty() && !batch.is_empty() {
        let keys = Vec::from_iter(unmapped).join("`, `");
        let warning =
            Error::syntax(format!("JSON-LD leaves out the keys that stand for no IRI: `{keys}`"));
        document.warn(
            &mut notes,
            warning.with_hint("to keep them, define them or @vocab in the @context"),
        );
    }
    sink(vec![batch])?;
    Ok(notes)
}

struct Reading {
    batch: Batch,
    prefixes: Prefixes,
    /// The keys that stand for no IRI.
    unmapped: BTreeSet<String>,
    /// Whether one of them has a node for its value.
    has_unmapped_nodes: bool,
}

impl Reading {
    fn of(text: &str, labels: &HashSet<&str>, document: &Document<'_>) -> Result<Self> {
        let mut terms = Terms::new(document.scope.clone(), 0, Batch::default());
        let (mut unmapped, mut has_unmapped_nodes) = (BTreeSet::new(), false);
        let prefixes = library::parse(text, document, &mut |quad| {
            if library::is_unmapped(quad.predicate.as_str()) {
                unmapped.insert(quad.predicate.as_str().to_owned());
                has_unmapped_nodes |= !quad.object.is_literal();
            } else {
                terms.add(quad.as_ref(), &|label| labels.contains(label));
            }
        })?;
        Ok(Self { batch: terms.batch, prefixes, unmapped, has_unmapped_nodes })
    }
}

/// JSON-LD leaves out all that is under a key without an IRI, but the library goes on into it.
///
/// A key may have an IRI in one place and none in another. So each place gets a numbered probe
/// beside it, and where the probe comes back unmapped, the key is changed to one that is ignored.
fn without_unmapped(text: &str, keys: &BTreeSet<String>, document: &Document<'_>) -> String {
    const MARK: &str = "\u{E000}probe ";
    let places =
        || json::keys(text).filter(|span| keys.contains(&text[span.start + 1..span.end - 1]));
    let probes = places().map(|span| {
        (span.start..span.start, format!("{}:\"{MARK}{}\",", &text[span.clone()], span.start))
    });
    let mut unmapped = HashSet::new();
    // If the probes break the document, the places found until then are still right.
    let _ = library::parse(&json::edited(text, probes), document, &mut |quad: &Quad| {
        if let (Term::Literal(value), true) =
            (&quad.object, library::is_unmapped(quad.predicate.as_str()))
        {
            unmapped.extend(
                value.value().strip_prefix(MARK).and_then(|start| start.parse::<usize>().ok()),
            );
        }
    });
    let ignored = places().filter(|span| unmapped.contains(&span.start));
    json::edited(text, ignored.map(|span| (span, "\"@ignored\"".into())))
}
