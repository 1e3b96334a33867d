//! How to reason over named graphs.

use std::str::FromStr;

use crate::Error;

/// How to reason over named graphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GraphMode {
    /// Over all graphs together. Asserted statements stay in their graphs. Triples that no graph
    /// asserts go to the default graph, or to the
    /// [inferred graph](crate::Reasoner::with_inferred_graph).
    #[default]
    Union,
    /// Over each graph alone, with the schema. Each graph that has a statement gets what follows
    /// from it. Look-ups find what holds in any graph, but [`entails`](crate::Closure::entails) and
    /// [`check`](crate::Closure::check) reason over all graphs together.
    Separate,
    /// As `Union`, with the graph names dropped.
    Merge,
}

/// Takes `union`, `separate` or `merge`.
impl FromStr for GraphMode {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match &*name.to_ascii_lowercase() {
            "union" => Ok(Self::Union),
            "separate" => Ok(Self::Separate),
            "merge" => Ok(Self::Merge),
            _ => Err(Error::invalid_option(
                format!("unknown graph mode `{name}`"),
                "choose from union, separate, merge",
            )),
        }
    }
}

/// The name that `parse` takes.
impl std::fmt::Display for GraphMode {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Union => "union",
            Self::Separate => "separate",
            Self::Merge => "merge",
        })
    }
}
