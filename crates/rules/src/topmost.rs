//! Spares joining a closure's triples with most of the new edges of a hierarchy.
//!
//! In a closure, a class has the instances of all classes below it, and a property their pairs.
//! So of the new edges that lead to one target, only those from the topmost nodes add anything.
//! One link in the middle of a chain would else cost many times the whole chain.

use rdfs_reasoner_store::{Id, IdSet, SetTable};

/// The `new` edges, less those whose target is reached anew from higher up in `closed`, which is
/// transitive. Only nodes that pass `has_data` are kept.
pub(crate) fn edges(
    new: &[&SetTable],
    closed: &[&SetTable],
    has_data: impl Fn(Id) -> bool,
) -> SetTable {
    let keys = new.iter().flat_map(|edges| edges.keys());
    let sources: IdSet = keys.copied().filter(|&node| has_data(node)).collect();
    let nodes = Vec::from_iter(sources.iter());
    let [targets, above] = [new, closed].map(|tables| SetTable::rows_of(tables, &nodes));

    let needed = |(at, &node): (usize, &Id)| {
        let mut needed = targets[at].clone();
        for higher in above[at].intersection(&sources).iter() {
            let other = nodes.partition_point(|&it| it < higher);
            // The least node of a cycle stands for all of it.
            if higher < node || !above[other].contains(node) {
                needed.subtract(&targets[other]);
            }
            if needed.is_empty() {
                break;
            }
        }
        needed
    };
    let rows = nodes.iter().enumerate().map(needed).collect();
    SetTable::new(nodes, rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(rows: &[(Id, &[Id])]) -> SetTable {
        let sets = rows.iter().map(|(_, set)| IdSet::from_sorted(set.iter().copied()));
        SetTable::new(rows.iter().map(|(key, _)| *key).collect(), sets.collect())
    }

    fn listed(table: &SetTable) -> Vec<(Id, Id)> {
        table.iter().flat_map(|(key, set)| set.iter().map(move |id| (key, id))).collect()
    }

    #[test]
    fn each_target_is_reached_from_the_top_of_a_chain_only() {
        let closed = table(&[(1, &[1, 2, 3]), (2, &[3]), (3, &[3])]);
        let link = table(&[(3, &[7])]);
        let derived = table(&[(1, &[7, 8, 9]), (2, &[7, 8]), (3, &[8]), (4, &[8])]);
        let needed = edges(&[&link, &derived], &[&closed], |node| node != 4);
        assert_eq!(listed(&needed), [(1, 9), (3, 7), (3, 8)]);
    }

    #[test]
    fn one_node_stands_for_a_cycle() {
        let closed = table(&[(1, &[1, 2, 3]), (2, &[1, 2, 3]), (3, &[1, 2, 3])]);
        let new = table(&[(1, &[7]), (2, &[7]), (3, &[7])]);
        assert_eq!(listed(&edges(&[&new], &[&closed], |_| true)), [(1, 7)]);
    }
}
