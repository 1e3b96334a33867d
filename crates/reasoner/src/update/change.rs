use std::fmt;

use oxrdf::{NamedOrBlankNodeRef, Term, TripleRef};
use rayon::prelude::*;
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Tables};

/// The net effect of [`Closure::update`](crate::Closure::update) on what look-ups find, asserted
/// and inferred triples alike. It borrows nothing, and outlives later updates.
#[derive(Clone)]
pub struct Change {
    added: Tables,
    removed: Tables,
    /// Ascending. The closure may give these ids to other terms, so the terms are kept here.
    ids: Vec<Id>,
    terms: Vec<Term>,
}

impl Change {
    pub(super) fn new(added: Tables, removed: Tables, dictionary: &Dictionary) -> Self {
        let columns = [&added, &removed].map(|it| [it.subjects(), it.predicates(), it.objects()]);
        let ids = Vec::from_iter(IdSet::union_of(columns.as_flattened()).iter());
        let terms = ids.par_iter().with_min_len(1 << 12).map(|&id| dictionary.term(id)).collect();
        Self { added, removed, ids, terms }
    }

    /// The triples that hold now, and did not before.
    pub fn added(&self) -> impl Iterator<Item = TripleRef<'_>> {
        self.triples(&self.added)
    }

    /// The triples that held before, and no longer do.
    pub fn removed(&self) -> impl Iterator<Item = TripleRef<'_>> {
        self.triples(&self.removed)
    }

    /// Whether the closure has the same triples as before.
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }

    fn triples<'s>(&'s self, tables: &'s Tables) -> impl Iterator<Item = TripleRef<'s>> {
        let term = |id| &self.terms[self.ids.partition_point(|&it| it < id)];
        tables.iter().filter_map(move |triple| {
            let [subject, Term::NamedNode(predicate), object] = triple.map(term) else {
                return None;
            };
            let subject: NamedOrBlankNodeRef<'_> = match subject {
                Term::NamedNode(node) => node.into(),
                Term::BlankNode(node) => node.into(),
                _ => return None,
            };
            Some(TripleRef::new(subject, predicate, object))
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
