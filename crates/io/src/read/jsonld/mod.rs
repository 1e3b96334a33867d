//! JSON-LD, by `oxjsonld`.
//!
//! A context may come after the data it is for, so a document is read whole.

mod json;
mod library;

use std::borrow::Cow;
use std::collections::BTreeSet;

use hashbrown::HashSet;
use oxrdf::{Quad, Term};
use rdfs_reasoner_store::Batch;

use super::blocks::{Blocks, within_limit};
use super::decode;
use super::document::{Document, Notes, Sink};
use super::terms::Terms;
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
    let survey = json::survey(text)?;
    let read = |text: &str| Reading::of(text, &survey.labels, document);
    let checked = |text: &str| read(text).and_then(|reading| reading.fault.map_or(Ok(()), Err));
    let Reading { batch, prefixes, unmapped, .. } =
        library::with_stack_for(&survey, document, || {
            let mut reading = read(text).map_err(|error| library::locate(error, text, checked))?;
            let mut text = Cow::Borrowed(text);
            if !reading.unmapped.is_empty()
                && (reading.has_unmapped_nodes
                    || reading.fault.is_some()
                    || text.contains("@graph"))
            {
                text = without_unmapped(&text, &reading.unmapped, document).into();
                reading = Reading { unmapped: reading.unmapped, ..read(&text)? };
            }
            match reading.fault.take() {
                Some(fault) => Err(library::locate(fault, &text, checked)),
                None => Ok(reading),
            }
        })?;
    let mut notes = Notes { prefixes, has_left_out: !unmapped.is_empty(), ..Notes::default() };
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

/// What one pass of the library over a document gave.
struct Reading {
    batch: Batch,
    prefixes: Prefixes,
    /// The keys that stand for no IRI.
    unmapped: BTreeSet<String>,
    /// Whether one of them has a node for its value.
    has_unmapped_nodes: bool,
    /// The first term that cannot be kept. It may yet turn out to be under an unmapped key.
    fault: Option<Error>,
}

impl Reading {
    fn of(text: &str, labels: &HashSet<&str>, document: &Document<'_>) -> Result<Self> {
        let mut terms = Terms::new(document.scope.clone(), 0, Batch::default());
        let mut unmapped = BTreeSet::new();
        let mut has_unmapped_nodes = false;
        let mut fault = None;
        let prefixes = library::parse(text, document, &mut |quad| {
            if library::is_unmapped(quad.predicate.as_str()) {
                unmapped.insert(quad.predicate.as_str().to_owned());
                has_unmapped_nodes |= !quad.object.is_literal();
            } else if let Err(error) = library::check(quad, document.is_strict()) {
                fault.get_or_insert(error);
            } else {
                terms.add(quad.as_ref(), &|label| labels.contains(label));
            }
        })?;
        Ok(Self { batch: terms.batch, prefixes, unmapped, has_unmapped_nodes, fault })
    }
}

/// JSON-LD leaves out all that is under a key without an IRI, but the library goes on into it.
///
/// A key may have an IRI in one place and none in another. So each place gets a numbered probe
/// beside it, and where the probe comes back unmapped, the member is blanked out.
fn without_unmapped(text: &str, keys: &BTreeSet<String>, document: &Document<'_>) -> String {
    const MARK: &str = "\u{E000}probe ";
    let places = || {
        json::keys(text).filter(|span| {
            json::string(&text[span.clone()]).is_some_and(|key| keys.contains(&*key))
        })
    };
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
    json::without_members(
        text,
        places().map(|span| span.start).filter(|start| unmapped.contains(start)).collect(),
    )
}
