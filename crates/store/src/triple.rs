//! Statements made of ids.

use crate::vocab::Id;

/// Subject, predicate and object.
pub type Triple = [Id; 3];

/// A triple in which `None` matches any term.
pub type Pattern = [Option<Id>; 3];

/// Whether the triple has each term that the pattern has.
pub(crate) fn fits(pattern: Pattern, triple: Triple) -> bool {
    pattern.into_iter().zip(triple).all(|(wanted, term)| wanted.is_none_or(|wanted| wanted == term))
}

/// The graph of a statement that has no graph name. No term has this id.
pub const DEFAULT_GRAPH: Id = Id::MAX;

/// A triple in a graph. Sorting quads groups them by graph, then by subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quad {
    pub graph: Id,
    pub triple: Triple,
}
