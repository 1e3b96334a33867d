//! Reads a catalog, which is no RDF but needs the same XML reader.

use std::path::Path;

use super::events::{Event, Events};
use super::namespaces::{Element, XML};
use crate::iri::{self, Base};
use crate::read::blocks::Blocks;
use crate::read::catalog::{Catalog, normalized};
use crate::read::cuts;
use crate::read::decode::{self, Declaration};
use crate::read::options::Options;
use crate::read::source::{Origin, Source};
use crate::{Error, ErrorKind, Meter, Result};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

impl Catalog {
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.to_string_lossy();
        let source = Source::new(name.to_string(), None, Origin::Path(path.into()));
        let catalog = source.open(&Meter::default(), |bytes, iri| {
            let text = decode::to_utf8(bytes, None, Declaration::Xml)?;
            Blocks::with(text, cuts::after_line, &Options::default(), |blocks| {
                let mut events = Events::new(blocks, false);
                let base = iri.map(Base::parse_unchecked);
                Self::parse(&mut events, base).map_err(|error| events.locate(error))
            })
        });
        catalog.map_err(|error| error.in_file(&name))
    }

    fn parse(events: &mut Events<'_>, base: Option<Base>) -> Result<Self> {
        let mut catalog = Self::default();
        // The base of each open element, and whether that is a part of the catalog.
        let mut open = vec![(base, true)];
        let mut has_root = false;
        while let Some(event) = events.next()? {
            match (event, open.last()) {
                (Event::Start(element), Some((base, is_in_catalog))) => {
                    // The specification has an element of another namespace ignored, with its content.
                    let is_own =
                        *is_in_catalog && matches!(&*element.name.namespace, NAMESPACE | "");
                    if !has_root && (!is_own || element.name.local() != "catalog") {
                        return Err(no_catalog());
                    }
                    has_root = true;
                    let base = match attribute(&element, XML, "base") {
                        Some(own) => Some(Base::parse_unchecked(absolute(own, base.as_ref())?)),
                        None => base.clone(),
                    };
                    if is_own {
                        catalog.add(&element, base.as_ref())?;
                    }
                    open.push((base, is_own));
                }
                (Event::End, _) => drop(open.pop()),
                _ => {}
            }
        }
        if has_root { Ok(catalog) } else { Err(no_catalog()) }
    }

    fn add(&mut self, element: &Element, base: Option<&Base>) -> Result<()> {
        let required = |name: &str| {
            attribute(element, "", name).ok_or_else(|| {
                Error::syntax(format!("`{}` has no `{name}`", element.name.written))
                    .with_hint("add that attribute, or remove the entry")
            })
        };
        let (entries, key, target) = match element.name.local() {
            "uri" => (&mut self.uris, "name", "uri"),
            "rewriteURI" => (&mut self.rewrites, "uriStartString", "rewritePrefix"),
            "uriSuffix" => (&mut self.suffixes, "uriSuffix", "uri"),
            "delegateURI" => (&mut self.delegates, "uriStartString", "catalog"),
            "nextCatalog" => {
                self.next.push(absolute(required("catalog")?, base)?);
                return Ok(());
            }
            // The others are groups, or are about the identifiers of DTDs.
            _ => return Ok(()),
        };
        entries.push((normalized(required(key)?), absolute(required(target)?, base)?));
        Ok(())
    }
}

fn no_catalog() -> Error {
    Error::new(ErrorKind::Unsupported, "this is not an XML catalog").with_hint(
        "a catalog has entries such as <uri name=\"IRI\" uri=\"FILE\"/> inside <catalog>",
    )
}

fn attribute<'a>(element: &'a Element, namespace: &str, local: &str) -> Option<&'a str> {
    let mut attributes = element.attributes.iter();
    let found = attributes.find(|(name, _)| &*name.namespace == namespace && name.local() == local);
    found.map(|(_, value)| value.as_str())
}

/// A catalog that was written on Windows may have backslashes between its folders.
fn absolute(reference: &str, base: Option<&Base>) -> Result<String> {
    Ok(iri::resolve(&normalized(&reference.replace('\\', "/")), base)?.into())
}
