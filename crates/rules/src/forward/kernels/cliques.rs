//! Looks up the *cliques* of some terms: their equivalence classes under a relation such as
//! `owl:sameAs`. The least member of a clique is its *leader*, which stands for all of them.

use rdfs_reasoner_store::{Id, IdSet, Pair, Table};

use super::equivalence::least_members;
use super::positions::Positions;

/// A set of this size is a bitmap, so whole operations on it are cheaper than a walk over it.
pub(super) const LARGE: u64 = 128;

/// Some cliques, as far as the relation's triples show them.
///
/// The rules that close the relation may not have had their turn yet. A clique then lacks members,
/// but has no wrong one, and it will be in the delta again once it is whole.
pub(super) struct Cliques {
    /// Each has at least two members.
    cliques: Vec<IdSet>,
    /// The least member of each.
    leaders: Vec<Id>,
    /// Those that are [`LARGE`], by their positions.
    large: Vec<usize>,
    /// The members of all cliques, and for each in order the position of its clique.
    members: Positions,
    clique_of: Vec<u32>,
}

impl Cliques {
    /// `links` are the tables of the relation. A clique keeps only the members that pass the test.
    pub fn of(terms: &IdSet, links: &[Table<'_>], is_kept: impl Fn(Id) -> bool) -> Self {
        let terms = terms.to_vec();
        let least = terms.iter().zip(least_members(links, &terms));
        let keys: IdSet = least.filter_map(|(&term, least)| Some(term.min(least?))).collect();
        let keys = keys.to_vec();

        let mut cliques = Vec::new();
        let mut numbered = Vec::new();
        for (&key, mut members) in keys.iter().zip(Table::rows_of(links, &keys)) {
            members.unite(&IdSet::of(key));
            if !members.iter().all(&is_kept) {
                members = members.filter(&is_kept);
            }
            if members.len() > 1 {
                members.for_each(|member| numbered.push(Pair::new(member, cliques.len() as u32)));
                cliques.push(members);
            }
        }
        let mut numbered = Pair::sorted(&numbered);
        numbered.dedup_by_key(|pair| pair.first());
        Self {
            leaders: cliques.iter().filter_map(|members| members.iter().next()).collect(),
            large: (0..cliques.len()).filter(|&at| cliques[at].len() >= LARGE).collect(),
            cliques,
            members: Positions::new(&Vec::from_iter(numbered.iter().map(|pair| pair.first()))),
            clique_of: numbered.iter().map(|pair| pair.second()).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.cliques.is_empty()
    }

    #[inline]
    fn position(&self, term: Id) -> Option<usize> {
        Some(self.clique_of[self.members.get(term)? as usize] as usize)
    }

    /// The term's clique, if it is equal to any other.
    #[inline]
    pub fn get(&self, term: Id) -> Option<&IdSet> {
        Some(&self.cliques[self.position(term)?])
    }

    /// The one term that stands for all which are equal to this one.
    #[inline]
    pub fn leader(&self, term: Id) -> Id {
        self.position(term).map_or(term, |at| self.leaders[at])
    }

    /// Visits the leader of each of the terms at least once.
    pub fn for_each_leader(&self, terms: &IdSet, mut visit: impl FnMut(Id)) {
        let mut rest = terms.clone();
        if terms.len() > LARGE.max(4 * self.large.len() as u64) {
            for &at in self.large.iter().filter(|&&at| terms.intersects(&self.cliques[at])) {
                rest.subtract(&self.cliques[at]);
                visit(self.leaders[at]);
            }
        }
        rest.for_each(|term| visit(self.leader(term)));
    }

    pub fn all_members(&self) -> IdSet {
        IdSet::union_of(&self.cliques)
    }

    /// The members of the cliques of these terms.
    pub fn members_with(&self, terms: &IdSet) -> IdSet {
        let mut positions = Vec::new();
        terms.for_each(|term| positions.extend(self.position(term).map(|at| at as u32)));
        let positions = IdSet::from_iter(positions);
        IdSet::union_of(positions.iter().map(|at| &self.cliques[at as usize]))
    }
}
