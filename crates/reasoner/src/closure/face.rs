//! The public type, with its look-ups. Each question adds its own methods, in its own folder.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{
    NamedNodeRef, NamedOrBlankNode, NamedOrBlankNodeRef, Term, TermRef, Triple, TripleRef,
};
use rdfs_reasoner_store::{self as store, Dictionary};

use super::store::{Store, View};
use super::update::Change;
use crate::{Progress, Result, Stats};

/// The input of a [`Reasoner`](crate::Reasoner), and all that follows from it.
///
/// Look-ups see the triples of all graphs and of the schema, each once. Threads may share a closure.
///
/// ```
/// use rdfs_reasoner::oxrdf::vocab::{rdf, rdfs};
/// use rdfs_reasoner::oxrdf::{NamedNodeRef, TripleRef};
/// use rdfs_reasoner::{Reasoner, Rules};
///
/// let [oak, tree, plant, old] = ["urn:Oak", "urn:Tree", "urn:Plant", "urn:old"].map(NamedNodeRef::new_unchecked);
/// let mut reasoner = Reasoner::new().with_rules(Rules::RHODF);
/// reasoner.insert(TripleRef::new(oak, rdfs::SUB_CLASS_OF, tree))?;
/// reasoner.insert(TripleRef::new(tree, rdfs::SUB_CLASS_OF, plant))?;
/// reasoner.insert(TripleRef::new(old, rdf::TYPE, oak))?;
/// let closure = reasoner.saturate()?;
///
/// assert!(closure.contains(TripleRef::new(old, rdf::TYPE, plant)));
/// assert_eq!(closure.triples_for_pattern(Some(old.into()), None, None).count(), 3);
/// assert_eq!(closure.subclasses_of(plant).count(), 2);
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
pub struct Closure {
    store: Store,
    progress: Progress,
    stats: Stats,
}

impl Closure {
    pub(crate) fn new(store: Store, progress: Progress, stats: Stats) -> Self {
        Self { store, progress, stats }
    }

