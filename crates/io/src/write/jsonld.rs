//! JSON-LD in its expanded form. That has no context, so no IRI can be taken for a prefixed name.
//!
//! The escapes of canonical N-Triples are JSON's too, so terms are copied as they are. Each
//! node has lines of its own, since a line past 256 MiB could not be read back.

use std::io;

use rdfs_reasoner_store::canonical::split_literal;
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Kind, Quad};

use super::job::{Job, spill};
use crate::codec::Output;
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
        let mut writer = Writer { dictionary, text: b"[".into(), output };
        for (number, graph) in quads.chunk_by(|a, b| a.graph == b.graph).enumerate() {
            writer.push([comma(number)]);
            writer.graph(graph)?;
        }
        writer.push(["\n]\n"]);
        writer.output.write_all(&writer.text)
    }))
}

struct Writer<'a, 'o> {
    dictionary: &'a Dictionary,
    text: Vec<u8>,
    output: Output<'o>,
}

impl Writer<'_, '_> {
    fn graph(&mut self, quads: &[Quad]) -> io::Result<()> {
        if quads[0].graph == DEFAULT_GRAPH {
            return self.nodes(quads, "\n  ");
        }
        self.push([
            "\n  {\"@id\": \"",
            name(self.dictionary.text(quads[0].graph)),
            "\", \"@graph\": [",
        ]);
        self.nodes(quads, "\n    ")?;
        self.push(["\n  ]}"]);
        Ok(())
    }

    fn nodes(&mut self, quads: &[Quad], indent: &str) -> io::Result<()> {
        let text_of = |id| self.dictionary.text(id);
        for (number, about) in quads.chunk_by(|a, b| a.triple[0] == b.triple[0]).enumerate() {
            self.push([
                comma(number),
                indent,
                "{",
                indent,
                "  \"@id\": \"",
                name(text_of(about[0].triple[0])),
                "\"",
            ]);
            for values in about.chunk_by(|a, b| a.triple[1] == b.triple[1]) {
                self.push([",", indent, "  \"", name(text_of(values[0].triple[1])), "\": ["]);
                for (number, quad) in values.iter().enumerate() {
                    if values.len() > 1 {
                        self.push([comma(number), indent, "    "]);
                    }
                    self.value(text_of(quad.triple[2]));
                    spill(&mut self.text, self.output)?;
                }
                self.push(["]"]);
            }
            self.push([indent, "}"]);
        }
        Ok(())
    }

    fn value(&mut self, text: &str) {
        if !text.starts_with('"') {
            return self.push(["{\"@id\": \"", name(text), "\"}"]);
        }
        let (string, suffix) = split_literal(text);
        self.push(["{\"@value\": ", string]);
        if let Some(datatype) = suffix.strip_prefix("^^") {
            self.push([", \"@type\": \"", name(datatype), "\""]);
        } else if let Some(tag) = suffix.strip_prefix('@') {
            for (key, value) in ["language", "direction"].into_iter().zip(tag.split("--")) {
                self.push([", \"@", key, "\": \"", value, "\""]);
            }
        }
        self.push(["}"]);
    }

    fn push<const N: usize>(&mut self, parts: [&str; N]) {
        for part in parts {
            self.text.extend(part.as_bytes());
        }
    }
}

/// An IRI without its brackets, or a blank node's label with its `_:`.
fn name(text: &str) -> &str {
    text.strip_prefix('<').and_then(|iri| iri.strip_suffix('>')).unwrap_or(text)
}

fn comma(number: usize) -> &'static str {
    if number > 0 { "," } else { "" }
}
