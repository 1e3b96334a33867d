//! RDF/XML: an `rdf:Description` for each subject.

use std::collections::BTreeMap;
use std::io;

use hashbrown::HashMap;
use oxrdf::BaseDirection;
use rdfs_reasoner_store::canonical::{Parts, Suffix};
use rdfs_reasoner_store::vocab::RDF;
use rdfs_reasoner_store::{Dictionary, Id, Kind, Quad};

use super::job::Job;
use super::neighbours::{Neighboured, Shared, write_each};
use crate::codec::Output;
use crate::xml::{ITS, is_syntax_name, push_attribute, push_text};
use crate::{Error, ErrorKind, Prefixes, Result, names};

struct Writer<'a> {
    dictionary: &'a Dictionary,
    /// The qualified name of each predicate's element.
    elements: HashMap<Id, String>,
    /// The namespace of each prefix.
    declared: BTreeMap<String, String>,
    prefix_of: HashMap<String, String>,
    uses_rdf_12: bool,
}

/// `quads` are grouped by subject.
pub(super) fn prepare<'a>(
    quads: Vec<Quad>,
    dictionary: &'a Dictionary,
    prefixes: &Prefixes,
) -> Result<Job<'a>> {
    let mut writer = Writer {
        dictionary,
        elements: HashMap::new(),
        declared: BTreeMap::new(),
        prefix_of: HashMap::new(),
        uses_rdf_12: false,
    };

    writer.declare("rdf".into(), RDF);
    let mut is_checked = vec![false; dictionary.term_count()];
    for quad in &quads {
        let mut next = Some(quad.triple);
        while let Some(triple @ [_, predicate, object]) = next {
            for term in triple {
                if !std::mem::replace(&mut is_checked[term as usize], true) {
                    writer.check(term)?;
                }
            }
            writer.name_element(predicate, prefixes)?;
            next = dictionary.parts(object);
        }
    }
    Ok(Box::new(move |output| writer.document(&quads, output)))
}

fn unwritable(message: String) -> Error {
    Error::new(ErrorKind::Unwritable, message).with_hint("write another format, such as Turtle")
}

