//! Keeps a hierarchy transitive as edges are added, in one walk from the top down.

use std::cmp::Reverse;

use rdfs_reasoner_store::{Id, IdSet, SetTable};

use crate::components::Graph;
use crate::facts::Facts;

/// Everything above each node from which a new edge can be reached.
pub(crate) fn extend(facts: &Facts<'_>, hierarchy: Id) -> SetTable {
    let new: Vec<&SetTable> = facts.new.iter().map(|layer| layer.hierarchy(hierarchy)).collect();
    // An edge from a node to itself leads nowhere new.
    let leads_on = |&(node, above): &(Id, &IdSet)| above.len() > 1 || !above.contains(node);
    let new_edges = || new.iter().flat_map(|edges| edges.iter()).filter(leads_on);
    let sources: IdSet = new_edges().map(|(node, _)| node).collect();
    if sources.is_empty() {
        return SetTable::default();
    }
    // What the rule has seen and what it derived from that are transitive together.
    let closed = facts.old.iter().chain([&facts.own]).map(|layer| layer.hierarchy(hierarchy));
    let closed: Vec<&SetTable> = closed.filter(|edges| !edges.is_empty()).collect();

    let mut nodes = sources.clone();
    closed.iter().for_each(|edges| nodes.unite(&edges.keys_of_any(&sources)));
    let nodes: Vec<Id> = nodes.iter().collect();

    // First what is reached by a new edge and then an old one, or by either alone.
    let mut above = SetTable::rows_of(&new, &nodes);
    if !closed.is_empty() {
        for set in &mut above {
            let targets: Vec<Id> = set.iter().collect();
            let further = closed.iter().flat_map(|edges| edges.select(&targets));
            set.unite(&IdSet::union_of(further.map(|(_, further)| further)));
        }
        for (at, row) in closed.iter().flat_map(|edges| edges.select(&nodes)) {
            above[at].unite(row);
        }
    }
    // Any longer path goes on from the source of a new edge.
    inherit(&nodes, &sources, &mut above);
    SetTable::new(nodes, above)
}

/// Adds to each node's set the final set of each of the `sources` in it.
fn inherit(nodes: &[Id], sources: &IdSet, above: &mut [IdSet]) {
    let (mut graph, position) = (Graph::default(), positions(nodes));
    for set in above.iter() {
        graph.push_node(set.intersection(sources).iter().map(&position));
    }

    // The order in which the nodes were finished, from 1.
    let (mut finished, mut count, mut parents) = (vec![0u32; nodes.len()], 0, Vec::new());
    graph.for_each_component(|cycle| {
        let targets = cycle.iter().flat_map(|&node| graph.targets(node)).map(|&node| node as usize);
        parents.clear();
        parents.extend(targets.filter(|&node| finished[node] > 0));
        // Nearest first: on input that is already closed, that one covers all the others.
        parents.sort_unstable_by_key(|&parent| Reverse(finished[parent]));
        count += 1;
        cycle.iter().for_each(|&node| finished[node as usize] = count);
        if parents.is_empty() && cycle.len() == 1 {
            return;
        }
        let mut all = IdSet::default();
        for &parent in &parents {
            if !all.contains(nodes[parent]) {
                all.unite(&above[parent]);
            }
        }
        cycle.iter().for_each(|&node| all.unite(&above[node as usize]));
        cycle[1..].iter().for_each(|&node| above[node as usize] = all.clone());
        above[cycle[0] as usize] = all;
    });
}

/// Finds each of the ascending `nodes`: in a table by id, unless they are few among the ids.
fn positions(nodes: &[Id]) -> impl Fn(Id) -> u32 {
    let ids = nodes.last().map_or(0, |&last| last as usize + 1);
    let mut table = Vec::new();
    if ids <= 64 * nodes.len() {
        table = vec![0; ids];
        (0..).zip(nodes).for_each(|(at, &node)| table[node as usize] = at);
    }
    move |node| {
        table
            .get(node as usize)
            .copied()
            .unwrap_or_else(|| nodes.partition_point(|&it| it < node) as u32)
    }
}
