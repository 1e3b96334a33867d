//! Numbers the nodes of a graph from 0.

use rdfs_reasoner_store::Id;

/// Finds a node's position among the ascending nodes.
pub(super) enum Positions<'a> {
    ById(Vec<u32>),
    /// For nodes that are few among the ids.
    BySearch(&'a [Id]),
}

impl<'a> Positions<'a> {
    pub fn new(nodes: &'a [Id]) -> Self {
        let ids = nodes.last().map_or(0, |&last| last as usize + 1);
        if ids > 64 * nodes.len() {
            return Self::BySearch(nodes);
        }
        let mut positions = vec![0; ids];
        for (at, &node) in (0..).zip(nodes) {
            positions[node as usize] = at;
        }
        Self::ById(positions)
    }

    #[inline]
    pub fn of(&self, node: Id) -> u32 {
        match self {
            Self::ById(positions) => positions[node as usize],
            Self::BySearch(nodes) => nodes.partition_point(|&it| it < node) as u32,
        }
    }
}
