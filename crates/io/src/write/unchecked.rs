//! `oxrdf` lets a caller make terms that no syntax has. They can be reasoned with, but written
//! they would break the document or add statements to it.

use std::iter;

use rdfs_reasoner_store::canonical::{Parts, Suffix};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Id, Kind, Statements};

use crate::{Error, ErrorKind, Result, iri, names};

/// Refuses the statements if one of them has such a term.
pub(super) fn check(statements: &Statements<'_>, dictionary: &Dictionary) -> Result<()> {
    let mut is_bad =
        Vec::from_iter((0..dictionary.term_count() as Id).map(|id| is_bad_atom(id, dictionary)));
    for term in dictionary.terms_of_kind(|kind| kind == Kind::TripleTerm).iter() {
        let nested = iter::successors(dictionary.parts(term), |parts| dictionary.parts(parts[2]));
        is_bad[term as usize] = nested.flatten().any(|part| is_bad[part as usize]);
    }
    let mut found = None;
    if is_bad.contains(&true) {
        let is_bad = |&id: &Id| id != DEFAULT_GRAPH && is_bad[id as usize];
        for chunk in statements.chunks(1 << 20) {
            chunk.for_each(|quad| {
                found = found.or(quad.triple.into_iter().chain([quad.graph]).find(is_bad))
            });
        }
    }
    refuse(found, dictionary)
}

/// Refuses a dictionary that has such a term, for a caller who does not yet know its statements.
pub fn check_terms(dictionary: &Dictionary) -> Result<()> {
    refuse((0..dictionary.term_count() as Id).find(|&id| is_bad_atom(id, dictionary)), dictionary)
}

fn refuse(term: Option<Id>, dictionary: &Dictionary) -> Result<()> {
    let Some(term) = term else { return Ok(()) };
    let message = format!("no RDF syntax can hold {}", dictionary.to_string(term));
    let hint = "use absolute IRIs, and plain blank node labels and language tags";
    Err(Error::new(ErrorKind::Unwritable, message).with_hint(hint))
}

/// Whether a term is unwritable in itself. A triple term and a free id have no text, and pass.
fn is_bad_atom(id: Id, dictionary: &Dictionary) -> bool {
    let text = dictionary.text(id);
    !text.is_empty() && !is_writable(text)
}

fn is_writable(text: &str) -> bool {
    match Parts::of(text) {
        Parts::Iri(iri) | Parts::Literal(_, Suffix::Datatype(iri)) => iri::has_scheme(&iri),
        Parts::Blank(label) => names::is_blank_label(label),
        Parts::Literal(_, Suffix::Language(tag, _)) => names::is_language_tag(tag),
        Parts::Literal(_, Suffix::None) => true,
    }
}
