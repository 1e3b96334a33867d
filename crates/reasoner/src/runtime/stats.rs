//! Counts and times of a run.

use std::time::Duration;

/// What it took to make a [`Closure`](crate::Closure). Updates are not counted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Distinct terms, the built-in vocabulary included.
    pub terms: u64,
    /// Distinct triples in the data.
    pub asserted: u64,
    /// Triples that follow, and that neither the data asserts nor the schema gives alone.
    pub inferred: u64,
    /// How often the rules took turns, counting the last round, which finds nothing.
    pub rounds: usize,
    /// How often the input was read, in whole or in part. Only a [`Stream`](crate::Stream) reads
    /// it more than once.
    pub passes: usize,
    /// How many triples each rule was the first to derive. This counts those of the schema alone,
    /// and those that are only steps, such as one whose subject is a literal.
    pub by_rule: Vec<(&'static str, u64)>,
    /// Reading, parsing and interning.
    pub read_time: Duration,
    /// Sorting the input into tables.
    pub index_time: Duration,
    /// Running the rules.
    pub reason_time: Duration,
}
