//! Tells RDF/XML from other XML, much of which would parse and give nonsense.

use rdfs_reasoner_store::vocab::{OWL, RDF};

use super::events::Element;
use crate::read::detect::{GET_RAW_FILE, SAVE_FROM_OWL};
use crate::{Error, ErrorKind, Result};

/// Whether this is the element that an XMP packet puts around `rdf:RDF`.
pub(super) fn is_xmp_wrapper(root: &Element) -> bool {
    &*root.name.namespace == "adobe:ns:meta/" && matches!(root.name.local(), "xmpmeta" | "xapmeta")
}

pub(super) fn check(root: &Element) -> Result<()> {
    let is_rdf =
        root.attributes.iter().any(|(name, _)| &*name.namespace == RDF || name.written == "about");
    let convert = "convert it to RDF first";
    let (what, hint) = match (&*root.name.namespace, root.name.local()) {
        (OWL, "Ontology") if !is_rdf => ("OWL/XML", SAVE_FROM_OWL),
        ("" | "http://www.w3.org/1999/xhtml", "html" | "HTML") => ("an HTML page", GET_RAW_FILE),
        ("", "rss") => ("an RSS 2.0 feed", convert),
        ("", _) => ("XML without a namespace", convert),
        ("http://www.w3.org/2005/Atom", "feed") => ("an Atom feed", convert),
        ("http://www.w3.org/2000/svg", "svg") => ("an SVG image", convert),
        ("http://www.w3.org/2001/XMLSchema", "schema") => ("an XML Schema", convert),
        ("http://www.w3.org/2004/03/trix/trix-1/", _) => ("TriX", "convert it to TriG first"),
        ("http://www.w3.org/2005/sparql-results#", _) => {
            ("a table of SPARQL results", "run a CONSTRUCT query instead")
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Unsupported, format!("this is {what}, not RDF/XML")).with_hint(hint))
}
