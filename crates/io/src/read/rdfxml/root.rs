//! Tells RDF/XML from other XML, much of which would parse and give nonsense.

use rdfs_reasoner_store::vocab::{OWL, RDF};

use crate::read::blocks::Blocks;
use crate::read::detect::{SAVE_FROM_OWL, raw_file_hint};
use crate::read::xml::{Element, Event, Events};
use crate::{Error, ErrorKind, Phrase};

/// What a root element says about its document.
pub(super) enum Root {
    /// It is `rdf:RDF`, or a node that uses RDF's namespace.
    Rdf,
    /// It is what an XMP packet puts around `rdf:RDF`.
    Xmp,
    /// It may be a node without a name.
    Unknown,
    /// It is known to be something else, as the error says.
    Other(Error),
}

pub(super) fn is_rdf(element: &Element) -> bool {
    &*element.name.namespace == RDF && element.name.local() == "RDF"
}

/// Whether the start of a document is plainly that of RDF/XML. `None` if its root cannot be read.
pub(in crate::read) fn has_rdf_root(head: &str) -> Option<bool> {
    let mut events = Events::new(Blocks::of(head.into()), false);
    loop {
        match events.next().ok()?? {
            Event::Start(root) => return Some(matches!(classify(&root), Root::Rdf | Root::Xmp)),
            Event::Text(text) if !text.trim_ascii().is_empty() => return Some(false),
            _ => {}
        }
    }
}

pub(super) fn classify(root: &Element) -> Root {
    let has_rdf_attribute = root.attributes.iter().any(|(name, _)| &*name.namespace == RDF);
    let has_bare_about = root.attributes.iter().any(|(name, _)| name.written == "about");
    let convert = || "convert it to RDF first".into();
    let (what, hint): (_, Phrase) = match (&*root.name.namespace, root.name.local()) {
        ("adobe:ns:meta/", "xmpmeta" | "xapmeta") => return Root::Xmp,
        (OWL, "Ontology") if !has_rdf_attribute && !has_bare_about => {
            ("OWL/XML", SAVE_FROM_OWL.into())
        }
        ("" | "http://www.w3.org/1999/xhtml", "html" | "HTML") => ("an HTML page", raw_file_hint()),
        ("", "rss") => ("an RSS 2.0 feed", convert()),
        ("", _) => ("XML without a namespace", convert()),
        ("http://www.w3.org/2005/Atom", "feed") => ("an Atom feed", convert()),
        ("http://www.w3.org/2000/svg", "svg") => ("an SVG image", convert()),
        ("http://www.w3.org/2001/XMLSchema", "schema") => ("an XML Schema", convert()),
        ("http://www.w3.org/2004/03/trix/trix-1/", _) => {
            ("TriX", "convert it to TriG first".into())
        }
        ("http://www.w3.org/2005/sparql-results#", _) => {
            ("a table of SPARQL results", "run a CONSTRUCT query instead".into())
        }
        (namespace, _) if namespace == RDF || has_rdf_attribute => return Root::Rdf,
        _ => return Root::Unknown,
    };
    Root::Other(
        Error::new(ErrorKind::Unsupported, format!("this is {what}, not RDF/XML")).with_hint(hint),
    )
}
