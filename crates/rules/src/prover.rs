//! A closure, as the backward search looks into it.

use std::cell::{Cell, RefCell};

use hashbrown::HashMap;
use rdfs_reasoner_store::vocab::{DIR_LANG_STRING, PROPOSITION, REIFIES};
use rdfs_reasoner_store::{Id, Kind, Pattern, Tables, Triple};

use crate::Evaluator;

/// Finds proofs in a closure. Nothing is recorded while that is made, so inferring pays nothing.
pub struct Prover<'a> {
    pub(crate) evaluator: Evaluator<'a>,
    given: &'a [&'a Tables],
    derived: &'a [&'a Tables],
    quoted: &'a Tables,
    /// Triples of `given` that need a proof after all.
    pub(crate) withdrawn: Option<&'a Tables>,
    /// How many look-ups were made, and triples found.
    pub(crate) effort: Cell<u64>,
    pub(crate) declarations: RefCell<HashMap<Pattern, Option<Vec<Triple>>>>,
}

impl<'a> Prover<'a> {
    /// `given` needs no proof, and `derived` is the rest of its closure. `quoted` has at least the
    /// triples inside its triple terms.
    pub fn new(
        evaluator: Evaluator<'a>,
        given: &'a [&'a Tables],
        derived: &'a [&'a Tables],
        quoted: &'a Tables,
    ) -> Self {
        let (withdrawn, effort, declarations) = Default::default();
        Self { evaluator, given, derived, quoted, withdrawn, effort, declarations }
    }

    pub(crate) fn layers(&self) -> impl Iterator<Item = &'a Tables> + use<'a> {
        self.given.iter().chain(self.derived).copied()
    }

    fn count_effort(&self) {
        self.effort.update(|effort| effort + 1);
    }

    fn is_withdrawn(&self, triple: Triple) -> bool {
        self.withdrawn.is_some_and(|withdrawn| withdrawn.contains(triple))
    }

    pub(crate) fn is_given(&self, triple: Triple) -> bool {
        self.count_effort();
        self.given.iter().any(|layer| layer.contains(triple)) && !self.is_withdrawn(triple)
    }

    pub(crate) fn holds(&self, triple: Triple) -> bool {
        self.count_effort();
        self.layers().any(|layer| layer.contains(triple))
    }

    pub(crate) fn matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        self.matching_in(self.layers(), pattern)
    }

    pub(crate) fn given_matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        self.matching_in(self.given.iter().copied(), pattern).filter(|&it| !self.is_withdrawn(it))
    }

    pub(crate) fn derived_matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        self.matching_in(self.derived.iter().copied().chain(self.withdrawn), pattern)
    }

    fn matching_in(
        &self,
        layers: impl Iterator<Item = &'a Tables>,
        pattern: Pattern,
    ) -> impl Iterator<Item = Triple> {
        self.count_effort();
        let triples =
            layers.filter(|layer| !layer.is_empty()).flat_map(move |it| it.matching(pattern));
        triples.inspect(|_| self.count_effort())
    }

    /// A given triple that has, at any depth, a triple term which fits the pattern.
    pub(crate) fn quoting(&self, pattern: Pattern) -> Option<Triple> {
        let quoted = |pattern| self.matching_in([self.quoted].into_iter(), pattern);
        quoted(pattern).find_map(|inner| {
            let mut pending = vec![inner];
            while let Some(triple) = pending.pop() {
                let around =
                    [None, None, Some(self.evaluator.dictionary.find_triple_term(triple)?)];
                match self.given_matching(around).next() {
                    None => pending.extend(quoted(around)),
                    given => return given,
                }
            }
            None
        })
    }

    /// Whether a given triple has the term, at any depth.
    pub(crate) fn occurs(&self, term: Id) -> bool {
        let patterns =
            [[None, Some(term), None], [Some(term), None, None], [None, None, Some(term)]];
        patterns
            .into_iter()
            .any(|it| self.given_matching(it).next().or_else(|| self.quoting(it)).is_some())
    }

    pub(crate) fn uses_rdf_12(&self) -> bool {
        self.occurs(REIFIES) || self.occurs(PROPOSITION) || self.quoting([None; 3]).is_some()
    }

    pub(crate) fn uses_directions(&self) -> bool {
        let dictionary = self.evaluator.dictionary;
        let mut terms = 0..dictionary.term_count() as Id;
        self.occurs(DIR_LANG_STRING)
            || terms.any(|term| dictionary.kind(term) == Kind::DirLangString && self.occurs(term))
    }
}
