//! `x p y . y p z` ⟹ `x p z`
//!
//! The predicate's triples are the edges of a graph, and a node's *row* is all that it leads to.
//! The rows are completed in one walk: cycles are condensed, and each node comes after those that
//! it leads to, so it only has to unite their rows with its own. The threads share a level's nodes.

use std::cmp::Reverse;

use rayon::prelude::*;
use rdfs_reasoner_store::{Id, IdSet, RowTable, Table, prefetch};
use smallvec::SmallVec;

use super::components::{Condensed, Graph, NODES_PER_TASK};
use super::positions::Positions;
use crate::forward::budget::Stop;
use crate::forward::facts::{Facts, tables};
use crate::forward::output::Output;

const ROWS_PER_TASK: usize = 1 << 8;
const ROWS_PER_ROUND: u64 = 1 << 15;
/// The nodes inside paths count as few if there is less than one for this many sources.
const FEW_INNER: u64 = 16;

/// Gives the whole row of each node from which a new edge can be reached.
pub(super) fn extend(predicate: Id, facts: Facts<'_>, out: &mut Output<'_>) -> Result<(), Stop> {
    let new = Vec::from_iter(tables(facts.delta_of_others(), predicate));
    // Two closed edges in a row always have a shortcut, which is either closed or new.
    let closed = Vec::from_iter(tables(&facts.layers[..facts.own_end], predicate));
    // The targets tell which nodes lie inside a path, but only if no edge is closed.
    let (mut sources, targets) = match closed[..] {
        [] => rayon::join(|| sources(&new), || Some(Vec::from_iter(new.iter().map(members)))),
        _ => (sources(&new), None),
    };
    if sources.is_empty() {
        return Ok(());
    }
    let mut nodes = sources.clone();
    for edges in &closed {
        nodes.unite(&edges.keys_of_any(&sources));
    }
    if let Some(targets) = targets {
        // Only a source that is also a target lies inside a path. If those are few, as under the
        // million members of a container, then most rows are complete and need not be walked.
        let inner = sources.intersection_with_any(&targets);
        if inner.len() < sources.len() / FEW_INNER {
            nodes = inner.clone();
            new.iter().for_each(|edges| nodes.unite(&edges.keys_of_any(&inner)));
            sources = inner;
        }
    }
    let nodes = nodes.to_vec();
    let rows = Table::rows_of(&new, &nodes);
    let widest_row = out.evaluator.dictionary.term_count() as u64;
    let mut walk = Walk { predicate, nodes, rows, widest_row, work: 0, next_check: out.room() };

    if !closed.is_empty() {
        walk.follow_closed_edges(&closed, out)?;
    }
    // Any longer path goes on from the source of a new edge.
    let has_grown = walk.inherit(&sources, out)?;
    if has_grown || !closed.is_empty() {
        out.add_rows(predicate, RowTable::new(walk.nodes, walk.rows));
    }
    Ok(())
}

