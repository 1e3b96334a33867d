//! What an update reports.

use std::fmt;

use oxrdf::{NamedOrBlankNodeRef, TermRef, Triple, TripleRef};
use rdfs_reasoner_store::{Dictionary, Excerpt, Id, IdSet, Tables};

/// The net effect of [`Closure::update`](crate::Closure::update) on what look-ups find, asserted
/// and inferred triples alike. It borrows nothing, and outlives later updates.
#[derive(Clone)]
pub struct Change {
    added: Tables,
    removed: Tables,
    /// The closure may give their ids to other terms, so the terms are kept here.
    terms: Excerpt,
}

impl Change {
    pub(super) fn new(added: Tables, removed: Tables, dictionary: &Dictionary) -> Self {
        // With many triples over few terms, copying all terms is quicker than finding those in use.
        let is_dense = added.len() + removed.len() > dictionary.bytes_used() as u64 / 4;
        let ids = if is_dense && !dictionary.has_triple_terms() {
            IdSet::from_sorted(0..dictionary.term_count() as Id)
        } else {
            let columns =
                [&added, &removed].map(|it| [it.subjects(), it.predicates(), it.objects()]);
            IdSet::union_of(columns.as_flattened())
        };
        Self { added, removed, terms: dictionary.excerpt(&ids) }
    }

    /// The triples that hold now, and did not before.
    pub fn added(&self) -> impl Iterator<Item = TripleRef<'_>> {
        self.triples(&self.added)
    }

    /// The triples that held before, and no longer do.
    pub fn removed(&self) -> impl Iterator<Item = TripleRef<'_>> {
        self.triples(&self.removed)
    }

    /// Copies of the triples that were [added](Self::added), and of those [removed](Self::removed).
    pub fn to_triples(&self) -> (Vec<Triple>, Vec<Triple>) {
        (
            self.added().map(TripleRef::into_owned).collect(),
            self.removed().map(TripleRef::into_owned).collect(),
        )
    }

    /// Whether the closure has the same triples as before.
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }

    fn triples<'s>(&'s self, tables: &'s Tables) -> impl Iterator<Item = TripleRef<'s>> {
        tables.iter().filter_map(|triple| {
            let [subject, predicate, object] = triple.map(|id| self.terms.term(id));
            let TermRef::NamedNode(predicate) = predicate? else { return None };
            let subject: NamedOrBlankNodeRef<'_> = match subject? {
                TermRef::NamedNode(node) => node.into(),
                TermRef::BlankNode(node) => node.into(),
                _ => return None,
            };
            Some(TripleRef::new(subject, predicate, object?))
        })
    }
}

impl fmt::Debug for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Change")
            .field("added", &self.added.len())
            .field("removed", &self.removed.len())
            .finish_non_exhaustive()
    }
}
