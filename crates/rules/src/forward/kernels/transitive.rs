//! `x p y . y p z` ⟹ `x p z`
//!
//! The predicate's triples are the edges of a graph, and a node's *row* is all that it leads to.
//! The rows are completed in one walk: cycles are condensed, and each node comes after those that
//! it leads to, so it only has to unite their rows with its own.

use std::cmp::Reverse;

use rdfs_reasoner_store::{Id, IdSet, RowTable, Table};

use super::components::Graph;
use super::positions::Positions;
use crate::forward::budget::Stop;
use crate::forward::facts::{Facts, tables};
use crate::forward::output::Output;

/// Gives the whole row of each node from which a new edge can be reached.
pub(super) fn extend(predicate: Id, facts: Facts<'_>, out: &mut Output<'_>) -> Result<(), Stop> {
    let new = Vec::from_iter(tables(facts.delta_of_others(), predicate));
    let sources = sources(&new);
    if sources.is_empty() {
        return Ok(());
    }
    // What the rule has seen and what it derived from that are transitive together.
    let closed = Vec::from_iter(tables(&facts.layers[..facts.own_end], predicate));
    let mut nodes = sources.clone();
    for edges in &closed {
        nodes.unite(&edges.keys_of_any(&sources));
    }
    let nodes = Vec::from_iter(nodes.iter());
    let rows = Table::rows_of(&new, &nodes);
    let mut walk = Walk { predicate, nodes, rows, work: 0, next_check: out.room() };

    if !closed.is_empty() {
        walk.follow_closed_edges(&closed, out)?;
    }
    // Any longer path goes on from the source of a new edge.
    walk.inherit(&sources, out)?;
    out.add_rows(predicate, RowTable::new(walk.nodes, walk.rows));
    Ok(())
}

/// The nodes that have an edge to another node. An edge to the node itself leads nowhere new.
pub(super) fn sources(tables: &[Table<'_>]) -> IdSet {
    let mut sources = Vec::new();
    for table in tables {
        if let Table::Pairs(_) = table {
            sources.extend(table.pairs().filter(|(node, next)| node != next).map(|(node, _)| node));
            continue;
        }
        table.for_each_row(|node, row| {
            if row.len() > 1 || !row.contains(node) {
                sources.push(node);
            }
        });
    }
    IdSet::from_unsorted(sources.iter().copied())
}

struct Walk {
    predicate: Id,
    /// Ascending.
    nodes: Vec<Id>,
    /// At any time, each row has only nodes that its own node does lead to.
    rows: Vec<IdSet>,
    /// The sizes of the rows that have been worked out.
    work: u64,
    next_check: u64,
}

impl Walk {
    /// Adds what is reached by a new edge and then a closed one, or by a closed one alone.
    fn follow_closed_edges(
        &mut self,
        closed: &[Table<'_>],
        out: &mut Output<'_>,
    ) -> Result<(), Stop> {
        for at in 0..self.rows.len() {
            let targets = Vec::from_iter(self.rows[at].iter());
            let mut further = Vec::new();
            for edges in closed {
                edges.select_rows(&targets, |_, row| further.push(row.clone()));
            }
            self.rows[at].unite(&IdSet::union_of(&further));
            self.account_for(self.rows[at].len(), out)?;
        }
        for edges in closed {
            edges.select_rows(&self.nodes, |at, row| self.rows[at].unite(row));
        }
        Ok(())
    }

    /// Adds to each row the final row of each of the `sources` in it.
    fn inherit(&mut self, sources: &IdSet, out: &mut Output<'_>) -> Result<(), Stop> {
        let mut graph = Graph::default();
        let positions = Positions::new(&self.nodes);
        // Without closed edges, the nodes are just the sources.
        let has_others = sources.len() < self.nodes.len() as u64;
        for row in &self.rows {
            let targets = if has_others { &row.intersection(sources) } else { row };
            graph.push_node(targets.iter().filter_map(|node| positions.get(node)));
        }

        // For each node, the number of its component, from 1 in the order in which they finish.
        let mut finished = vec![0u32; self.nodes.len()];
        let mut count = 0;
        let mut parents = Vec::new();
        graph.for_each_component(|component| {
            let targets = component.iter().flat_map(|&node| graph.targets(node));
            parents.clear();
            parents.extend(targets.map(|&node| node as usize).filter(|&node| finished[node] > 0));
            // The nearest comes first. If the input is already closed, it covers all the others.
            parents.sort_unstable_by_key(|&parent| Reverse(finished[parent]));
            count += 1;
            component.iter().for_each(|&node| finished[node as usize] = count);
            if parents.is_empty() && component.len() == 1 {
                return Ok(());
            }
            let mut row = IdSet::default();
            for &parent in &parents {
                if !row.contains(self.nodes[parent]) {
                    row.unite(&self.rows[parent]);
                }
            }
            component.iter().for_each(|&node| row.unite(&self.rows[node as usize]));
            let size = row.len() * component.len() as u64;
            // The nodes of a cycle share one bitmap.
            component[1..].iter().for_each(|&node| self.rows[node as usize] = row.clone());
            self.rows[component[0] as usize] = row;
            self.account_for(size, out)
        })
    }

    /// The rows may grow quadratically. So each time that the work has doubled, the budget is
    /// shown them as they are.
    #[inline]
    fn account_for(&mut self, size: u64, out: &mut Output<'_>) -> Result<(), Stop> {
        self.work += size;
        if self.work > self.next_check {
            self.next_check = 2 * self.work;
            out.add_rows(self.predicate, RowTable::new(self.nodes.clone(), self.rows.clone()));
            out.flush();
        }
        out.check()
    }
}
