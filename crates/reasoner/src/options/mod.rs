//! What a caller can choose: rules, datatypes, formats, and how to treat graphs.

pub mod datatypes;
pub mod rules;
pub mod semantics;
