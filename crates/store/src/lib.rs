//! The dictionary, which gives each term an id, and the tables, which hold triples of ids.
//!
//! Triples here are *generalized*: any term may stand in any position.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod assertions;
mod batch;
pub mod canonical;
mod dictionary;
mod kind;
pub mod list;
mod set;
mod sorted;
mod statements;
mod tables;

pub use assertions::Assertions;
pub use batch::{Batch, LocalId};
pub use dictionary::{Dictionary, DictionaryFull, Excerpt};
pub use kind::Kind;
pub use rdfs_reasoner_vocab::{self as vocab, Id};
pub use set::IdSet;
pub use statements::{Chunk, Statements};
pub use tables::{Builder, Pattern, SetTable, Table, Tables};

/// Subject, predicate and object.
pub type Triple = [Id; 3];

/// The graph of a statement that has no graph name. No term has this id.
pub const DEFAULT_GRAPH: Id = Id::MAX;

/// A triple in a graph. Sorting quads groups them by graph, then by subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quad {
    pub graph: Id,
    pub triple: Triple,
}

#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
