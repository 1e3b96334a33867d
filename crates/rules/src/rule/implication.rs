//! The usual kind of rule: triples that follow from other triples.

use rdfs_reasoner_store::join::{Atom, Slot};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Id};

use super::atoms;
use super::comparison::Test;

/// An internal predicate, whose id no term has. `list HAS_CELL cell` holds if the cell is on a path
/// from the start of the list to `rdf:nil`. Such triples are worked out when a rule needs them, and
/// never kept.
pub(crate) const HAS_CELL: Id = DEFAULT_GRAPH;

/// Wherever the body matches and the tests pass, the head holds. With an empty head, a match is a
/// contradiction.
///
/// The body has every variable of the tests and of the head.
#[derive(Clone, Debug, Default)]
pub(crate) struct Implication {
    pub body: Vec<Atom>,
    pub tests: Vec<Test>,
    pub head: Vec<Atom>,
    /// How many variables there are. They are numbered from 0.
    pub variables: usize,
    /// Whether the body, which is then a single atom, also matches the triples inside triple
    /// terms. Those occur, but do not hold.
    pub reaches_into_triple_terms: bool,
    /// How many premises, at the start of the body, spell out an axiom and its list.
    pub list_premises: usize,
}

impl Implication {
    pub fn new(body: Vec<Atom>, tests: Vec<Test>, head: Vec<Atom>) -> Self {
        let variables = body.iter().flat_map(atoms::variables).max().map_or(0, |last| last + 1);
        Self { body, tests, head, variables, ..Self::default() }
    }

    /// The premises with [`HAS_CELL`]. If there are two, the first's cell must come earlier in the
    /// list than the second's.
    pub fn cell_premises(&self) -> impl Iterator<Item = &Atom> {
        self.body[..self.list_premises].iter().filter(|atom| atom[1] == Slot::Constant(HAS_CELL))
    }

    /// The predicate whose objects are the lists, if the body picks single items from one.
    pub fn picks_from_lists_of(&self) -> Option<Id> {
        let list = self.cell_premises().next()?[0];
        self.body.iter().find(|atom| atom[2] == list)?[1].constant()
    }
}
