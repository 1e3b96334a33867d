//! `x p z . y p z . x ≠ y` ⟹ `x q y`, where other rules make `q` symmetric and transitive.
//!
//! All that share a `z` end up in one clique, so it is enough to link each of them to the first.
//! One placeholder that a million records have for their key then costs a million links.

use rdfs_reasoner_store::join::Slot;
use rdfs_reasoner_store::{Id, IdSet, Pair};

use super::sets::{column, instances};
use crate::forward::facts::{Facts, tables};
use crate::forward::output::Output;
use crate::program::{End, Siblings};

/// Links the siblings of each `z` that the delta may have given a new one.
pub(super) fn link(shape: &Siblings, fixed: &[Id], facts: Facts<'_>, out: &mut Output<'_>) {
    let predicate = shape.predicate.value(fixed);
    let all = Vec::from_iter(tables(facts.layers, predicate));
    if all.is_empty() {
        return;
    }
    let gained = |classes: &[Slot]| {
        let classes = classes.iter().map(|class| class.value(fixed));
        IdSet::union_of(classes.flat_map(|class| instances(facts.delta(), class)))
    };
    let shared_end = if shape.end == End::Subject { End::Object } else { End::Subject };
    let mut shared = gained(&shape.shared_classes);
    for table in tables(facts.delta(), predicate) {
        shared.unite(&column(table, shared_end));
    }
    let new_members = gained(&shape.member_classes);
    for table in all.iter().filter(|_| !new_members.is_empty()) {
        shared.unite(&match shape.end {
            End::Subject => table.objects_of_any(&new_members),
            End::Object => table.subjects_of_any(&new_members),
        });
    }
    for class in &shape.shared_classes {
        shared = shared.intersection_with_any(instances(facts.layers, class.value(fixed)));
    }
    if shared.is_empty() {
        return;
    }

    // Each pair is a `z` and something that has it.
    let mut pairs = Vec::new();
    for table in all {
        match shape.end {
            End::Subject => table.for_each_with_object(&shared, |x, z| pairs.push(Pair::new(z, x))),
            End::Object => table.for_each_with_subject(&shared, |z, x| pairs.push(Pair::new(z, x))),
        }
    }
    for class in &shape.member_classes {
        let sets = Vec::from_iter(instances(facts.layers, class.value(fixed)));
        pairs.retain(|pair| sets.iter().any(|set| set.contains(pair.second())));
    }
    let pairs = Pair::sorted(&pairs);
    let links = pairs.chunk_by(|a, b| a.first() == b.first()).flat_map(|siblings| {
        siblings[1..].iter().map(|other| Pair::new(siblings[0].second(), other.second()))
    });
    out.add_pairs(shape.relation, links.collect());
}
