//! `x p y` ⟹ `y q x`

use rdfs_reasoner_store::{Id, Pair, Table};

use crate::forward::output::Output;

/// Rows can stand for billions of pairs, most of them known. So no more than this many are listed
/// before the known ones are dropped.
const MOST_LISTED: u64 = 1 << 23;

pub(super) fn invert(table: Table<'_>, predicate: Id, out: &mut Output<'_>) {
    if table.triple_count() <= out.room().min(MOST_LISTED) {
        return out.add_pairs(predicate, table.inverse());
    }
    let mut pairs = table.pairs().map(|(subject, object)| Pair::new(object, subject));
    let mut left = table.triple_count();
    while left > 0 && out.check().is_ok() {
        let count = left.min(out.room().saturating_add(1)).min(MOST_LISTED);
        let mut run = Vec::with_capacity(count as usize);
        pairs.by_ref().take(count as usize).for_each(|pair| run.push(pair));
        out.add_pairs(predicate, run);
        left -= count;
        if left > 0 {
            out.flush();
        }
    }
}
