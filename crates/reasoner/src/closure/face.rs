//! The public type, with its look-ups. Each question adds its own methods, in its own folder.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{
    Graph, NamedNodeRef, NamedOrBlankNode, NamedOrBlankNodeRef, Term, TermRef, Triple, TripleRef,
};
use rdfs_reasoner_store::{self as store, Dictionary};

use super::store::{Store, View};
use super::update::Change;
use crate::{AsTriple, Progress, Result, Stats, TermPattern};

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

    /// Whether there is no triple. Under rules that include the axioms, a closure is never empty.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the triple is asserted or follows.
    pub fn contains<'a>(&self, triple: impl Into<TripleRef<'a>>) -> bool {
        let TripleRef { subject, predicate, object } = triple.into();
        self.matching(subject, predicate, object).next().is_some()
    }

    /// Whether the data or the schema states the triple, so that it needs no proof.
    pub fn is_asserted<'a>(&self, triple: impl Into<TripleRef<'a>>) -> bool {
        let TripleRef { subject, predicate, object } = triple.into();
        let ids =
            [subject.into(), predicate.into(), object].map(|it| self.dictionary().find_term(it));
        let [Some(s), Some(p), Some(o)] = ids else { return false };
        self.view().layers().is_asserted([s, p, o])
    }

    /// All triples.
    pub fn iter(&self) -> impl Iterator<Item = Triple> + '_ {
        self.triples_for_pattern(None, None, None)
    }

    /// The triples that follow and that the data does not assert. Those that follow from the
    /// [schema](crate::Reasoner::load_schema) alone are left out.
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

    /// The triples that fit a pattern. Each place takes any kind of term, or `..` for any.
    ///
    /// ```
    /// use rdfs_reasoner::Reasoner;
    /// use rdfs_reasoner::oxrdf::vocab::rdfs;
    ///
    /// let closure = Reasoner::new().saturate()?;
    /// let seq = closure.parse_term("rdf:Seq")?;
    /// assert!(closure.find(&seq, rdfs::SUB_CLASS_OF, ..).any(|it| it.object == rdfs::CONTAINER.into()));
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn find(
        &self,
        subject: impl TermPattern,
        predicate: impl TermPattern,
        object: impl TermPattern,
    ) -> Box<dyn Iterator<Item = Triple> + Send + '_> {
        let triples = self.matching(subject, predicate, object);
        Box::new(triples.filter_map(|triple| self.dictionary().triple(triple)))
    }

    /// A copy of all triples.
    pub fn to_graph(&self) -> Graph {
        self.iter().collect()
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
        let triples = self.matching(class.into(), rdfs::SUB_CLASS_OF, ..);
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
        let (added, removed) =
            (added.into_iter().map(Into::into), removed.into_iter().map(Into::into));
        let no_generalized_triples: [&[[Term; 3]]; 2] = [&[], &[]];
        self.store.update(added, removed, no_generalized_triples)
    }

    /// The same as [`Self::update`], but the two sides may be of different types, and their triples
    /// may be owned or borrowed.
    pub fn apply(
        &mut self,
        added: impl IntoIterator<Item: AsTriple>,
        removed: impl IntoIterator<Item: AsTriple>,
    ) -> Result<Change> {
        let (added, removed) = (Vec::from_iter(added), Vec::from_iter(removed));
        self.update(
            Vec::from_iter(added.iter().map(AsTriple::as_triple)),
            Vec::from_iter(removed.iter().map(AsTriple::as_triple)),
        )
    }

    /// Asserts more triples. See [`Self::update`].
    pub fn add(&mut self, triples: impl IntoIterator<Item: AsTriple>) -> Result<Change> {
        self.apply(triples, None::<Triple>)
    }

    /// Withdraws asserted triples, and with them what no longer follows. See [`Self::update`].
    pub fn remove(&mut self, triples: impl IntoIterator<Item: AsTriple>) -> Result<Change> {
        self.apply(None::<Triple>, triples)
    }

    /// For the Python package, whose graphs may have any term anywhere. It is not part of the public
    /// interface. Each pair has what is added, and what is removed.
    #[doc(hidden)]
    pub fn update_generalized(
        &mut self,
        [added, removed]: [&[Triple]; 2],
        generalized: [&[[Term; 3]]; 2],
    ) -> Result<Change> {
        self.store.update(added.iter().map(Into::into), removed.iter().map(Into::into), generalized)
    }

    /// The name and the namespace of each prefix that queries and terms may use, sorted by name.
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
        let triples = self.matching(.., predicate, object);
        triples.filter_map(|[subject, ..]| self.dictionary().term(subject).try_into().ok())
    }

    fn matching(
        &self,
        subject: impl TermPattern,
        predicate: impl TermPattern,
        object: impl TermPattern,
    ) -> Box<dyn Iterator<Item = store::Triple> + Send + '_> {
        // A term that the dictionary lacks matches nothing.
        let id = |term: Option<TermRef<'_>>| {
            term.map_or(Some(None), |term| self.dictionary().find_term(term).map(Some))
        };
        match [subject.to_term_ref(), predicate.to_term_ref(), object.to_term_ref()].map(id) {
            [Some(s), Some(p), Some(o)] => Box::new(self.view().layers().matching([s, p, o])),
            _ => Box::new(std::iter::empty()),
        }
    }
}

impl<'a> IntoIterator for &'a Closure {
    type Item = Triple;
    type IntoIter = Box<dyn Iterator<Item = Triple> + Send + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        self.find(.., .., ..)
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
