//! Rules about terms: axioms, and what holds of a term just because it occurs.
//!
//! No rule makes up a term, so these look only at the input, and at the literals in rules' heads.

use rdfs_reasoner_store::join::{Atom, Slot};
use rdfs_reasoner_store::{Id, Kind, Triple};

/// In the head of a [`TermClause`], each of the terms that it is about. It may only be a subject.
pub(crate) const TERM: Slot = Slot::Variable(0);
/// The datatype of that term, under [`Terms::RecognizedLiterals`]. It may only be an object.
pub(crate) const ITS_DATATYPE: Slot = Slot::Variable(1);

/// For each of some terms, the head holds. A head without [`TERM`] holds if there is any such term.
#[derive(Clone, Debug)]
pub(crate) struct TermClause {
    pub terms: Terms,
    pub head: Vec<Atom>,
    /// Whether a proof shows a triple that has the term as its object. If not, the head counts as
    /// axioms.
    pub has_premise: bool,
}

/// Which terms a clause is about. To *occur* is to be in the input, at any depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Terms {
    /// No term in particular: the head holds whatever the input.
    Unconditional,
    /// This term, if it occurs.
    Occurring(Id),
    /// The terms of this kind that occur.
    OfKind(Kind),
    /// The datatypes that are recognized.
    RecognizedDatatypes,
    /// The literals that occur, and whose datatype is recognized.
    RecognizedLiterals,
}

impl TermClause {
    pub fn axioms(terms: Terms, axioms: &[Triple]) -> Self {
        let head = axioms.iter().map(|axiom| axiom.map(Slot::Constant)).collect();
        Self { terms, head, has_premise: false }
    }

    /// Each of the terms is an instance of the class.
    pub fn instances(terms: Terms, class: Slot) -> Self {
        let head = vec![[TERM, Slot::Constant(rdfs_reasoner_store::vocab::TYPE), class]];
        Self { terms, head, has_premise: false }
    }

    #[must_use]
    pub fn with_premise(self) -> Self {
        Self { has_premise: true, ..self }
    }

    /// Whether it says something of each of its terms, and so gives more the larger the input.
    pub fn is_about_each_term(&self) -> bool {
        self.head.iter().any(|atom| atom[0] == TERM)
    }
}
