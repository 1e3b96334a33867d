//! The dictionary, which gives each term an id, the tables, which hold triples of ids, and the
//! join over them.
//!
//! Triples here are *generalized*: any term may stand in any position.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod assertions;
mod batch;
mod buckets;
pub mod canonical;
mod dictionary;
pub mod iri;
pub mod join;
mod kind;
pub mod list;
pub mod prefetch;
mod quads;
mod set;
pub mod sorted;
mod statements;
mod tables;
mod triple;

pub use assertions::Assertions;
pub use batch::{Batch, Lines, LocalId, Mark, Room};
pub use dictionary::{Dictionary, DictionaryFull, Excerpt, Texts};
pub use kind::Kind;
pub use quads::Quads;
pub use rdfs_reasoner_vocab::{self as vocab, Id};
pub use set::IdSet;
pub use statements::{Chunk, Statements, Stretch};
pub use tables::{Builder, Pair, RowTable, Selection, Table, Tables};
pub use triple::{DEFAULT_GRAPH, Pattern, Quad, Triple};

#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
