//! JSON-LD in its expanded form. That has no context, so no IRI can be taken for a prefixed name.
//!
//! The escapes of canonical N-Triples are JSON's too, so terms are copied as they are. Each
//! node has lines of its own, since a line past 256 MiB could not be read back.

use rdfs_reasoner_store::canonical::split_literal;
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Kind, Quad};

use super::job::Job;
use super::neighbours::{Neighboured, Shared, write_each};
use crate::{Error, ErrorKind, Result};

/// `quads` are grouped by graph, subject and predicate.
pub(super) fn prepare(quads: Vec<Quad>, dictionary: &Dictionary) -> Result<Job<'_>> {
    let mut objects = quads.iter().map(|quad| quad.triple[2]);
    if let Some(term) = objects.find(|&object| dictionary.kind(object) == Kind::TripleTerm) {
        let message = format!("JSON-LD cannot hold the triple term {}", dictionary.to_string(term));
        return Err(
            Error::new(ErrorKind::Unwritable, message).with_hint("write Turtle, TriG or N-Quads")
        );
    }
    Ok(Box::new(move |output| {
        output.write_all(b"[")?;
        write_each(&quads, |statement, out| push_statement(statement, dictionary, out), output)?;
        output.write_all(b"\n]\n")
    }))
}

/// Opens and closes the graph, the node and the array of values where this statement is their first
/// or their last.
fn push_statement(
    Neighboured { quad, before, after }: Neighboured,
    dictionary: &Dictionary,
    out: &mut String,
) {
    let [subject, predicate, object] = quad.triple;
    let name_of = |term| name(dictionary.text(term));
    let is_named = quad.graph != DEFAULT_GRAPH;
    let indent = if is_named { "\n    " } else { "\n  " };
    if before.is_some() {
        out.push(',');
    }
    if is_named && before < Some(Shared::Graph) {
        out.extend(["\n  {\"@id\": \"", name_of(quad.graph), "\", \"@graph\": ["]);
    }
    if before < Some(Shared::Subject) {
        out.extend([indent, "{", indent, "  \"@id\": \"", name_of(subject), "\","]);
    }
    if before < Some(Shared::Predicate) {
        out.extend([indent, "  \"", name_of(predicate), "\": ["]);
    }
    if before.max(after) == Some(Shared::Predicate) {
        out.extend([indent, "    "]);
    }
    push_value(dictionary.text(object), out);
    if after < Some(Shared::Predicate) {
        out.push(']');
    }
    if after < Some(Shared::Subject) {
        out.extend([indent, "}"]);
    }
    if is_named && after < Some(Shared::Graph) {
        out.push_str("\n  ]}");
    }
}

fn push_value(text: &str, out: &mut String) {
    if !text.starts_with('"') {
        out.extend(["{\"@id\": \"", name(text), "\"}"]);
        return;
    }
    let (string, suffix) = split_literal(text);
    out.extend(["{\"@value\": ", string]);
    if let Some(datatype) = suffix.strip_prefix("^^") {
        out.extend([", \"@type\": \"", name(datatype), "\""]);
    } else if let Some(tag) = suffix.strip_prefix('@') {
        for (key, value) in ["language", "direction"].into_iter().zip(tag.split("--")) {
            out.extend([", \"@", key, "\": \"", value, "\""]);
        }
    }
    out.push('}');
}

/// An IRI without its brackets, or a blank node's label with its `_:`.
fn name(text: &str) -> &str {
    text.strip_prefix('<').and_then(|iri| iri.strip_suffix('>')).unwrap_or(text)
}
