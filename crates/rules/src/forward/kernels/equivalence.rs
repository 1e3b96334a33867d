//! `x p y` ⟹ `y p x`, together with `x p y . y p z` ⟹ `x p z`
//!
//! The two rules make cliques, in which each member's row is the whole clique. Union-find finds
//! those in about linear time, and the members of a large one share a bitmap.

use hashbrown::HashMap;
use rayon::prelude::*;
use rdfs_reasoner_store::{Id, IdSet, Pair, RowTable, Table};

use super::positions::Positions;
use crate::forward::facts::{Facts, tables};
use crate::forward::output::Output;

const ROWS_PER_TASK: usize = 1 << 12;

/// Gives the whole row of each member of a clique that has a new edge.
pub(super) fn extend(predicate: Id, facts: Facts<'_>, out: &mut Output<'_>) {
    let mut edges = Vec::new();
    for table in tables(facts.delta_of_others(), predicate) {
        edges.extend(table.pairs().filter(|(a, b)| a != b).map(<[Id; 2]>::from));
    }
    if edges.is_empty() {
        return;
    }
    let nodes = Vec::from_iter(IdSet::from_unsorted(edges.as_flattened().iter().copied()).iter());
    let positions = Positions::new(&nodes);
    let mut sets = UnionFind((0..nodes.len() as u32).collect());
    for [a, b] in edges {
        sets.unite(positions.of(a), positions.of(b));
    }

    // What the rule has seen and derived is cliques already. Each is known by its least member.
    let closed = Vec::from_iter(tables(&facts.layers[..facts.own_end], predicate));
    let mut node_in_clique: HashMap<Id, u32> = HashMap::new();
    for (at, least) in (0..).zip(least_members(&closed, &nodes)) {
        if let Some(least) = least {
            sets.unite(at, *node_in_clique.entry(least).or_insert(at));
        }
    }
    // Each pair is a clique's root, and one of its members.
    let mut members =
        Vec::from_iter((0..).zip(&nodes).map(|(at, &it)| Pair::new(sets.find(at), it)));
    let mut old_cliques = Vec::from_iter(node_in_clique.keys().copied());
    old_cliques.sort_unstable();
    for (least, row) in old_cliques.iter().zip(Table::rows_of(&closed, &old_cliques)) {
        let root = sets.find(node_in_clique[least]);
        row.for_each(|member| members.push(Pair::new(root, member)));
    }

    let mut cliques = Vec::new();
    let mut clique_of_each = Vec::with_capacity(members.len());
    for clique in Pair::sorted(&members).chunk_by(|a, b| a.first() == b.first()) {
        let members = clique.iter().map(|pair| pair.second());
        clique_of_each.extend(members.clone().map(|it| Pair::new(it, cliques.len() as u32)));
        cliques.push(IdSet::from_sorted(members));
    }
    let rows = Pair::sorted(&clique_of_each).into_par_iter().with_min_len(ROWS_PER_TASK);
    let (keys, rows) = rows.map(|it| (it.first(), cliques[it.second() as usize].clone())).unzip();
    out.add_rows(predicate, RowTable::new(keys, rows));
}

/// For each of the ascending `keys`, the least member of its row in any of the tables.
pub(super) fn least_members(tables: &[Table<'_>], keys: &[Id]) -> Vec<Option<Id>> {
    let mut least: Vec<Option<Id>> = vec![None; keys.len()];
    for table in tables {
        table.select_rows(keys, |at, row| {
            least[at] = least[at].into_iter().chain(row.iter().next()).min();
        });
    }
    least
}

/// The parent of each node. A root is its own.
struct UnionFind(Vec<u32>);

impl UnionFind {
    fn find(&mut self, mut node: u32) -> u32 {
        while self.0[node as usize] != node {
            let grandparent = self.0[self.0[node as usize] as usize];
            self.0[node as usize] = grandparent;
            node = grandparent;
        }
        node
    }

    fn unite(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}
