//! Spares joining a closure's triples with most of the new edges of a hierarchy.
//!
//! In a closure, a class has the instances of all classes below it, and a property their pairs.
//! So of the new edges that lead to one target, only those from the topmost nodes add anything.
//! One link in the middle of a chain would otherwise cost many times the whole chain.

use rdfs_reasoner_store::{Id, IdSet, RowTable, Table};

/// The `new` edges, less those whose target is reached anew from higher up in `closed`, which is
/// transitive. Only nodes that pass `has_data` are kept.
pub(super) fn edges(
    new: &[Table<'_>],
    closed: &[Table<'_>],
    has_data: impl Fn(Id) -> bool,
) -> RowTable {
    let sources = Vec::from_iter(new.iter().map(|edges| edges.subjects()));
    let sources = IdSet::union_of(&sources).filter(has_data);
    let nodes = sources.to_vec();
    let [targets, above] = [new, closed].map(|tables| Table::rows_of(tables, &nodes));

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
    RowTable::new(nodes, rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(rows: &[(Id, &[Id])]) -> RowTable {
        let sets = rows.iter().map(|(_, set)| IdSet::from_sorted(set.iter().copied()));
        RowTable::new(rows.iter().map(|(key, _)| *key).collect(), sets.collect())
    }

    fn listed(table: &RowTable) -> Vec<(Id, Id)> {
        table.iter().flat_map(|(key, set)| set.iter().map(move |id| (key, id))).collect()
    }

    #[test]
    fn each_target_is_reached_from_the_top_of_a_chain_only() {
        let closed = table(&[(1, &[1, 2, 3]), (2, &[3]), (3, &[3])]);
        let link = table(&[(3, &[7])]);
        let derived = table(&[(1, &[7, 8, 9]), (2, &[7, 8]), (3, &[8]), (4, &[8])]);
        let needed = edges(
            &[&link, &derived].map(Table::RowsBySubject),
            &[Table::RowsBySubject(&closed)],
            |node| node != 4,
        );
        assert_eq!(listed(&needed), [(1, 9), (3, 7), (3, 8)]);
    }

    #[test]
    fn one_node_stands_for_a_cycle() {
        let closed = table(&[(1, &[1, 2, 3]), (2, &[1, 2, 3]), (3, &[1, 2, 3])]);
        let new = table(&[(1, &[7]), (2, &[7]), (3, &[7])]);
        assert_eq!(
            listed(&edges(&[Table::RowsBySubject(&new)], &[Table::RowsBySubject(&closed)], |_| {
                true
            })),
            [(1, 7)]
        );
    }
}
