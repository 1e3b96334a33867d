//! Numbers some terms from 0, such as the nodes of a graph.

use rdfs_reasoner_store::Id;

const ABSENT: u32 = u32::MAX;

/// Finds a term's position among some ascending terms.
pub(super) enum Positions {
    /// Has an entry for every id up to the greatest term.
    ById(Vec<u32>),
    /// Has just the terms. This is for terms so sparse that an entry for every id would not pay.
    BySearch(Vec<Id>),
}

impl Positions {
    pub fn new(terms: &[Id]) -> Self {
        let ids = terms.last().map_or(0, |&last| last as usize + 1);
        if ids > 64 * terms.len() {
            return Self::BySearch(terms.to_vec());
        }
        let mut positions = vec![ABSENT; ids];
        for (at, &term) in (0..).zip(terms) {
            positions[term as usize] = at;
        }
        Self::ById(positions)
    }

    #[inline]
    pub fn get(&self, term: Id) -> Option<u32> {
        match self {
            Self::ById(positions) => {
                positions.get(term as usize).copied().filter(|&it| it != ABSENT)
            }
            Self::BySearch(terms) => terms.binary_search(&term).ok().map(|at| at as u32),
        }
    }

    /// The position of a term that is known to be among them.
    #[inline]
    pub fn of(&self, term: Id) -> u32 {
        self.get(term).unwrap_or(ABSENT)
    }
}
