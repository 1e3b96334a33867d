//! `x p y` ⟹ `y q x`

use rdfs_reasoner_store::{Id, Pair, Table};

use crate::forward::output::Output;

pub(super) fn invert(table: Table<'_>, predicate: Id, out: &mut Output<'_>) {
    // Rows can stand for billions of pairs, so a budget must see them before all are listed.
    let mut pairs = table.pairs().map(|(subject, object)| Pair::new(object, subject));
    let mut left = table.triple_count();
    while left > 0 && out.check().is_ok() {
        let count = left.min(out.room().saturating_add(1));
        let mut run = Vec::with_capacity(count as usize);
        pairs.by_ref().take(count as usize).for_each(|pair| run.push(pair));
        out.add_pairs(predicate, run);
        left -= count;
    }
}
