//! A rule, with ids for its terms.

use std::sync::Arc;

use rdfs_reasoner_store::Id;
use rdfs_reasoner_store::join::{Atom, Condition, Slot};

use super::terms::TermClause;

/// A name, and what it means. [`Rule::parse`] makes one from text.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) name: &'static str,
    pub(crate) definition: Definition,
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Triples(Implication),
    Terms(Vec<TermClause>),
}

/// Wherever the body matches and the tests pass, the head holds.
///
/// The body is not empty, and has every variable of the tests and of the head.
#[derive(Clone, Debug)]
pub(crate) struct Implication {
    pub body: Vec<Atom>,
    pub tests: Vec<Test>,
    pub head: Vec<Atom>,
    /// The variables are numbered from 0 up to here.
    pub variables: usize,
    /// Whether the body, which is then a single atom, also matches the triples inside triple
    /// terms. Those occur, but do not hold.
    pub reaches_into_triple_terms: bool,
}

/// A condition on two terms that no triple states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Test {
    pub comparison: Comparison,
    pub operands: [Slot; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    DifferentTerms,
}

impl Comparison {
    pub fn holds(self, a: Id, b: Id) -> bool {
        match self {
            Self::DifferentTerms => a != b,
        }
    }
}

impl Test {
    /// The test as part of a join, with `substitute` applied to its operands.
    pub fn condition<'a>(self, substitute: impl Fn(Slot) -> Slot) -> Condition<'a> {
        Condition::Test {
            operands: self.operands.map(substitute),
            holds: Arc::new(move |a, b| self.comparison.holds(a, b)),
        }
    }
}
