//! What every phase shares while it runs: threads, cancellation, progress and statistics.

pub mod cancel;
pub mod progress;
pub mod stats;
pub mod workers;
