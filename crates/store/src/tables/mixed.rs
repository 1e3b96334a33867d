//! A predicate may be rows in one set of triples and pairs in another. This converts between the
//! two forms. It never applies to `rdf:type`, which is always rows.

use super::groups::Groups;
use super::pair::Pair;
use super::pair_table::PairTable;
use super::row_table::RowTable;
use crate::IdSet;

/// `pairs` must ascend, without repeats. The first id of each is the key.
pub(super) fn rows_from(pairs: &[Pair]) -> RowTable {
    let rows = pairs.chunk_by(|a, b| a.first() == b.first());
    Groups::from_iter(rows.map(row_from)).into()
}

/// The key and the members of pairs that all have the same first id.
pub(super) fn row_from(pairs: &[Pair]) -> (crate::Id, IdSet) {
    (pairs[0].first(), IdSet::from_sorted(pairs.iter().map(|pair| pair.second())))
}

/// The pairs that both tables have, ascending. The smaller table sets the cost.
pub(super) fn shared(rows: &RowTable, pairs: &PairTable) -> Vec<Pair> {
    let pairs = pairs.pairs();
    let mut shared = Vec::new();
    if rows.len() < pairs.len() as u64 / 16 {
        for (key, members) in rows.iter() {
            let row = members.iter().map(|member| Pair::new(key, member));
            shared.extend(row.filter(|&pair| pairs.contains(pair)));
        }
        return shared;
    }
    let mut row = 0;
    pairs.for_each(|pair| {
        row += crate::sorted::gallop(&rows.keys()[row..], &pair.first());
        if rows.keys().get(row) == Some(&pair.first()) && rows.row(row).1.contains(pair.second()) {
            shared.push(pair);
        }
    });
    shared
}
