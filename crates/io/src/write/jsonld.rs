//! JSON-LD in its expanded form, which needs no context, so no IRI can be taken for a prefixed name.

use std::io::{BufWriter, Write};

use oxjsonld::JsonLdSerializer;
use oxrdf::{GraphName, NamedOrBlankNode};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Kind, Quad};

use super::Job;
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
        let mut serializer =
            JsonLdSerializer::new().for_writer(BufWriter::with_capacity(1 << 16, output));
        for quad in &quads {
            let name = (quad.graph != DEFAULT_GRAPH).then(|| dictionary.term(quad.graph));
            let name = name.and_then(|name| NamedOrBlankNode::try_from(name).ok());
            if let Some(triple) = dictionary.triple(quad.triple) {
                serializer.serialize_quad(
                    &triple.in_graph(name.map_or(GraphName::DefaultGraph, Into::into)),
                )?;
            }
        }
        let mut output = serializer.finish()?;
        output.write_all(b"\n")?;
        output.flush()
    }))
}
