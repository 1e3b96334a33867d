//! One term as Turtle: the way to show a term to a person.

use rdfs_reasoner_store::{Dictionary, Id, canonical};

use crate::{Prefixes, names};

/// The term, with a prefix where one fits, and numbers and booleans bare.
pub fn turtle_term(id: Id, dictionary: &Dictionary, prefixes: &Prefixes) -> String {
    let mut out = Vec::new();
    push(id, dictionary, prefixes, &mut out);
    String::from_utf8_lossy(&out).into_owned()
}

pub(super) fn push(id: Id, dictionary: &Dictionary, prefixes: &Prefixes, out: &mut Vec<u8>) {
    dictionary.push_text_with(id, out, |id, out| {
        let (start, iri) = split(dictionary.text(id));
        out.extend(start.as_bytes());
        let Some(iri) = iri else { return };
        if !start.is_empty() {
            out.extend(b"^^");
        }
        let parts =
            prefixes.abbreviate(iri).map_or(["<", iri, ">"], |(name, local)| [name, ":", local]);
        for part in parts {
            out.extend(part.as_bytes());
        }
    });
}

/// What is written as it stands, and the IRI after it that a prefix may shorten.
pub(super) fn split(text: &str) -> (&str, Option<&str>) {
    let inside = |iri| str::strip_prefix(iri, '<')?.strip_suffix('>');
    if !text.starts_with('"') {
        return inside(text).map_or((text, None), |iri| ("", Some(iri)));
    }
    let (string, suffix) = canonical::split_literal(text);
    let Some(datatype) = suffix.strip_prefix("^^").and_then(inside) else {
        return (text, None);
    };
    let value = &string[1..string.len() - 1];
    if names::is_bare(value, datatype) { (value, None) } else { (string, Some(datatype)) }
}