impl Writer<'_> {
    /// Refuses a term that has a character which XML cannot hold, and notes any use of RDF 1.2.
    fn check(&mut self, term: Id) -> Result<()> {
        let kind = self.dictionary.kind(term);
        self.uses_rdf_12 |= matches!(kind, Kind::TripleTerm | Kind::DirLangString);
        if kind == Kind::TripleTerm {
            return Ok(());
        }
        let (text, datatype) = match Parts::of(self.dictionary.text(term)) {
            Parts::Literal(value, Suffix::Datatype(iri)) => (value, iri),
            Parts::Literal(text, _) | Parts::Iri(text) => (text, "".into()),
            _ => return Ok(()),
        };
        let Some(c) = text.chars().chain(datatype.chars()).find(|&c| !names::is_xml_char(c)) else {
            return Ok(());
        };
        let term = self.dictionary.text(term);
        Err(unwritable(format!("XML cannot hold the character U+{:04X} in {term}", u32::from(c))))
    }

    /// Splits a predicate into a namespace and the longest XML name at its end, and declares a
    /// prefix for that namespace.
    fn name_element(&mut self, predicate: Id, prefixes: &Prefixes) -> Result<()> {
        if self.elements.contains_key(&predicate) {
            return Ok(());
        }
        let canonical = self.dictionary.text(predicate);
        let no_name =
            || unwritable(format!("RDF/XML has no element name for the predicate {canonical}"));
        let Parts::Iri(iri) = Parts::of(canonical) else { return Err(no_name()) };
        let tail = &iri[iri.trim_end_matches(names::is_name_char).len()..];
        let local = tail.trim_start_matches(|c| !names::is_name_start(c));
        let namespace = &iri[..iri.len() - local.len()];
        let is_reserved = namespace == RDF && is_syntax_name(local)
            || namespace == "http://www.w3.org/2000/xmlns/";
        if local.is_empty() || is_reserved {
            return Err(no_name());
        }
        if !self.prefix_of.contains_key(namespace) {
            let is_free = |name: &String| {
                names::is_xml_name(name)
                    && name != "its"
                    && !name.to_ascii_lowercase().starts_with("xml")
                    && !self.declared.contains_key(name)
            };
            let numbered = (self.declared.len()..).map(|number| format!("ns{number}"));
            let name = prefixes
                .name_of(namespace)
                .map(String::from)
                .into_iter()
                .chain(numbered)
                .find(is_free);
            self.declare(name.unwrap_or_default(), namespace);
        }
        self.elements.insert(predicate, format!("{}:{local}", self.prefix_of[namespace]));
        Ok(())
    }

    fn declare(&mut self, prefix: String, namespace: &str) {
        self.declared.insert(prefix.clone(), namespace.into());
        self.prefix_of.insert(namespace.into(), prefix);
    }

    fn document(&self, quads: &[Quad], output: Output<'_>) -> io::Result<()> {
        let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
        for (prefix, namespace) in &self.declared {
            text.push_str("\n   ");
            push_attribute(&mut text, &format!("xmlns:{prefix}"), namespace);
        }
        if self.uses_rdf_12 {
            text.extend(["\n    xmlns:its=\"", ITS, "\" its:version=\"2.0\" rdf:version=\"1.2\""]);
        }
        text.push_str(">\n");
        output.write_all(text.as_bytes())?;
        write_each(quads, |statement, out| self.statement(statement, out), output)?;
        output.write_all(b"</rdf:RDF>\n")
    }

    fn statement(&self, Neighboured { quad, before, after }: Neighboured, out: &mut String) {
        if before < Some(Shared::Subject) {
            out.push_str("  ");
            self.open_description(quad.triple[0], out);
        }
        out.push_str("\n    ");
        self.property(quad.triple[1], quad.triple[2], out);
        if after < Some(Shared::Subject) {
            out.push_str("\n  </rdf:Description>\n");
        }
    }

    fn open_description(&self, subject: Id, out: &mut String) {
        out.push_str("<rdf:Description");
        push_node(out, "rdf:about", &Parts::of(self.dictionary.text(subject)));
        out.push('>');
    }

    fn property(&self, mut predicate: Id, mut object: Id, out: &mut String) {
        let mut enclosing = Vec::new();
        while let Some([subject, inner_predicate, inner_object]) = self.dictionary.parts(object) {
            out.extend(["<", &self.elements[&predicate], " rdf:parseType=\"Triple\">"]);
            self.open_description(subject, out);
            enclosing.push(predicate);
            (predicate, object) = (inner_predicate, inner_object);
        }
        let element = &self.elements[&predicate];
        out.extend(["<", element]);
        match Parts::of(self.dictionary.text(object)) {
            Parts::Literal(value, suffix) => {
                push_suffix(out, &suffix);
                out.push('>');
                push_text(out, &value);
                out.extend(["</", element, ">"]);
            }
            node => {
                push_node(out, "rdf:resource", &node);
                out.push_str("/>");
            }
        }
        for outer in enclosing.iter().rev() {
            out.extend(["</rdf:Description></", &self.elements[outer], ">"]);
        }
    }
}

fn push_node(out: &mut String, iri_attribute: &str, node: &Parts<'_>) {
    match node {
        // An XML name cannot start with a digit. Padding `_` too keeps the labels apart.
        Parts::Blank(label) if label.starts_with(|c: char| c.is_ascii_digit() || c == '_') => {
            push_attribute(out, "rdf:nodeID", &format!("_{label}"));
        }
        Parts::Blank(label) => push_attribute(out, "rdf:nodeID", label),
        Parts::Iri(iri) | Parts::Literal(iri, _) => push_attribute(out, iri_attribute, iri),
    }
}

fn push_suffix(out: &mut String, suffix: &Suffix<'_>) {
    match suffix {
        Suffix::None => {}
        Suffix::Datatype(iri) => push_attribute(out, "rdf:datatype", iri),
        Suffix::Language(tag, direction) => {
            push_attribute(out, "xml:lang", tag);
            if let Some(direction) = direction {
                push_attribute(
                    out,
                    "its:dir",
                    if *direction == BaseDirection::Ltr { "ltr" } else { "rtl" },
                );
            }
        }
    }
}