/// All members of a table's rows.
fn members(table: &Table<'_>) -> IdSet {
    if let Table::RowsByObject(_) = table { table.subjects() } else { table.objects() }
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

/// Gives the nodes their `new` rows, and returns the size of those. `rows[0]` is that of `nodes[0]`.
fn put_rows(rows: &mut [IdSet], nodes: &[u32], new: Vec<IdSet>) -> u64 {
    let size = new.iter().map(IdSet::len).sum();
    nodes.iter().zip(new).for_each(|(node, row)| rows[(node - nodes[0]) as usize] = row);
    size
}

/// The rows that are being completed: those of the nodes from which a new edge can be reached.
struct Walk {
    predicate: Id,
    /// Ascending.
    nodes: Vec<Id>,
    /// The row of each node. It may still lack members, but never has a wrong one.
    rows: Vec<IdSet>,
    /// No row can have more members.
    widest_row: u64,
    /// The total size of the rows that have been worked out.
    work: u64,
    /// The amount of `work` at which the budget is next consulted.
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
            let targets = self.rows[at].to_vec();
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

    /// Adds to each row the final row of each of the `sources` in it. Returns whether any row had
    /// a source in it, and so may have grown.
    fn inherit(&mut self, sources: &IdSet, out: &mut Output<'_>) -> Result<bool, Stop> {
        let graph = self.edges_to(sources);
        let condensed = Condensed::new(&graph);
        for mut level in condensed.levels() {
            while !level.is_empty() {
                // Only so many rows are done at once that even the widest could not take the work
                // far past the next check of the budget.
                let affordable = self.next_check.saturating_sub(self.work) / self.widest_row;
                let count = level.len().min(affordable.clamp(1, ROWS_PER_ROUND) as usize);
                let leaders;
                (leaders, level) = level.split_at(count);
                let size = self.complete(leaders, &graph, &condensed);
                self.account_for(size, out)?;
            }
        }
        Ok(condensed.levels().next().is_some())
    }

    /// Completes the rows of the leaders' components, and returns their total size. The leaders must
    /// ascend.
    fn complete(&mut self, leaders: &[u32], graph: &Graph, condensed: &Condensed) -> u64 {
        let rows_of = |leaders| self.rows_of(leaders, graph, condensed);
        let mut size = if leaders.len() < 2 * ROWS_PER_TASK {
            let new = rows_of(leaders);
            put_rows(&mut self.rows[leaders[0] as usize..], leaders, new)
        } else {
            let new: Vec<_> =
                leaders.par_chunks(ROWS_PER_TASK).with_max_len(1).map(rows_of).collect();
            // Each task's rows lie between its first leader and the next task's.
            let mut rest = self.rows.as_mut_slice();
            let places = leaders.chunks(ROWS_PER_TASK).rev();
            let mut places: Vec<_> =
                places.filter_map(|part| rest.split_off_mut(part[0] as usize..)).collect();
            places.reverse();
            let tasks = places.into_par_iter().zip(leaders.par_chunks(ROWS_PER_TASK)).zip(new);
            tasks.map(|((place, leaders), new)| put_rows(place, leaders, new)).sum()
        };
        if condensed.has_cycles() {
            for leader in leaders {
                // The nodes of a cycle share one bitmap.
                for &node in &condensed.component(leader)[1..] {
                    self.rows[node as usize] = self.rows[*leader as usize].clone();
                    size += self.rows[node as usize].len();
                }
            }
        }
        size
    }

    /// The graph on the nodes' positions that has the edges to `sources`.
    fn edges_to(&self, sources: &IdSet) -> Graph {
        let positions = Positions::new(&self.nodes);
        let has_others = sources.len() < self.nodes.len() as u64;
        let part = |rows: &[IdSet]| {
            let mut graph = Graph::default();
            for row in rows {
                let targets = if has_others { &row.intersection(sources) } else { row };
                targets.for_each(|node| {
                    positions.get(node).into_iter().for_each(|it| graph.push_target(it))
                });
                graph.end_node();
            }
            graph
        };
        if self.rows.len() <= NODES_PER_TASK {
            return part(&self.rows);
        }
        Graph::concat(self.rows.par_chunks(NODES_PER_TASK).with_max_len(1).map(part).collect())
    }

    /// The rows of these leaders' components.
    fn rows_of(&self, leaders: &[u32], graph: &Graph, condensed: &Condensed) -> Vec<IdSet> {
        // Asking for all the rows first lets their cache misses overlap.
        let parents = || leaders.iter().flat_map(|&leader| graph.targets(leader));
        parents().chain(leaders).for_each(|&node| prefetch::item(&self.rows, node as usize));
        parents().for_each(|&parent| self.rows[parent as usize].prefetch());
        leaders.iter().map(|it| self.row_of(condensed.component(it), graph, condensed)).collect()
    }

    /// The row of a component, given that the rows of the lower levels are final.
    fn row_of(&self, component: &[u32], graph: &Graph, condensed: &Condensed) -> IdSet {
        let level = condensed.level(component[0]);
        let targets = component.iter().flat_map(|&node| graph.targets(node)).copied();
        let mut parents: SmallVec<[u32; 8]> =
            targets.filter(|&it| condensed.level(it) < level).collect();
        // The nearest parent comes first, since its row often has the other parents and theirs.
        parents.sort_unstable_by_key(|&parent| Reverse(condensed.level(parent)));
        let row_at = |node: u32| &self.rows[node as usize];
        if let ([node], [parent]) = (component, &parents[..]) {
            return row_at(*parent).union(row_at(*node));
        }
        let mut row = IdSet::default();
        for parent in parents {
            if !row.contains(self.nodes[parent as usize]) {
                row.unite(row_at(parent));
            }
        }
        component.iter().for_each(|&node| row.unite(row_at(node)));
        row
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
