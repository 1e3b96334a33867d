//! Sorts an element's attributes into those of RDF/XML's syntax, those that its children inherit,
//! and properties.

use std::rc::Rc;

use oxrdf::BaseDirection;
use rdfs_reasoner_store::vocab::RDF;

use crate::iri::Base;
use crate::read::validate;
use crate::read::xml::{Name, XML};
use crate::xml::{ITS, is_syntax_name};
use crate::{Error, Result, names};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Version {
    #[default]
    Rdf11,
    /// Base directions, but no triple terms.
    Rdf12Basic,
    Rdf12,
}

/// What an element passes on to the elements inside it.
#[derive(Clone, Default)]
pub(super) struct Inherited {
    pub base: Option<Rc<Base>>,
    pub language: Option<Rc<str>>,
    pub direction: Option<BaseDirection>,
    pub version: Version,
}

impl Inherited {
    /// Takes in an element's `xml:base` and `xml:lang`, which hold in any XML.
    pub fn enter(&mut self, attributes: &[(Name, String)], is_strict: bool) -> Result<()> {
        for (name, value) in attributes.iter().filter(|(name, _)| &*name.namespace == XML) {
            if name.local() == "base" {
                let base = validate::iri(value, self.base.as_deref(), is_strict)?;
                self.base = Some(Rc::new(Base::parse_unchecked(base.into())));
            } else if name.local() == "lang" {
                self.language = (!value.is_empty()).then(|| value.as_str().into());
            }
        }
        Ok(())
    }
}

/// An element's attributes. The grammar takes out those that it can use, and then calls
/// [`Self::finish`] to refuse the rest.
#[derive(Default)]
pub(super) struct Attributes {
    pub id: Option<String>,
    pub about: Option<String>,
    pub node_id: Option<String>,
    pub resource: Option<String>,
    pub datatype: Option<String>,
    pub parse_type: Option<String>,
    pub annotation: Option<String>,
    pub annotation_node_id: Option<String>,
    /// Each predicate's IRI, and its value.
    pub properties: Vec<(String, String)>,
}

impl Attributes {
    pub fn new(written: Vec<(Name, String)>, scope: &mut Inherited) -> Result<Self> {
        let mut attributes = Self::default();
        let mut direction = None;
        for (name, value) in written {
            // Section 6.1.4 of RDF/XML: these five are RDF's even without a prefix.
            let is_bare =
                matches!(&*name.written, "ID" | "about" | "resource" | "parseType" | "type");
            match (if is_bare { RDF } else { &*name.namespace }, name.local()) {
                // XML reserves all names that start with `xml`, and RDF/XML ignores them.
                _ if name
                    .written
                    .get(..3)
                    .is_some_and(|start| start.eq_ignore_ascii_case("xml")) => {}
                (ITS, "dir") => direction = Some(value),
                (ITS, "version") => {}
                (RDF, "version") => scope.version = version(&value)?,
                (RDF, local) => attributes.set(local, value)?,
                ("", local) => {
                    return Err(Error::syntax(format!("the attribute `{local}` has no namespace"))
                        .with_hint("give it a prefix, such as rdf:"));
                }
                _ => attributes.properties.push((name.iri(), value)),
            }
        }
        match direction.as_deref() {
            Some("ltr") => scope.direction = Some(BaseDirection::Ltr),
            Some("rtl") => scope.direction = Some(BaseDirection::Rtl),
            Some("") => scope.direction = None,
            Some(other) if scope.version != Version::Rdf11 => {
                return Err(Error::syntax(format!("`{other}` is not a base direction"))
                    .with_hint("write ltr or rtl"));
            }
            _ => {}
        }
        Ok(attributes)
    }

    fn set(&mut self, local: &str, value: String) -> Result<()> {
        let (slot, is_name) = match local {
            "ID" => (&mut self.id, true),
            "nodeID" => (&mut self.node_id, true),
            "annotationNodeID" => (&mut self.annotation_node_id, true),
            "about" => (&mut self.about, false),
            "resource" => (&mut self.resource, false),
            "datatype" => (&mut self.datatype, false),
            "parseType" => (&mut self.parse_type, false),
            "annotation" => (&mut self.annotation, false),
            _ if is_syntax_name(local) => {
                return Err(Error::syntax(format!("rdf:{local} is not allowed as an attribute"))
                    .with_hint("take it out"));
            }
            _ => {
                self.properties.push(([RDF, local].concat(), value));
                return Ok(());
            }
        };
        if is_name && !names::is_xml_name(&value) {
            return Err(Error::syntax(format!(
                "rdf:{local} takes an XML name, and `{value}` is none"
            ))
            .with_hint("start it with a letter, or give the whole IRI in rdf:about"));
        }
        if slot.replace(value).is_some() {
            return Err(Error::syntax(format!("rdf:{local} is given twice")));
        }
        Ok(())
    }

    /// Refuses the attributes that nothing has taken.
    #[inline]
    pub fn finish(&self, place: &str) -> Result<()> {
        let left = [
            ("rdf:ID", self.id.is_some()),
            ("rdf:about", self.about.is_some()),
            ("rdf:nodeID", self.node_id.is_some()),
            ("rdf:resource", self.resource.is_some()),
            ("rdf:datatype", self.datatype.is_some()),
            ("rdf:parseType", self.parse_type.is_some()),
            ("rdf:annotation", self.annotation.is_some() || self.annotation_node_id.is_some()),
            ("a property attribute", !self.properties.is_empty()),
        ];
        let Some((name, _)) = left.into_iter().find(|(_, is_left)| *is_left) else { return Ok(()) };
        Err(Error::syntax(format!("{name} is not allowed on {place}"))
            .with_hint("elements for nodes, with rdf:about, and for properties, with rdf:resource, must alternate"))
    }
}

fn version(text: &str) -> Result<Version> {
    match text {
        "1.1" => Ok(Version::Rdf11),
        "1.2-basic" => Ok(Version::Rdf12Basic),
        "1.2" => Ok(Version::Rdf12),
        _ => Err(Error::syntax(format!("`{text}` is not a version of RDF"))
            .with_hint("write 1.1, 1.2-basic or 1.2")),
    }
}
