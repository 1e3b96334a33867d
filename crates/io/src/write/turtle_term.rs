//! One term as Turtle: the way to show a term to a person.

use rdfs_reasoner_store::{Dictionary, Id, canonical};

use crate::{Prefixes, names};

/// The term, with a prefix where one fits, and numbers and booleans bare.
pub fn turtle_term(id: Id, dictionary: &Dictionary, prefixes: &Prefixes) -> String {
    let mut out = Vec::new();
    dictionary.push_text_with(id, &mut out, |id, out| {
        push_spelling(dictionary.text(id), prefixes, out);
    });
    String::from_utf8_lossy(&out).into_owned()
}

/// Appends the term that has this canonical text. Returns the name of the prefix that it used.
pub(super) fn push_spelling<'a>(
    text: &str,
    prefixes: &'a Prefixes,
    out: &mut Vec<u8>,
) -> Option<&'a str> {
    let (start, iri) = split(text);
    out.extend(start.as_bytes());
    let iri = iri?;
    if !start.is_empty() {
        out.extend(b"^^");
    }
    let abbreviation = prefixes.abbreviate(iri);
    for part in abbreviation.map_or(["<", iri, ">"], |(name, local)| [name, ":", local]) {
        out.extend(part.as_bytes());
    }
    abbreviation.map(|(name, _)| name)
}

/// What is written as it stands, and the IRI after it that a prefix may shorten.
fn split(text: &str) -> (&str, Option<&str>) {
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
