pub mod layers;
pub mod placement;
pub mod update;

use std::fmt;

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{
    NamedNodeRef, NamedOrBlankNode, NamedOrBlankNodeRef, Term, TermRef, Triple, TripleRef,
};
use rdfs_reasoner_io::Prefixes;
use rdfs_reasoner_rules::Evaluator;
use rdfs_reasoner_store::{self as store, Dictionary, Id, IdSet};

use crate::closure::layers::Layers;
use crate::closure::placement::Placement;
use crate::runtime::workers::Workers;
use crate::{Datatypes, GraphMode, Progress, Rules, Stats};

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
    pub(crate) dictionary: Dictionary,
    /// The size of the dictionary at which an update looks for terms to forget.
    pub(crate) next_sweep: usize,
    pub(crate) layers: Layers,
    pub(crate) graph_mode: GraphMode,
    pub(crate) placement: Placement,
    pub(crate) inferred_graph: Id,
    pub(crate) rules: Rules,
    pub(crate) datatypes: Datatypes,
    pub(crate) datatype_ids: IdSet,
    pub(crate) prefixes: Prefixes,
    /// The base that the caller gave for the data, which serves the terms it names too.
    pub(crate) base: Option<String>,
    pub(crate) has_unchecked_terms: bool,
    pub(crate) workers: Workers,
    pub(crate) progress: Progress,
    pub(crate) stats: Stats,
}

impl Closure {
    /// The number of triples. A deep hierarchy can have more than fit a 32-bit `usize`.
    pub fn len(&self) -> u64 {
        self.layers.ordinary().iter().map(|layer| layer.len()).sum()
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

    /// All triples.
    pub fn iter(&self) -> impl Iterator<Item = Triple> + '_ {
        self.triples_for_pattern(None, None, None)
    }

    /// The triples that the data does not assert, without those of the schema alone.
    pub fn inferred(&self) -> impl Iterator<Item = Triple> + '_ {
        self.layers.inferred.iter().filter_map(|triple| self.dictionary.triple(triple))
    }

    /// The triples that have the given terms. `None` matches any.
    pub fn triples_for_pattern<'s>(
        &'s self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
    ) -> impl Iterator<Item = Triple> + use<'s> {
        self.matching(subject, predicate, object)
            .filter_map(|triple| self.dictionary.triple(triple))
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
        Box::new(triples.map(|[_, _, object]| self.dictionary.term(object)))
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
        triples.filter_map(|[subject, ..]| self.dictionary.term(subject).try_into().ok())
    }

    fn matching<'s>(
        &'s self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
    ) -> impl Iterator<Item = store::Triple> + use<'s> {
        // A term that the dictionary lacks matches nothing.
        let id = |term: Option<TermRef<'_>>| {
            term.map_or(Some(None), |term| self.dictionary.find_term(term).map(Some))
        };
        let pattern =
            || Some([id(subject.map(Into::into))?, id(predicate.map(Into::into))?, id(object)?]);
        pattern().into_iter().flat_map(|pattern| self.layers.matching(pattern))
    }

    pub(crate) fn evaluator(&self) -> Evaluator<'_> {
        Evaluator {
            dictionary: &self.dictionary,
            rules: self.rules.0,
            datatypes: &self.datatype_ids,
            is_cancelled: None,
        }
    }
}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Closure")
            .field("rules", &self.rules)
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
