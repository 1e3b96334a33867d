//! What a caller can choose: rules, datatypes, formats, and how to treat graphs.

pub mod datatypes;
pub mod format;
pub mod graph_mode;
pub mod rules;
pub mod semantics;
pub mod write;
