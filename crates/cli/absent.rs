//! Tells a misspelt term from a true "no".

use rdfs_reasoner::Closure;
use rdfs_reasoner::oxrdf::Term;

/// A remark on the first IRI that is in no triple, to end a sentence with.
pub fn remark(closure: &Closure, terms: impl IntoIterator<Item = Term>) -> Option<String> {
    terms.into_iter().find_map(|term| {
        let Term::NamedNode(iri) = &term else { return None };
        let mut uses = closure
            .triples_for_pattern(Some(iri.into()), None, None)
            .chain(closure.triples_for_pattern(None, Some(iri.into()), None))
            .chain(closure.triples_for_pattern(None, None, Some(iri.into())));
        uses.next().is_none().then(|| format!("; no triple has {iri}"))
    })
}
