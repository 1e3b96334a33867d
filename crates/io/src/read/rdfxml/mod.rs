//! RDF/XML, in two layers: `events` turns text into resolved XML events, and `grammar` turns those
//! into triples.
//!
//! The grammar is our own because `oxrdfxml` misreads ordinary files in ways that no pass in front
//! of it can see: it takes a relative `xml:base` as absolute, gives `xml:lang=""` an empty tag,
//! and drops a property element's lone `rdf:type` attribute.

mod attributes;
mod catalog;
mod dtd;
mod entities;
mod events;
mod grammar;
mod literal;
mod namespaces;
mod root;
mod window;

use std::io::Read;

use self::events::Events;
use self::grammar::Grammar;
use super::blocks::{Blocks, blocks_per_round};
use super::bytes::Bytes;
use super::document::{Document, Notes, Sink};
use crate::Result;

const BATCH_STATEMENTS: usize = 4096;

pub(super) fn read(blocks: Blocks<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let mut events = Events::new(blocks);
    let mut grammar = Grammar::new(document);
    let mut batches = Vec::new();
    loop {
        match grammar.step(&mut events) {
            Ok(true) => {}
            Ok(false) => break,
            Err(error) => return Err(events.locate(error)),
        }
        if grammar.holds_no_ids() && grammar.terms.batch.len() >= BATCH_STATEMENTS {
            batches.push(grammar.terms.take_batch());
            if batches.len() >= blocks_per_round() {
                sink(std::mem::take(&mut batches))?;
            }
        }
    }
    batches.push(grammar.terms.batch);
    sink(batches)?;
    let mut notes = Notes { prefixes: events.into_prefixes(), ..Notes::default() };
    notes.has_left_out = !grammar.warnings.is_empty();
    for warning in grammar.warnings {
        document.warn(&mut notes, warning);
    }
    Ok(notes)
}

/// XML content in canonical form, if it is well balanced and declares its own prefixes.
pub fn canonical_xml(content: &str) -> Option<String> {
    let text = Bytes::Stream(Box::new(b"<a>".chain(content.as_bytes()).chain(&b"</a>"[..])));
    let read = Blocks::with(text, content.len() + 8, |blocks| {
        let mut events = Events::new(blocks);
        events.next()?;
        let canonical = literal::read(&mut events)?;
        Ok(events.next()?.is_none().then_some(canonical))
    });
    read.ok().flatten()
}
