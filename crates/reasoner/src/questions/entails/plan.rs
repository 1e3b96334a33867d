//! Which atoms are matched together, and in what order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::Id;

use super::matching::Atom;

/// Splits the atoms into groups that share no variable.
pub(super) fn connected(atoms: Vec<Atom>, variables: usize) -> Vec<Vec<Atom>> {
    let mut parent = Vec::from_iter(0..variables);
    for atom in &atoms {
        for (a, b) in atom.variables().zip(atom.variables().skip(1)) {
            let (a, b) = (root(&mut parent, a), root(&mut parent, b));
            parent[a.max(b)] = a.min(b);
        }
    }
    let (mut groups, mut group_of): (Vec<Vec<Atom>>, _) = (Vec::new(), HashMap::new());
    for atom in atoms {
        let known = atom
            .variables()
            .next()
            .map(|it| *group_of.entry(root(&mut parent, it)).or_insert(groups.len()));
        match known.and_then(|at| groups.get_mut(at)) {
            Some(group) => group.push(atom),
            None => groups.push(vec![atom]),
        }
    }
    groups
}

fn root(parent: &mut [usize], variable: Id) -> usize {
    let mut at = variable as usize;
    while parent[at] != at {
        (parent[at], at) = (parent[parent[at]], parent[at]);
    }
    at
}

/// Always the atom with the fewest expected matches, given the variables that those before it
/// bind. `fan_out` estimates that. Among equals, the one that was bound last comes first, so that
/// a branch is finished before the next is begun.
pub(super) fn order(
    group: &[Atom],
    mut fan_out: impl FnMut(&Atom, &HashSet<Id>) -> u64,
) -> Vec<Atom> {
    let mut users: HashMap<Id, Vec<usize>> = HashMap::new();
    for (at, atom) in group.iter().enumerate() {
        atom.variables().for_each(|variable| users.entry(variable).or_default().push(at));
    }
    let (mut bound, mut is_placed, mut ordered) =
        (HashSet::new(), vec![false; group.len()], Vec::new());
    let mut next: BinaryHeap<_> = group
        .iter()
        .enumerate()
        .map(|(at, atom)| (Reverse(fan_out(atom, &bound)), 0, Reverse(at)))
        .collect();
    while let Some((.., Reverse(at))) = next.pop() {
        if std::mem::replace(&mut is_placed[at], true) {
            continue;
        }
        ordered.push(group[at]);
        let fresh: Vec<Id> =
            group[at].variables().filter(|&variable| bound.insert(variable)).collect();
        for &user in fresh.iter().flat_map(|variable| &users[variable]) {
            next.push((Reverse(fan_out(&group[user], &bound)), ordered.len(), Reverse(user)));
        }
    }
    ordered
}
