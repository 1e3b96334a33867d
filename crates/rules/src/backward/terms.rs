//! The rules about terms, read backward.

use rdfs_reasoner_store::join::Atom;
use rdfs_reasoner_store::{Id, Triple};

use super::prover::Prover;
use crate::rule::{ITS_DATATYPE, TERM, TermClause, Terms};

impl Prover<'_> {
    /// Whether the clause applies to the terms of `goal`, which fits `conclusion`. For a clause that
    /// has a premise, finding that premise is what shows that the term occurs.
    pub(super) fn clause_applies(
        &self,
        clause: &TermClause,
        conclusion: &Atom,
        goal: Triple,
    ) -> bool {
        let dictionary = self.evaluator.dictionary;
        let is_recognized = |datatype| self.evaluator.datatypes.contains(datatype);
        let occurs = |term| clause.has_premise || self.occurs(term);
        let applies_to = |term| match clause.terms {
            Terms::Unconditional => true,
            Terms::Occurring(wanted) => term == wanted && occurs(term),
            Terms::OfKind(kind) => dictionary.kind(term) == kind && occurs(term),
            Terms::RecognizedDatatypes => is_recognized(term),
            Terms::RecognizedLiterals => dictionary.datatype(term).is_some_and(|datatype| {
                let fits = conclusion[2] != ITS_DATATYPE || goal[2] == datatype;
                fits && is_recognized(datatype) && occurs(term)
            }),
        };
        match clause.terms {
            _ if conclusion[0] == TERM => applies_to(goal[0]),
            Terms::Unconditional => true,
            Terms::Occurring(term) => applies_to(term),
            _ => (0..dictionary.term_count() as Id).any(applies_to),
        }
    }
}
