//! What a caller can choose: rules, datatypes, how to treat graphs, and what to write.

pub mod datatypes;
pub mod graph_mode;
pub mod rules;
pub mod semantics;
pub mod write;