    pub(crate) fn view(&self) -> View<'_> {
        self.store.view()
    }

    pub(crate) fn progress(&self) -> &Progress {
        &self.progress
    }

    fn dictionary(&self) -> &Dictionary {
        self.view().dictionary()
    }

    /// The number of triples. A deep hierarchy can have more than fit a 32-bit `usize`.
    pub fn len(&self) -> u64 {
        self.view().layers().ordinary_count()
    }

    /// Whether there is no triple, which takes rules without the axioms.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the triple is asserted or follows.
    pub fn contains<'a>(&self, triple: impl Into<TripleRef<'a>>) -> bool {
        let TripleRef { subject, predicate, object } = triple.into();
        self.matching(Some(subject), Some(predicate), Some(object)).next().is_some()
    }

    /// Whether the data or the schema states the triple, so that it needs no proof.
    pub fn is_asserted<'a>(&self, triple: impl Into<TripleRef<'a>>) -> bool {
        let TripleRef { subject, predicate, object } = triple.into();
        let ids =
            [subject.into(), predicate.into(), object].map(|it| self.dictionary().find_term(it));
        let [Some(s), Some(p), Some(o)] = ids else { return false };
        self.view().layers().input().iter().any(|layer| layer.contains([s, p, o]))
    }

    /// All triples.
    pub fn iter(&self) -> impl Iterator<Item = Triple> + '_ {
        self.triples_for_pattern(None, None, None)
    }

    /// The triples that the data does not assert, without those of the schema alone.
    pub fn inferred(&self) -> impl Iterator<Item = Triple> + '_ {
        self.view().layers().inferred.iter().filter_map(|triple| self.dictionary().triple(triple))
    }

    /// The triples that have the given terms. `None` matches any.
    pub fn triples_for_pattern<'s>(
        &'s self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
    ) -> impl Iterator<Item = Triple> + use<'s> {
        self.matching(subject, predicate, object)
            .filter_map(|triple| self.dictionary().triple(triple))
    }

    /// Each `x` with `x rdf:type class`.
    pub fn instances_of<'a>(
        &self,
        class: impl Into<TermRef<'a>>,
    ) -> Box<dyn Iterator<Item = NamedOrBlankNode> + Send + '_> {
        Box::new(self.subjects(rdf::TYPE, class.into()))
    }

    /// Each `c` with `c rdfs:subClassOf class`. Under rdfs10 that includes the class itself.
    pub fn subclasses_of<'a>(
        &self,
        class: impl Into<TermRef<'a>>,
    ) -> Box<dyn Iterator<Item = NamedOrBlankNode> + Send + '_> {
        Box::new(self.subjects(rdfs::SUB_CLASS_OF, class.into()))
    }

    /// Each `c` with `class rdfs:subClassOf c`. Under rdfs10 that includes the class itself.
    pub fn superclasses_of<'a>(
        &self,
        class: impl Into<NamedOrBlankNodeRef<'a>>,
    ) -> Box<dyn Iterator<Item = Term> + Send + '_> {
        let triples = self.matching(Some(class.into()), Some(rdfs::SUB_CLASS_OF), None);
        Box::new(triples.map(|[_, _, object]| self.dictionary().term(object)))
    }

    /// Takes `removed` out of the asserted triples, then puts `added` in, and returns the net
    /// change. The closure is then what a fresh run on the new assertions gives, or after an error
    /// what it was.
    ///
    /// - Removing a triple that is only inferred, or only in the
    ///   [schema](crate::Reasoner::load_schema), changes nothing.
    /// - A triple is removed from every graph that asserts it, and is added to the default graph.
    /// - A blank node is the one that look-ups show with that label.
    ///
    /// A small change costs about the same whatever the size of the closure. One with far-reaching
    /// effects, and any under [`Separate`](crate::GraphMode::Separate) graphs, runs the rules afresh.
    ///
    /// ```
    /// use rdfs_reasoner::oxrdf::vocab::{rdf, rdfs};
    /// use rdfs_reasoner::oxrdf::{NamedNodeRef, TripleRef};
    /// use rdfs_reasoner::{Reasoner, Rules};
    ///
    /// let [oak, tree, old] = ["urn:Oak", "urn:Tree", "urn:old"].map(NamedNodeRef::new_unchecked);
    /// let link = TripleRef::new(oak, rdfs::SUB_CLASS_OF, tree);
    /// let mut closure = Reasoner::new().with_rules(Rules::RHODF).saturate()?;
    /// closure.update([link, TripleRef::new(old, rdf::TYPE, oak)], [])?;
    ///
    /// let change = closure.update([], [link])?;
    /// assert!(change.removed().eq([TripleRef::new(old, rdf::TYPE, tree), link]));
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn update<'a, T: Into<TripleRef<'a>>>(
        &mut self,
        added: impl IntoIterator<Item = T>,
        removed: impl IntoIterator<Item = T>,
    ) -> Result<Change> {
        self.store.update(added.into_iter().map(Into::into), removed.into_iter().map(Into::into))
    }

    /// The name and the namespace of each prefix that queries and terms may use, by name.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.view().prefixes().iter()
    }

    /// The files that were read, imports, catalogs and contexts among them. Each comes once.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let provenance = self.view().provenance();
        let documents = provenance.documents.iter().filter_map(|(_, it)| it.file.as_ref());
        let files = documents.chain(provenance.helpers.iter().map(|(_, file)| file));
        BTreeSet::from_iter(files.filter_map(|file| file.path())).into_iter()
    }

    /// Counts and times of reading and reasoning.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    fn subjects<'s>(
        &'s self,
        predicate: NamedNodeRef<'_>,
        object: TermRef<'_>,
    ) -> impl Iterator<Item = NamedOrBlankNode> + use<'s> {
        let triples = self.matching(None, Some(predicate), Some(object));
        triples.filter_map(|[subject, ..]| self.dictionary().term(subject).try_into().ok())
    }

    fn matching<'s>(
        &'s self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
    ) -> impl Iterator<Item = store::Triple> + use<'s> {
        // A term that the dictionary lacks matches nothing.
        let id = |term: Option<TermRef<'_>>| {
            term.map_or(Some(None), |term| self.dictionary().find_term(term).map(Some))
        };
        let pattern =
            || Some([id(subject.map(Into::into))?, id(predicate.map(Into::into))?, id(object)?]);
        pattern().into_iter().flat_map(|pattern| self.view().layers().matching(pattern))
    }
}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Closure")
            .field("rules", &self.view().logic().rules)
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
