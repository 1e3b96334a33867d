//! Imports that no input supplies.

use hashbrown::HashSet;
use rdfs_reasoner_io::{Phrase, Setting, iri, phrase};
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, Triple};

use super::vocabulary::owl_term;
use crate::closure::View;
use crate::closure::provenance::{Provenance, import_key};

/// The IRIs that the documents import and that none supplies, each once.
pub(crate) fn missing_from_documents(provenance: &Provenance) -> Vec<&str> {
    let mut known = provenance.supplied_imports();
    let imports = provenance.documents.iter().flat_map(|(_, document)| &document.imports);
    imports
        .map(String::as_str)
        .filter(|iri| is_newly_missing(import_key(iri), &mut known))
        .collect()
}

/// One `owl:imports` triple for each IRI that is not supplied. Unlike the documents, the triples
/// are kept current by updates.
pub(crate) fn missing_from_triples(view: View<'_>) -> Vec<Triple> {
    let dictionary = view.dictionary();
    let term = |name: &str| owl_term(name, dictionary);
    let matching = |pattern| view.layers().asserted_matching(pattern);
    let with_predicate =
        |name| term(name).into_iter().flat_map(move |it| matching([None, Some(it), None]));
    let key = |id: Id| Some(import_key(dictionary.text(id).strip_prefix('<')?.strip_suffix('>')?));

    let ontologies =
        term("Ontology").into_iter().flat_map(|it| matching([None, Some(TYPE), Some(it)]));
    let mut known: HashSet<&str> = view.provenance().supplied_imports();
    known.extend(ontologies.filter_map(|[ontology, ..]| key(ontology)));
    known.extend(with_predicate("versionIRI").filter_map(|[.., version]| key(version)));
    with_predicate("imports")
        .filter(|&[.., iri]| key(iri).is_some_and(|it| is_newly_missing(it, &mut known)))
        .collect()
}

/// Whether the import is neither supplied nor reported yet. It is added to `known` either way.
fn is_newly_missing<'a>(key: &'a str, known: &mut HashSet<&'a str>) -> bool {
    if !known.insert(key) {
        return false;
    }
    // A document's own `file:` IRI has symbolic links resolved, and an import's may not.
    let resolved = iri::to_file(key).and_then(|path| iri::of_file(&path));
    !resolved.is_some_and(|resolved| resolved != key && known.contains(resolved.as_str()))
}

pub(crate) fn remedy() -> Phrase {
    phrase![
        "name a file that declares that IRI, or pass ",
        Setting::Imports,
        " to look for it, with ",
        Setting::ImportPath,
        " or ",
        Setting::Catalog,
        " to say where"
    ]
}
