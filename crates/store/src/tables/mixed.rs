//! A predicate may be rows in one set of triples and pairs in another. This converts between the
//! two forms. It never applies to `rdf:type`, which is always rows.

use rayon::prelude::*;

use super::groups::Groups;
use super::pair::Pair;
use super::pair_table::PairTable;
use super::row_table::RowTable;
use crate::{Id, IdSet, sorted};

const PAIRS_PER_TASK: usize = 1 << 15;

/// The first id of each pair is the key, and the keys must ascend.
pub(super) fn rows_from(pairs: &[Pair]) -> RowTable {
    Groups::from_runs(pairs, |pair| pair.first(), |row| row_from(row).1).into()
}

/// The key and the members of pairs that all have the same first id.
#[inline]
pub(super) fn row_from(pairs: &[Pair]) -> (Id, IdSet) {
    if let [only] = pairs {
        return (only.first(), IdSet::of(only.second()));
    }
    let members = pairs.iter().map(|pair| pair.second());
    let is_short_and_sorted = pairs.len() <= 64 && pairs.is_sorted_by(|a, b| a < b);
    let members = if is_short_and_sorted {
        IdSet::from_sorted(members)
    } else {
        IdSet::from_unsorted(members)
    };
    (pairs[0].first(), members)
}

/// The pairs that both tables have, ascending. The smaller table sets the cost.
pub(super) fn shared(rows: &RowTable, pairs: &PairTable) -> Vec<Pair> {
    let pairs = pairs.pairs();
    if rows.len() < pairs.len() as u64 / 16 {
        let mut shared = Vec::new();
        for (key, members) in rows.iter() {
            let row = members.iter().map(|member| Pair::new(key, member));
            shared.extend(row.filter(|&pair| pairs.contains(pair)));
        }
        return shared;
    }
    let in_rows = |pairs: &[Pair]| {
        let mut shared = Vec::new();
        let mut row = 0;
        for pairs in pairs.chunk_by(|a, b| a.first() == b.first()) {
            row += sorted::gallop(&rows.keys()[row..], &pairs[0].first());
            if rows.keys().get(row) == Some(&pairs[0].first()) {
                let (_, members) = rows.row(row);
                shared.extend(pairs.iter().filter(|pair| members.contains(pair.second())));
            }
        }
        shared
    };
    let pairs = pairs.to_slice();
    if pairs.len() <= PAIRS_PER_TASK {
        return in_rows(&pairs);
    }
    pairs.par_chunks(PAIRS_PER_TASK).map(in_rows).collect::<Vec<Vec<Pair>>>().concat()
}
