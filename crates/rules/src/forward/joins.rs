//! Turns a rule's premises into the conditions of semi-naive joins.

use rdfs_reasoner_store::join::{Atom, Condition, Slot};
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, Tables};

use super::facts::Facts;

/// If more premises than this have a match in the delta, one join of everything is cheaper than a
/// join for each of them.
const MOST_DELTA_JOINS: usize = 8;

/// The slot, with its value in its place if the schema premises have given it one.
#[inline]
pub fn specialized(slot: Slot, fixed: &[Id]) -> Slot {
    slot.variable().and_then(|variable| fixed.get(variable)).map_or(slot, |&it| Slot::Constant(it))
}

/// A quick test that spares planning a join which has no solution.
pub fn may_all_match(atoms: &[Atom], layers: &[&Tables]) -> bool {
    atoms.iter().all(|atom| may_match(atom, layers))
}

fn may_match(atom: &Atom, layers: &[&Tables]) -> bool {
    layers.iter().any(|layer| match atom.map(Slot::constant) {
        [_, Some(TYPE), Some(class)] => layer.instances(class).is_some(),
        [_, Some(predicate), _] => layer.table(predicate).is_some(),
        _ => !layer.is_empty(),
    })
}

/// Joins that together find each match of the atoms which uses a triple of the delta.
///
/// There is one for each atom. In it that atom is the first to match in the delta, so those before
/// it match in the seen layers, and those after it anywhere.
pub fn with_some_delta<'a>(
    atoms: &'a [Atom],
    facts: Facts<'a>,
) -> impl Iterator<Item = Vec<Condition<'a>>> {
    // An atom with no match in the seen layers must match in the delta, so no later one is first.
    let unseen = atoms.iter().position(|atom| !may_match(atom, facts.seen()));
    let candidates = 0..unseen.map_or(atoms.len(), |at| at + 1);
    let mut firsts: Vec<Option<usize>> =
        candidates.filter(|&at| may_match(&atoms[at], facts.delta())).map(Some).collect();
    // `None` stands for one join of everything. A rule without premises needs that too: it has one
    // match, and gets only one turn in which to find it.
    if firsts.len() > MOST_DELTA_JOINS || atoms.is_empty() {
        firsts = vec![None];
    }
    firsts.into_iter().map(move |first| {
        let layers = |at: usize| match first {
            Some(first) if at < first => facts.seen(),
            Some(first) if at == first => facts.delta(),
            _ => facts.layers,
        };
        let conditions = atoms.iter().enumerate();
        conditions.map(|(at, &atom)| Condition::triple(atom, layers(at))).collect()
    })
}
