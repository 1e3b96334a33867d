//! What is kept about a document once its statements have joined the others.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use rdfs_reasoner_store::canonical::Parts;
use rdfs_reasoner_store::vocab::{OWL, RDF};
use rdfs_reasoner_store::{Batch, LocalId};

use crate::FileId;

#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// As messages show it. A file in an archive has the archive's name in front of its own.
    pub name: String,
    /// Its `file:` IRI.
    pub iri: Option<String>,
    /// The file that it is, or the archive that it is in.
    pub file: Option<FileId>,
    /// Whether that file holds more than the statements that were read from this document.
    pub is_partial: bool,
    pub has_statements: bool,
    pub has_named_graphs: bool,
    /// The IRIs that it says are an `owl:Ontology`.
    pub ontologies: BTreeSet<String>,
    /// The objects of its `owl:versionIRI`.
    pub versions: BTreeSet<String>,
    /// The objects of its `owl:imports`.
    pub imports: BTreeSet<String>,
}

impl Summary {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Whether it declares or imports an ontology.
    pub fn has_header(&self) -> bool {
        [&self.ontologies, &self.versions, &self.imports].iter().any(|iris| !iris.is_empty())
    }

    /// The IRIs under which it can be imported, other than its own. Older RDF/XML gives the type
    /// `owl:Ontology` to each import too, so those do not count.
    pub fn own_ontologies(&self) -> impl Iterator<Item = &String> {
        self.ontologies.difference(&self.imports).chain(&self.versions)
    }

    /// Takes in some of the document's statements. Unless the batch has one of the three terms of
    /// an ontology's header, this costs only their look-ups.
    pub fn add(&mut self, batch: &Batch) {
        static TERMS: LazyLock<[String; 3]> = LazyLock::new(|| {
            ["Ontology", "versionIRI", "imports"].map(|name| format!("<{OWL}{name}>"))
        });
        self.has_statements |= !batch.is_empty();
        self.has_named_graphs |= !batch.quads.is_empty();
        let ids = TERMS.each_ref().map(|text| batch.get(text));
        if ids == [None; 3] {
            return;
        }
        let [ontology, version, imports] = ids;
        let type_ = batch.get(&format!("<{RDF}type>"));
        for [subject, predicate, object] in batch.all_triples() {
            if Some(predicate) == imports {
                self.imports.extend(iri(batch, object));
            } else if Some(predicate) == version {
                self.versions.extend(iri(batch, object));
            } else if [Some(predicate), Some(object)] == [type_, ontology] {
                self.ontologies.extend(iri(batch, subject));
            }
        }
    }
}

fn iri(batch: &Batch, term: LocalId) -> Option<String> {
    let text = Some(batch.text(term)).filter(|text| text.starts_with('<'))?;
    if let Parts::Iri(iri) = Parts::of(text) { Some(iri.into()) } else { None }
}
